/** Every check of the audit. The manual's list is written from this table. */
import type { Part } from "../inventory";
import * as access from "./access";
import * as credentials from "./credentials";
import type { Find } from "./problem";
import * as upkeep from "./upkeep";

/** The worst first. */
export const SEVERITIES = ["high", "medium", "low"] as const;
export type Severity = (typeof SEVERITIES)[number];

export interface Check {
  severity: Severity;
  /** For the manual. */
  finds: string;
  why: string;
  fix: string;
  /** If the client may not read one of these, the check is incomplete. */
  needs: Part[];
  find: Find;
}

const ACCOUNTS: Part[] = ["principals", "agents", "agent users"];

export const CHECKS = {
  "risky-permission": {
    severity: "high",
    finds:
      "An agent that can send mail, write files or change the directory, by whichever path. If there is no agent yet, the principal that would pass that on",
    why: "An agent acts on text that others write, so one crafted message can make it use this permission.",
    fix: "Revoke the permission where it was granted, or replace it with a narrower one. If it is inherited, that is on the blueprint's principal.",
    needs: ["blueprints", "principals", "agents", "inheritable permissions", "app roles", "delegated scopes"],
    find: access.riskyPermissions,
  },
  "directory-role": {
    severity: "high",
    finds: "A principal, an agent or an agent user with a directory role, also through a group",
    why: "Whoever has one of the blueprint's credentials can act with this role.",
    fix: "Remove the role assignment or the group membership, and grant only the Graph permissions that the work needs.",
    needs: [...ACCOUNTS, "directory roles"],
    find: access.directoryRoles,
  },
  "broad-federation": {
    severity: "high",
    finds: "A federated credential that trusts pull requests or a wildcard",
    why: "Code that nobody has reviewed may be able to sign in as any agent of the blueprint.",
    fix: "Trust one exact subject, such as a protected branch or environment.",
    needs: ["blueprints", "federated credentials"],
    find: credentials.broadFederation,
  },
  "no-sponsor": {
    severity: "medium",
    finds: "A blueprint or an agent whose sponsors are missing, disabled, or groups without an enabled member",
    why: "Nobody answers for what it does, or decides whether it is still needed.",
    fix: "Add a sponsor who works with it.",
    needs: ["blueprints", "agents", "sponsors"],
    find: upkeep.nobodyIs("sponsor"),
  },
  "credential-expired": {
    severity: "medium",
    finds: "A password or a certificate that has expired",
    why: "Whatever used it can no longer sign in.",
    fix: "Give a new credential to whatever still needs one, and remove the old one.",
    needs: ["blueprints"],
    find: credentials.expiredCredentials,
  },
  "credential-expiring": {
    severity: "medium",
    finds: "A password or a certificate that expires within 30 days",
    why: "Every agent that signs in with it stops working on that day.",
    fix: "Add its successor now. A `BlueprintPassword` with `rotateAfter` does that on a schedule.",
    needs: ["blueprints"],
    find: credentials.expiringCredentials,
  },
  "long-lived-password": {
    severity: "medium",
    finds: "A working password whose lifetime is over a year",
    why: "A copy that has leaked keeps working for all that time.",
    fix: "Move to a federated credential, or to a password that rotates. Then remove this one.",
    needs: ["blueprints"],
    find: credentials.longLivedPasswords,
  },
  "needless-password": {
    severity: "medium",
    finds: "A working password beside a federated credential",
    why: "The blueprint can sign in without a secret, and this one can still be stolen.",
    fix: "Move whatever uses the password to the federated credential, and remove the password.",
    needs: ["blueprints", "federated credentials"],
    find: credentials.needlessPasswords,
  },
  "inherits-everything": {
    severity: "medium",
    finds: "A blueprint that passes on all of an API's roles or scopes",
    why: "Whatever is granted to the principal later reaches every agent at once.",
    fix: "List the scopes to pass on by name. Roles cannot be listed, so grant each to the agents that need it.",
    needs: ["blueprints", "inheritable permissions"],
    find: access.inheritedWhole,
  },
  "open-roles": {
    severity: "medium",
    finds: "A principal that offers roles, and does not require an assignment",
    why: "Any user or application of the tenant can get a token for it, with no role at all.",
    fix: "Assign the roles to those who need them, and set `appRoleAssignmentRequired` on the principal.",
    needs: ["principals"],
    find: access.openRoles,
  },
  "unsafe-redirect": {
    severity: "medium",
    finds: "A redirect URI with a wildcard, or with `http` on a host that is not loopback",
    why: "Somebody else may receive the code or token of a person who signs in.",
    fix: "List each address in full, with https.",
    needs: ["blueprints"],
    find: credentials.unsafeRedirects,
  },
  orphan: {
    severity: "medium",
    finds: "A principal, an agent or an agent user whose parent is gone",
    why: "It keeps its permissions and memberships, and nobody looks after it.",
    fix: "Delete it. If it is still needed, restore its parent from deleted items.",
    needs: ["blueprints", ...ACCOUNTS],
    find: upkeep.orphans,
  },
  "no-owner": {
    severity: "low",
    finds: "A blueprint, an agent or the principal of another tenant's blueprint, without an enabled owner",
    why: "Only an administrator of the whole tenant is sure to be able to maintain it.",
    fix: "Add an owner.",
    needs: ["blueprints", "principals", "agents", "owners"],
    find: upkeep.nobodyIs("owner"),
  },
  unmanaged: {
    severity: "low",
    finds: "With `--state`: a family that none of the stacks manages or guards",
    why: "No preview reports it when somebody adds a password or a permission there.",
    fix: "Watch it with `pulumi-agent-id generate <appId> --watch`, or adopt it.",
    needs: ["blueprints", "principals"],
    find: upkeep.unmanaged,
  },
} satisfies Record<string, Check>;

export type CheckName = keyof typeof CHECKS;
