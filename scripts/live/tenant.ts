import { createSignIn } from "../../provider/auth/sign-in";
import { AGENT, AGENT_USER, BLUEPRINT, type Kind } from "../../provider/directory/kinds";
import { deletedItem, listDeleted } from "../../provider/directory/objects";
import type { DirectoryObject } from "../../provider/directory/types";
import type { Call, Reply } from "../../provider/graph/call";
import type { GraphClient } from "../../provider/graph/client";
import { type GraphError, isGraphError } from "../../provider/graph/graph-error";
import { GraphReader } from "../../provider/graph/reader";
import { RetryBudget } from "../../provider/graph/retry-budget";
import { connect, Session } from "../../provider/graph/session";
import { readSettings, type Settings } from "../../provider/settings/settings";
import { createTransport, type Transport } from "../../provider/transport/transport";
import { type Bag, stringsIn } from "../../provider/values";

type Request = Parameters<LiveTenant["send"]>;

/** Direct calls to the tenant under test, beside Pulumi's. */
export class LiveTenant {
  readonly client: GraphClient;

  constructor(
    settings: Settings,
    private readonly transport: Transport = createTransport(settings, process.env),
  ) {
    this.client = connect(settings, transport);
  }

  get settleTimeMs(): number {
    return this.client.settings.settleTimeMs;
  }

  /** Waits out replication, since a probe must not take lag for an answer. */
  settle(): Promise<void> {
    return new Promise((resolve) => setTimeout(resolve, this.settleTimeMs));
  }

  send(method: Call["method"], path: string, body?: object, more?: Pick<Call, "headers" | "beta">): Promise<Reply> {
    const call = {
      method,
      path,
      body,
      ...more,
      action: `${method} ${path}`,
      permission: "named in docs/permissions.md",
    };
    return this.client.send(call, new RetryBudget(this.client.settings.timeoutMs, console.log), {
      repeatable: method !== "POST",
    });
  }

  /** Undefined if Graph accepts the request. A missing permission is no answer, and is thrown. */
  async refusal(...request: Request): Promise<GraphError | undefined> {
    try {
      await this.send(...request);
      return undefined;
    } catch (error) {
      if (isGraphError(error) && ([400, 404, 405, 409].includes(error.status) || error.answer === "proofRefused"))
        return error;
      throw error;
    }
  }

  async accepts(...request: Request): Promise<boolean> {
    return (await this.refusal(...request)) === undefined;
  }

  /** Throws if Graph answers with another status. */
  async statusAmong<Status extends number>(statuses: Status[], ...request: Request): Promise<Status> {
    const answer = await this.send(...request).catch((error: Error) =>
      isGraphError(error) ? error : Promise.reject(error),
    );
    const status = statuses.find((one) => one === answer.status);
    if (status === undefined) throw isGraphError(answer) ? answer : new Error(`Graph answered ${answer.status}`);
    return status;
  }

  /** A token for Graph, as another client. */
  async signInAs(clientId: string, clientSecret: string): Promise<string> {
    const { settings } = this.client;
    const { graphEndpoint, authorityHost, caCertificatePath } = settings;
    const { tenantId } = await this.client.caller();
    const config: Bag = { tenantId, clientId, clientSecret, graphEndpoint, authorityHost, caCertificatePath };
    const own = readSettings(
      (key) => stringsIn(key.startsWith("agentid:") && config[key.slice("agentid:".length)])[0],
      {},
    );
    return createSignIn(own, this.transport).token();
  }

  /** Deletes and purges whatever this client made under the prefix, and returns the ids of what it could not. */
  async sweep(prefix: string): Promise<string[]> {
    const left: string[] = [];
    const deleteAll = async (
      list: (graph: GraphReader) => Promise<DirectoryObject[]>,
      pathOf: (id: string) => string,
    ) => {
      const all = await list(new GraphReader(new Session(this.client), console));
      const ours = all.filter(({ displayName }) => displayName?.startsWith(`${prefix} `));
      await Promise.all(ours.map(({ id }) => this.send("DELETE", pathOf(id)).catch(() => left.push(id))));
    };
    const kinds = [AGENT_USER, AGENT, BLUEPRINT] as Kind<DirectoryObject>[];
    await this.settle();
    for (const kind of kinds)
      await deleteAll(
        (graph) => graph.list(kind.list()),
        (id) => kind.basePath(id),
      );
    await this.settle();
    for (const kind of kinds)
      await deleteAll(
        (graph) => listDeleted(graph, kind),
        (id) => deletedItem(kind, id).path,
      );
    return left;
  }
}
