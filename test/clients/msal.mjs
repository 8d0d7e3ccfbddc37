import "./loopback.mjs";
import { ConfidentialClientApplication } from "@azure/msal-node";

const given = JSON.parse(process.env.GIVEN);
const { authority, privateKey } = given;
const EXCHANGE = ["api://AzureADTokenExchange/.default"];
const scopes = ["User.Read"];

const client = (clientId, credential) =>
  new ConfidentialClientApplication({
    auth: { clientId, authority, knownAuthorities: [new URL(authority).host], ...credential },
  });

async function signIn(credential) {
  const blueprint = client(given.blueprintId, credential);
  const clientAssertion = async () =>
    (await blueprint.acquireTokenByClientCredential({ scopes: EXCHANGE, fmiPath: given.agentId })).accessToken;
  const agent = client(given.agentId, { clientAssertion });
  const assertion = (await agent.acquireTokenByClientCredential({ scopes: EXCHANGE })).accessToken;
  const asUser = (user) => agent.acquireTokenByUserFederatedIdentityCredential({ scopes, assertion, ...user });
  const byName = await asUser({ username: given.userName });
  const results = {
    agent: await agent.acquireTokenByClientCredential({ scopes: ["https://graph.microsoft.com/.default"] }),
    byName,
    byId: await asUser({ userObjectId: given.userId }),
    renewed: await agent.acquireTokenSilent({ scopes, account: byName.account, forceRefresh: true }),
    onBehalf: await agent.acquireTokenOnBehalfOf({ scopes, oboAssertion: given.personToken }),
  };
  return Object.fromEntries(Object.entries(results).map(([way, { accessToken }]) => [way, accessToken]));
}

console.log(
  JSON.stringify({
    password: await signIn({ clientSecret: given.secret }),
    sha1: await signIn({ clientCertificate: { thumbprint: given.thumbprint, privateKey } }),
    sha256: await signIn({ clientCertificate: { thumbprintSha256: given.sha256, privateKey } }),
    federated: await signIn({ clientAssertion: given.federatedToken }),
  }),
);
