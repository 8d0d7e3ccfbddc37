import json
import os

import msal

given = json.loads(os.environ["GIVEN"])
EXCHANGE = ["api://AzureADTokenExchange/.default"]
SCOPES = ["User.Read"]


def client(client_id, credential):
    return msal.ConfidentialClientApplication(client_id, credential, authority=given["authority"], instance_discovery=False)


def token(result):
    if "access_token" not in result:
        raise RuntimeError(result)
    return result["access_token"]


def sign_in(credential):
    blueprint = client(given["blueprintId"], credential)
    assertion = lambda: token(blueprint.acquire_token_for_client(EXCHANGE, fmi_path=given["agentId"]))
    agent = client(given["agentId"], {"client_assertion": assertion})
    exchange = token(agent.acquire_token_for_client(EXCHANGE))
    as_user = lambda **user: token(agent.acquire_token_by_user_federated_identity_credential(SCOPES, exchange, **user))
    return {
        "agent": token(agent.acquire_token_for_client(["https://graph.microsoft.com/.default"])),
        "byName": as_user(username=given["userName"]),
        "byId": as_user(user_object_id=given["userId"]),
        "renewed": token(agent.acquire_token_silent_with_error(SCOPES, agent.get_accounts()[0], force_refresh=True)),
        "onBehalf": token(agent.acquire_token_on_behalf_of(given["personToken"], SCOPES)),
    }


print(json.dumps({
    "password": sign_in(given["secret"]),
    "sha1": sign_in({"private_key": given["privateKey"], "thumbprint": given["thumbprint"]}),
    # Without a thumbprint, MSAL works out the SHA-256 one.
    "sha256": sign_in({"private_key": given["privateKey"], "public_certificate": given["certificate"]}),
    "federated": sign_in({"client_assertion": lambda: given["federatedToken"]}),
}))
