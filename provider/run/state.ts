/**
 * All that lasts for one Pulumi command and is used by more than one resource, by scope.
 *
 * A "key" names something in the tenant, as `Definition.keys` gives it. An "address" names a resource of the program,
 * as its URN does. An "instance" names one entry of the state, so a replacement has another than what it replaces.
 */
import type { Bag } from "../values";
import { Channel } from "./channel";
import { RecentlySeen } from "./recently-seen";
import { perKey, SharedTable } from "./tables";

/** What an update will do to a resource's outputs. An argument that is in none of these is as the program gave it. */
export interface ExpectedOutputs {
  same: string[];
  unknown: string[];
  values: Bag;
}

/** What has happened in the run as a whole. The providers write the first two, and the program the others. */
type RunEvent =
  "check" | "destroy" | "preview" | "failure" | "program finished" | "deletes finished" | "consumer behind";

/** Scope: the run. The program and every provider process share these. */
export class RunState {
  readonly channel = new Channel();

  // The program writes these.

  readonly events: { add(event: RunEvent): void; has(event: RunEvent): boolean } = this.table("events");
  /** By type: the addresses of the program's resources, in batches. */
  readonly resources = this.table<string[]>("resources");
  /** By key: the addresses of the resources that declare it. */
  readonly declared = this.table<string>("declared");
  /** By instance and by address: the address of each resource that the program and the state have, and that got no `check`. */
  readonly unchecked = this.table<string>("unchecked");
  /** By key: the addresses of the resources that got no `check`, and that declare it without having it in their state. */
  readonly undeployed = this.table<string>("undeployed");
  /** The types of which a resource has the option `replaceWith`. */
  readonly typesWithReplaceWith = this.table("replace with");
  /** By a password's hint: the names of the resources that hold it in place of the secret that they were given. */
  readonly consumersBehind = this.table<string>("consumers behind");

  // The providers write these.

  /** The addresses that got a `check`, which only a targeted resource of the program does. */
  readonly checked = this.table("checked");
  /** By type: the addresses that were checked as new or as replacements. */
  readonly toCreate = this.table<string>("to create");
  /** The addresses whose create has begun. */
  readonly created = this.table("created");
  /** The addresses of the resources that a destroy has deleted. What they declare no longer counts. */
  readonly withdrawn = this.table("withdrawn");
  /** By key: the instances that have it after this run. */
  readonly kept = this.table<string>("kept");
  /** The keys that a resource of the stack had when the run began, and the addresses of the planned resources. */
  readonly existing = this.table("existing");
  /** The keys that this run has removed from the tenant. */
  readonly removed = this.table("removed");
  /** By a password's child, as an instance: the ids of the passwords that its delete removes, perhaps in another process. */
  readonly passwordsToRemove = this.table<string>("passwords to remove");
  /** By a resource's `__record`: the result of its planned update. */
  readonly expectedOutputs = this.table<ExpectedOutputs>("expected outputs");
  /** By blueprint: the ids of the certificates that the stack has on it. */
  readonly expectedCertificateIds = this.table<string>("expected certificates");
  /** The appIds of the blueprints whose roles or scopes this run changes. */
  readonly changingApis = this.table("changing APIs");
  /** By object id: when this run created, restored or adopted it. */
  readonly appearedAt = this.table<number>("appeared");
  /** By list: each request for its lock, and each release. */
  readonly turns = this.table<{ ticket: string; sessionId: string; endedAt?: number }>("turns");
  /** Under "waiting" and "done": the provider processes that have work to do after Pulumi's deletes. */
  readonly lastTasks = this.table<{ sessionId: string; pid: number; errors?: string[] }>("last tasks");

  // Scope: one tenant.

  /** The appIds of the blueprints whose principal this run moves to another blueprint. Their agents cannot follow it. */
  abandonedBlueprints(tenantId: string | undefined): SharedTable {
    return this.table(`abandoned in ${tenantId}`);
  }

  private table<T = true>(name: string): SharedTable<T> {
    return new SharedTable<T>(this.channel, name);
  }
}

/** What a process has learnt of one id. */
interface KnownObject {
  /** This process made it. */
  created?: boolean;
  /** By this machine's clock. */
  createdAt?: number;
  firstMissedAt?: number;
  /** Its `@odata.type`. */
  type?: string;
  /** For an appId: the object id of its application. */
  applicationId?: string;
  /** For an agent. */
  blueprintAppId?: string;
}

/** Scope: one provider process. A table that holds a type of a higher layer leaves that type to its one user. */
export class ProcessState {
  /** By object id or appId. */
  readonly objects = perKey((): KnownObject => ({}));
  /** By a list's path: when this process last wrote to it. */
  readonly listsWrittenAt = new Map<string, number>();
  /** The lists that answer reads of single objects. */
  bulkReads?: object;
  /** By kind of object: what is read ahead. */
  readonly readAhead = new Map<object, unknown>();
  /** By the path of a list of objects: how many this process has created in it. */
  readonly creates = perKey(() => ({ count: 0 }));

  /** By blueprint: the certificates that any read has shown. */
  readonly keysSeen = perKey(() => new RecentlySeen<unknown>(this.settleTimeMs));
  /** By a blueprint's appId: its tags, which its principal and its agents show as their own. */
  readonly tagsSeen = perKey(() => new Set<string>());
  /** The appIds of the blueprints that were read, which are therefore in this tenant. */
  readonly appIdsSeen = new Set<string>();
  /** The appIds of the blueprints that were read, or whose principal or agents were. */
  readonly parentsSeen = new Set<string>();
  /** The ids of the agents that were read. */
  readonly agentsSeen = new Set<string>();
  /** The display names that the program marks secret. One resource must not print them when it names another's object. */
  readonly secretNames = new Set<unknown>();

  /** By address: why a resource's check failed, where that was postponed. */
  readonly invalid = new Map<string, string>();
  /** By address: the ids of the resources that a replacement follows. The engine gives `create` nothing of them. */
  readonly replacedIds = perKey((): string[] => []);
  /** By principal name: the id of the user that is being replaced. */
  readonly replacedUsers = new Map<string, string>();
  /** By principal name: the user that this run gives it to, or null while that one is still to be made. */
  readonly newUsers = new Map<string, string | null>();
  /** By the address of a new principal: its blueprint's id, or that one's address if it is new too. */
  readonly blueprintsOfNewPrincipals = new Map<string, string | undefined>();
  /** What the program's inheritable permissions pass on. A member is missing if it is not known yet. */
  readonly passedOn: { blueprint?: string; resourceAppId?: string; roles?: unknown; scopes?: unknown }[] = [];
  /** By blueprint, and then by what they trust: the federated credentials that are being renamed. */
  readonly renamedFederated = perKey(() => new Map<string, unknown>());
  /** By blueprint: the inheritable permissions that were added, and the additions that may have erased one of those. */
  readonly inheritableAdded = perKey(() => ({
    entries: new Map<string, object>(),
    unchecked: [] as (string | undefined)[],
  }));
  /** By SKU id: the addresses of the users that this preview gives a seat. */
  readonly seatsTaken = perKey(() => new Set<string>());

  constructor(private readonly settleTimeMs: number) {}
}
