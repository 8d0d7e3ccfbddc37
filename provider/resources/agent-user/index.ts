import { observeAttributes, writeAttributes } from "../../directory/attributes";
import { createObject } from "../../directory/creation";
import {
  inlineMembers,
  type MemberIds,
  observeMembers,
  prefetchWithMembers,
  writeMembers,
} from "../../directory/inline-members";
import { AGENT_USER } from "../../directory/kinds";
import { deleteObject, patchObject, readObject, readProperties } from "../../directory/objects";
import { resolveIds } from "../../directory/people";
import type { User } from "../../directory/types";
import { AgentIdError } from "../../errors";
import type { ReadContext } from "../../model/context";
import type { Definition, Live } from "../../model/definition";
import * as f from "../../schema/fields";
import { type Plain, resourceClass } from "../../sdk/resource";
import { type Bag, pick, unique } from "../../values";
import * as common from "../common";
import type { AgentUserArgs } from "./args";
import {
  checkLicenses,
  type Licensed,
  licenseKey,
  observeLicenses,
  preexistingLicenses,
  resolveLicenses,
  warnOfRemovals,
  writeLicenses,
} from "./licenses";
import { type Managed, observeManager, resolveManager, writeManager } from "./manager";
import { checkNewName, nameRules, nicknameFor, restoreUser, warnOfHeldAddress, withNamesFreed } from "./names";

type Inputs = Plain<Omit<AgentUserArgs, "additionalProperties">> & { additionalProperties?: Bag };
type Outputs = MemberIds & Pick<Managed, "managerId"> & Pick<Licensed, "licenseIds">;

const country = f.matching(/^[a-z]{2}$/i, 'must be a country as two letters, such as "GB"', { neverCleared: true });

const names = {
  displayName: common.displayName,
  userPrincipalName: f.caseless(
    f.matching(common.PRINCIPAL_NAME, 'must look like "agent@contoso.example"', { required: true }),
  ),
};
const properties = {
  ...names,
  mailNickname: f.matching(
    /^[^\s@()\\[\]";:<>,]{1,64}$/,
    'must be at most 64 characters, without spaces or any of @()\\[]";:<>,',
  ),
  accountEnabled: f.flag({ default: true }),
  usageLocation: { ...country, normalize: (value: unknown) => upperCase(country.normalize(value)) },
  givenName: f.text(64),
  surname: f.text(64),
  jobTitle: f.text(128),
  department: f.text(64),
  companyName: f.text(64),
};
const PROPERTIES = Object.keys(properties) as (keyof typeof properties)[];
const NEEDS_LOCATION = '`licenses` needs a `usageLocation`, such as "GB"';

const upperCase = (value: unknown): unknown => (typeof value === "string" ? value.toUpperCase() : value);
const sameName = (a: Pick<User, "userPrincipalName">, b: Partial<Inputs>): boolean =>
  a.userPrincipalName?.toLowerCase() === b.userPrincipalName?.toLowerCase();

async function observeAdditional(
  { graph }: ReadContext,
  id: string,
  wanted: Partial<Inputs>[],
): Promise<Live<Inputs, Outputs>> {
  const extras = unique(wanted.flatMap((values) => Object.keys(values.additionalProperties ?? {})));
  return extras.length > 0 ? { additionalProperties: await readProperties(graph, AGENT_USER, id, extras) } : {};
}

const members = inlineMembers(AGENT_USER);

export const agentUser: Definition<Inputs, Outputs> = {
  type: "AgentUser",
  idFormat: "{id}",
  fields: {
    agentIdentityId: common.parentId,
    ...properties,
    manager: common.user(),
    licenses: f.setOf(f.caseless(f.guidOr(/^\S(.*\S)?$/, "must be a SKU's part number or id", { required: true }))),
    customSecurityAttributes: common.customSecurityAttributes,
    additionalProperties: common.additionalProperties,
    sponsors: common.sponsors({ max: 5 }),
    restoreIfDeleted: common.option,
    purgeOnDelete: common.option,
  },
  outputs: [],
  whenGone: "replace",
  goneMessage: () => "the agent user was deleted. A new one gets a new id, and none of its licences, groups or mail.",
  ...members,
  encrypted: ["sponsorIds", "missingIds", "managerId", "licenseIds"],

  keys: (values) => [
    ...members.keys(values),
    ...(values.licenseIds ?? []).map((id) => licenseKey(values.id ?? "", id)),
  ],
  findAlreadyGranted: async (context, values) => [
    ...(await members.findAlreadyGranted(context, values)),
    ...(await preexistingLicenses(context.graph, values.id, values.licenses)),
  ],
  resolve: async (context, values, known) => ({
    ...(await members.resolve(context, values, known)),
    ...(await resolveManager(context, values, known)),
    ...(await resolveLicenses(context, values, known)),
  }),

  rules({ licenses, additionalProperties }, context) {
    const { has, fail, isNew } = context;
    nameRules(context);
    // An existing user may have a location that the program does not declare.
    if (licenses?.length && !has("usageLocation") && isNew) fail(NEEDS_LOCATION);
    const own = ["id", "identityParentId", "assignedLicenses", ...Object.keys(agentUser.fields)];
    common.additionalProblems(additionalProperties, own).forEach(fail);
  },

  async observe(context, state, { inputs = {}, showAll }) {
    prefetchWithMembers(context.graph, AGENT_USER, state);
    const live = await readObject(context.graph, AGENT_USER, state.id);
    const values = { ...f.project(names, live), agentIdentityId: live.identityParentId ?? undefined };
    const sponsors = await observeMembers(context, AGENT_USER, state, showAll);
    // With the basic permission, Graph shows the rest as empty.
    if (live.accountEnabled === null) {
      context.log.warn(
        "Graph shows only this user's names. Reading the rest needs User.Read.All. Going on without it.",
      );
      return { ...values, ...sponsors };
    }
    return {
      ...f.project(properties, live),
      ...values,
      ...sponsors,
      ...((showAll || state.manager || state.managerId || inputs.manager) && (await observeManager(context, state))),
      ...(await observeLicenses(context, state, { inputs, showAll })),
      ...(await observeAttributes(context, AGENT_USER, state.id, showAll ? "all" : [state, inputs])),
      ...(await observeAdditional(context, state.id, [state, inputs])),
    };
  },

  async previewCreate(context, { licenses, userPrincipalName }) {
    if (context.options.import !== undefined) return;
    if (userPrincipalName) await checkNewName(context, userPrincipalName);
    await checkLicenses(context, licenses);
  },

  async plan(context, { state, inputs, live, online, replaces, gone, deleted, changed, unknown, ignored }) {
    const name = (live?.userPrincipalName ?? state.userPrincipalName).toLowerCase();
    if (replaces.length > 0 && !gone) {
      context.graph.session.process.replacedUsers.set(name, state.id);
      if (state.licenseIds?.length)
        context.log.warn("it is replaced, and the old user's mailbox and files go with it.");
      if (live && sameName(inputs, { userPrincipalName: name })) await warnOfHeldAddress(context, state.id, name);
    }
    if (replaces.length > 0) return {};
    const isRenamed = changed.has("userPrincipalName") || (deleted && !gone);
    if (isRenamed && inputs.userPrincipalName) await checkNewName(context, inputs.userPrincipalName, state.id);
    if (unknown.has("licenses") || ignored.has("licenses")) return {};
    const { licenses = [], usageLocation } = inputs;
    const held = { ...state, licenseIds: live?.licenseIds ?? state.licenseIds };
    await warnOfRemovals(context, held, licenses, online);
    if (!live || !changed.has("licenses")) return {};
    if (licenses.length > 0 && live.usageLocation === null && !usageLocation && !unknown.has("usageLocation"))
      throw new AgentIdError("ERR_INVALID_INPUT", `${NEEDS_LOCATION}.`);
    await checkLicenses(context, licenses, held);
    return {};
  },

  async findNameConflict({ graph }, inputs) {
    const [user] = await graph.list(AGENT_USER.list({ identityParentId: inputs.agentIdentityId }));
    const description = "The agent identity's user";
    return user && { ...pick(user, ["id", "createdDateTime"]), description, matches: sameName(user, inputs) };
  },

  async create(context, inputs) {
    // A name that is wrong must fail before a user is made, or the one that it replaces is renamed.
    await checkLicenses(context, inputs.licenses);
    await resolveIds(context.graph, [inputs.manager ?? [], inputs.sponsors ?? []].flat());
    const body = { accountEnabled: true, mailNickname: nicknameFor(inputs), ...f.nonDefault(properties, inputs) };
    const { id } = await withNamesFreed(context, inputs.userPrincipalName, (isReplicationDelay) =>
      createObject(context, AGENT_USER, {
        body: { ...body, identityParentId: inputs.agentIdentityId },
        unique: true,
        isReplicationDelay,
      }),
    );
    context.graph.session.process.newUsers.set(inputs.userPrincipalName.toLowerCase(), id);
    await patchObject(context.graph, AGENT_USER, id, inputs.additionalProperties ?? {});
    await writeAttributes(context, AGENT_USER, id, { patch: inputs, isNew: true });
    return {
      ...body,
      id,
      ...(await writeManager(context, { id }, inputs.manager)),
      ...(await writeMembers(context, AGENT_USER, { state: { id }, inputs })),
      ...(await writeLicenses(context, { id }, inputs.licenses)),
    };
  },

  async update(context, change) {
    const { state, inputs, live, ignored } = change;
    const patch = pick(change.patch, PROPERTIES);
    if (patch.mailNickname === null) patch.mailNickname = nicknameFor(inputs);
    const body = { ...change.patch.additionalProperties, ...patch };
    await withNamesFreed(context, patch.userPrincipalName, (isReplicationDelay) =>
      patchObject(context.graph, AGENT_USER, state.id, body, { isReplicationDelay }),
    );
    await writeAttributes(context, AGENT_USER, state.id, change);
    const held = { ...state, licenseIds: live?.licenseIds ?? state.licenseIds };
    const touchesLicenses = !ignored.has("licenses") && (change.changed.has("licenses") || live?.licenseIds);
    return {
      ...patch,
      ...(await writeManager(context, state, change.patch.manager && (inputs.manager ?? change.patch.manager))),
      ...(await writeMembers(context, AGENT_USER, change)),
      ...(touchesLicenses && (await writeLicenses(context, held, inputs.licenses))),
    };
  },

  restore: restoreUser,
  delete: (context, { id, purgeOnDelete }) => deleteObject(context, AGENT_USER, id, purgeOnDelete),
};

/**
 * The user account of an agent identity, for services such as mail that need one. It has no password.
 *
 * @example
 * ```ts
 * new agentid.AgentUser("triage", {
 *   agentIdentityId: agent.id,
 *   displayName: "Triage",
 *   userPrincipalName: "triage@contoso.example",
 *   usageLocation: "GB",
 *   licenses: ["SPE_E5"],
 * });
 * ```
 *
 * @see https://learn.microsoft.com/graph/api/resources/agentuser
 */
export class AgentUser extends resourceClass<AgentUserArgs, object>(agentUser) {}
