/** Advice for a 403. */
import { ANSWERS } from "./answers";
import type { Caller } from "./caller";

const NAME = /[A-Z]\w+(?:\.\w+)+/g;

/** In these families, Microsoft lists `ReadWrite.All` for each request that a narrower permission allows. */
const WHOLE_FAMILIES = /^(AgentIdentity\w*|Application|CustomSecAttribute\w+|Directory|User)\./;

/** The other permissions that allow each request for which we ask for one. */
const COVERED_BY: Record<string, string[]> = {
  "AgentIdUser.ReadWrite.All": ["User.ReadWrite.All"],
  "GroupMember.ReadWrite.All": ["Group.ReadWrite.All"],
  "LicenseAssignment.Read.All": ["Organization.Read.All", "Organization.ReadWrite.All", "Directory.Read.All"],
  "Policy.Read.All": ["Policy.ReadWrite.ApplicationConfiguration"],
  "User.Read.All": ["Directory.Read.All"],
  "User.ReadBasic.All": ["User.Read.All"],
};

/** Whether the token has a permission, or one that covers it. */
export function holds(caller: Caller, name: string): boolean {
  const has = (one: string): boolean => caller.roles.includes(one) || caller.scopes.includes(one);
  if (has(name) || (WHOLE_FAMILIES.test(name) && has(name.replace(/\..*/, ".ReadWrite.All")))) return true;
  return (COVERED_BY[name] ?? []).some((broader) => holds(caller, broader));
}

/** For each alternative in a request's `permission`: the names that the token lacks. */
function missingFrom(caller: Caller, permission: string): string[][] {
  return permission.split(" or ").map((option) => (option.match(NAME) ?? []).filter((name) => !holds(caller, name)));
}

/** Whether the token has what a request asks for. */
export function allows(caller: Caller, permission: string): boolean {
  return missingFrom(caller, permission).some(({ length }) => length === 0);
}

/**
 * `permission` is what the call needs: names joined by "with", and alternatives joined by "or" where Microsoft's
 * pages disagree. It never asks for a permission that the token has.
 */
export function adviceForForbidden(caller: Caller, permission: string, isAgentWrite: boolean): string {
  const { roles, scopes } = caller;
  if (isAgentWrite && scopes.includes("Directory.AccessAsUser.All")) return ANSWERS.azureCliUser.advice;
  if (caller.isOpaque)
    return `The token's permissions cannot be read. Check that it has ${permission}, with admin consent.`;
  const note = /\(.*\)/.exec(permission)?.[0];
  const missing = missingFrom(caller, permission);
  const options = missing.filter((names) => names.length > 0).map((names) => names.join(" with "));
  const needs = [`the ${scopes.length > 0 ? "delegated" : "application"} permission ${options.join(" or ")}`, note];
  const request = `This needs ${needs.filter(Boolean).join(" ")}, with admin consent.`;
  if (options.length === missing.length) return request;

  const hasIt = `The token has the permission that should allow this${note ? ` ${note}` : ""}.`;
  if (isAgentWrite && [...roles, ...scopes].includes("Directory.ReadWrite.All"))
    return `${hasIt} Graph is known to ignore the agent permissions of a client that also has Directory.ReadWrite.All: take that one away.`;
  if (options.length > 0)
    return `Microsoft's pages disagree on the permission, and the token has one of them. ${request}`;
  const cause =
    scopes.length > 0
      ? "The signed-in user also needs an Entra role, such as Agent ID Administrator."
      : "New consent can take minutes to work.";
  return `${hasIt} ${cause}`;
}
