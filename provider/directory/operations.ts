/** The least permissions for each operation. `doctor` and the manual show this table, and errors use the same names. */
import { AGENT, AGENT_USER, BLUEPRINT, PRINCIPAL } from "./kinds";
import { PERMISSIONS as P } from "./permissions";

const [blueprint, principal, agent] = [BLUEPRINT.permissions, PRINCIPAL.permissions, AGENT.permissions];
const users = AGENT_USER.permissions.update;

/** Every command reads, and so needs these. */
export const READ_PERMISSIONS: string[] = [blueprint.read, principal.read, agent.read, P.readApplications];

/** What each operation needs besides `READ_PERMISSIONS`. */
export const OPERATIONS: Record<string, string[]> = {
  "Look up a user by principal name or mail address": [P.readUserNames],
  "Create a blueprint": [blueprint.create],
  "Create a blueprint with a unique name": [blueprint.update],
  "Change a blueprint's name or description": [P.branding],
  "Change a blueprint's identifier URIs or scopes": [P.authentication],
  "Change anything else of a blueprint": [blueprint.update],
  "Add a federated credential": [P.credentials],
  "Remove a federated credential": [blueprint.delete],
  "Add and remove passwords and certificates": [P.credentials],
  "Set token encryption": [blueprint.update],
  "Add and remove a blueprint's sponsors": [blueprint.sponsors],
  "Add and remove a blueprint's owners": [blueprint.owners],
  "Delete or restore a blueprint": [blueprint.delete],
  "Purge a blueprint": [blueprint.purge],
  "Set and unset the verified publisher": [P.writeApplications],
  "Assign and remove a policy": [P.policies],
  "Add and remove an inheritable permission": [blueprint.update],
  "Create and delete a principal": [principal.create, principal.delete],
  "Disable a principal": [principal.enable],
  "Change anything else of a principal": [principal.update],
  "Create and delete an agent": [agent.create, agent.delete],
  "Disable an agent": [agent.enable],
  "Change an agent's sponsors": [agent.sponsors],
  "Change anything else of an agent": [agent.update],
  "Read, create, change and delete an agent user": [users],
  "Assign and remove licences": [users, P.readLicenses],
  "Set an agent's custom security attributes": [agent.update, P.attributes],
  "Assign and remove the blueprint's own roles": [P.roles],
  "Grant and revoke roles": [P.roles],
  "Read, grant and revoke delegated scopes": [P.scopes],
  "Guard agents and their users": [P.readUsers],
  "Guard permissions, groups and directory roles": [P.readDirectory],
  "Remove a group that a guard found": [P.readDirectory, P.groupMembers],
  "Remove a directory role that a guard found": [P.readDirectory, P.directoryRoles],
};
