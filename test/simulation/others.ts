import { DAY, MINUTE } from "../../provider/duration";
import { drive, pass } from "../support/clock";
import { ModelStack, type Report } from "../support/model-stack";
import type { Program } from "../support/program";
import { password, type World } from "../support/world";
import { type Choices, type Fixtures, PASSWORDS } from "./programs";
import { holds } from "./promises";
import type { Random } from "../support/random";

/** Everybody else: administrators in the portal, people who come and go, and a second stack. */
export class Others {
  /** Credentials that somebody else added, which only a guard may remove. */
  readonly planted = new Set<string>();
  /** What was set in the portal, and must stay. */
  portal: { identifierUris?: string[]; serviceManagementReference?: string; supportUrl?: string; owner?: string } = {};
  readonly departed = new Set<string>();
  private readonly second: ModelStack;
  private readonly secondProgram: Program;
  private secondFailure?: string;
  /** Brings the fixtures up to date, as a team does after a warning. */
  private catchUp = () => {};

  constructor(
    private readonly w: World,
    private readonly fixtures: Fixtures,
  ) {
    this.second = new ModelStack(w.tenant, { transport: (request) => w.tenant.handle(request) });
    this.second.name = "model/second";
    this.secondProgram = { bp: w.blueprint(), pw: password() };
  }

  get secondBlueprintId() {
    return this.second.state.size > 0 ? this.second.out("bp").id : undefined;
  }

  /** The second stack has the same client, and a blueprint of the same name. */
  deploySecond = async () => void (this.secondFailure = (await this.second.tryUp(this.secondProgram)).error);

  async checkAndDestroySecond() {
    holds("a command succeeds", () => expect(this.secondFailure).toBeUndefined());
    if (this.second.state.size === 0) return;
    const { steps } = await drive(this.second.preview(this.secondProgram));
    holds("the second stack is left alone", () => expect(steps).toEqual({}));
    await drive(this.second.destroy());
  }

  /** A portal owner becomes the stack's, to remove later, only once a run has said so. */
  heard({ output }: Report) {
    if (output.includes(`${this.portal.owner} is one of the owners already`)) this.portal.owner = undefined;
  }

  /** Does one thing between two rounds. It may adjust `next`. Returns its name, and the resources that may now get a new id or secret. */
  act(random: Random, old: Choices, next: Choices): { name: string; mayChange: string[] } {
    const { w, fixtures, planted } = this;
    const has = (name: string) => [...w.stack.state].some((entry) => entry.name === name);
    const mayChange: string[] = [];
    // If a successor or a new name were gone again before any `up` used it, that `up` would rightly fail.
    const before = fixtures.users.map((user) => ({ ...user }));
    const hasNew = (part: "id" | "userPrincipalName", index: number) =>
      fixtures.users[index][part] !== before[index][part];
    this.catchUp();
    this.catchUp = () => {};
    const keepPeople = () => {
      const { sponsors, sponsorsByName, owners, extraSponsor, extraOwner } = old;
      Object.assign(next, { sponsors, sponsorsByName, owners, extraSponsor, extraOwner });
    };
    const actions = {
      nothing: () => undefined,
      moments: () => pass(random.pick([1000, 10_000, MINUTE])),
      months: () => {
        pass(random.pick([8, 61, 100]) * DAY);
        mayChange.push(...PASSWORDS);
      },
      edit: () => old.description && w.admin("PATCH", w.path(), { description: "edited" }),
      setInPortal: () => {
        const { appId } = w.live();
        const values = {
          serviceManagementReference: "from the portal",
          ...(!old.identifierUris && { identifierUris: [`api://${appId}/portal`] }),
        };
        w.admin("PATCH", w.path(), values);
        Object.assign(this.portal, values);
        // Graph has no locks, so a write within the replication delay can be overwritten unseen.
        pass(MINUTE);
      },
      editIgnored: () => {
        if (!fixtures.ignoreChanges) return;
        w.admin("PATCH", w.path(), { info: { supportUrl: (this.portal.supportUrl = "https://theirs.example") } });
      },
      addOwner: () => {
        const { id } = fixtures.users[2];
        if (w.ids(w.path("/owners")).includes(id)) return;
        w.addMember("owners", (this.portal.owner = id));
        next.extraOwner = random.pick([next.extraOwner, 2]);
      },
      revoke: () => {
        const name = random.pick(PASSWORDS);
        if (has(name)) w.admin("POST", w.path("/removePassword"), { keyId: w.stack.out(name).keyId });
        mayChange.push(name);
      },
      removeKey: () => has("keyA") && w.removeKey(w.stack.out("keyA").keyId),
      removeOwner: () => {
        const id = fixtures.users[old.extraOwner]?.id;
        if (w.ids(w.path("/owners")).includes(id)) w.admin("DELETE", w.path(`/owners/${id}/$ref`));
      },
      changeHelper: () => {
        if (!has("helper3")) return;
        const { id } = w.stack.out("helper3");
        w.admin("PATCH", `/v1.0/servicePrincipals/${id}`, { displayName: "edited" });
        for (const role of w.list(`/v1.0/servicePrincipals/${id}/appRoleAssignments`))
          w.admin("DELETE", `/v1.0/servicePrincipals/${id}/appRoleAssignments/${role.id}`);
        pass(MINUTE);
      },
      plantPassword: () => planted.add(w.plantPassword().keyId),
      plantKey: () => planted.add(w.plantKey(7 + planted.size)),
      somebodyLeaves: () => {
        const index = random.pick([0, 1, 2, 3]);
        const { id } = fixtures.users[index];
        const isGivenByName = old.sponsorsByName && old.sponsors.some((other) => other === index);
        if (hasNew(isGivenByName ? "userPrincipalName" : "id", index)) return;
        if (old.sponsors.join() === `${index}` || id === this.portal.owner) return;
        keepPeople();
        w.admin("DELETE", `/v1.0/users/${id}`);
        this.departed.add(id);
        this.catchUp = () => void (fixtures.users[index] = w.tenant.addUser());
      },
      somebodyIsRenamed: () => {
        const index = random.pick([0, 1]);
        const user = fixtures.users[index];
        if (hasNew("userPrincipalName", index)) return;
        // A name that only replaced an id was no change, so the state does not have it, and `up` asks for the new one.
        if (old.sponsorsByName && !JSON.stringify(w.stack.out("bp").sponsors).includes("@")) return;
        const userPrincipalName = `renamed-${user.userPrincipalName}`;
        keepPeople();
        w.admin("PATCH", `/v1.0/users/${user.id}`, { userPrincipalName });
        this.catchUp = () => void (user.userPrincipalName = userPrincipalName);
      },
      deleteBlueprint: () => {
        // Without a restore, the deleted blueprint would hold the name.
        if (fixtures.uniqueName && !fixtures.restoreIfDeleted) return;
        w.admin("DELETE", w.path());
        // A grant cannot be revoked from a deleted principal, so it would come back with a later restore.
        next.family ||= old.family;
        if (fixtures.restoreIfDeleted) return;
        mayChange.push("bp");
        planted.clear();
        this.portal = {};
      },
    };
    const name = random.pick([...Object.keys(actions), "nothing", "nothing", "months", "setInPortal"]);
    actions[name]();
    return { name, mayChange };
  }
}
