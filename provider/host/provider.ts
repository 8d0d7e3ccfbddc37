import type * as pulumi from "@pulumi/pulumi";
import { AgentIdError, messageOf } from "../errors";
import { check } from "../lifecycle/check";
import { create } from "../lifecycle/create";
import { remove } from "../lifecycle/delete";
import { get } from "../lifecycle/get";
import { PartialFailure } from "../lifecycle/outputs";
import { refresh } from "../lifecycle/refresh";
import { requireTenant } from "../lifecycle/tenant";
import { update } from "../lifecycle/update";
import { withUser, withUserName } from "../lifecycle/user-names";
import type { AnyDefinition } from "../model/definition";
import { Logger } from "../model/logger";
import type { Properties, Stored } from "../model/record";
import type { Origins } from "../schema/id-kinds";
import { type Bag, isBag } from "../values";
import { take } from "./diff";
import type { Call, Run } from "./run";
import { pack, tooNew, unpack } from "./state";

export type Provider = Required<Omit<pulumi.dynamic.ResourceProvider<Bag, Bag>, "configure">>;

/** A resource from `get` has no record. */
const isStored = (properties: Properties): properties is Stored => properties.record !== undefined;

/** The engine's six calls for one kind of resource. */
export function createProvider(definition: AnyDefinition, currentRun: () => Run): Provider {
  const outputsOf = (state: Stored, received: Bag): Bag => pack(withUserName(definition, state, received), received);

  /** Runs one call. `sources` are the state, the program, or both in that order. `received` is the last, as it came. */
  async function perform<T>(sources: Properties[], received: Bag, work: (call: Call) => Promise<T>): Promise<T> {
    const log = new Logger(definition, sources, (line) => currentRun().print(line));
    let call: Call | undefined;
    try {
      call = currentRun().begin(definition.type, (sources.at(-1) as Properties).options, log, sources[0]?.record);
      const result = await work(call);
      call.journal.close(true);
      return result;
    } catch (error) {
      call?.journal.close(error instanceof PartialFailure);
      if (!(error instanceof PartialFailure)) throw withoutSecrets(log, error);
      // With these members, the engine keeps the half-made resource in the state.
      const cause = withoutSecrets(log, error.cause);
      throw Object.assign(cause, {
        id: error.id,
        properties: outputsOf(error.state, received),
        reasons: [cause.message],
      });
    }
  }

  return {
    // `__channel` differs in each run, so it is not returned. The engine stores and compares only what is.
    async check(olds, { __channel, ...news }) {
      const program = unpack(news);
      const previous = Object.keys(olds).length > 0 ? unpack(olds).values : undefined;
      const reasons = await perform([program], news, async ({ context }) => {
        currentRun().noteCheck(context, definition.type, previous === undefined, __channel);
        const { origins } = isBag(__channel) ? (__channel as { origins?: Origins }) : {};
        const found = await check({ ...context, origins }, definition, program, previous);
        return currentRun().postpone(
          context.address,
          found.map((reason) => context.log.mask(reason)),
        );
      }).catch((error: unknown) => [messageOf(error)]);
      // With a property's name, the engine would print its value.
      return { inputs: news, failures: reasons.map((reason) => ({ property: "", reason })) };
    },

    diff(id, olds, news) {
      const [stored, program] = [unpack(olds), unpack(news)];
      // So far the stack has only read this object, so there is nothing to update.
      if (!isStored(stored)) return Promise.resolve({ changes: true, replaces: ["id"] });
      return perform([stored, program], news, async ({ context }) => {
        await requireTenant(context.graph, stored, context.graph.settings.detectDrift);
        const { diffs, state } = currentRun();
        if (context.graph.session.process.invalid.has(context.address)) return { changes: true };
        const { changes, replaces, expected } = await diffs.answer(context, { definition, id, stored }, program);
        if (expected) state.expectedOutputs.add(String(olds.__record), expected);
        return { changes, replaces };
      });
    },

    create(news) {
      const program = unpack(news);
      return perform([program], news, async ({ context, forWriting }) => {
        const { id, state } = await create(forWriting(), definition, await withUser(context, definition, program));
        return { id, outs: outputsOf(state, news) };
      });
    },

    read(id, props = {}) {
      const stored = unpack(props);
      return perform([stored], props, async ({ context }) => {
        if (!isStored(stored)) {
          const values = await get(context, definition, id, stored.values);
          return values ? { id, props: pack({ ...stored, values }, props) } : {};
        }
        await requireTenant(context.graph, stored);
        const refreshed = await refresh(context, { definition, id, stored });
        if (!refreshed) return {};
        currentRun().diffs.refreshed.set(stored.record.instance, refreshed);
        const inputs = refreshed.inputs && pack({ values: refreshed.inputs, options: stored.options }, props);
        return { id, props: pack(refreshed.state, props), inputs };
      });
    },

    update(id, olds, news) {
      const [stored, program] = [unpack(olds) as Stored, unpack(news)];
      return perform([stored, program], news, async ({ context, forWriting }) => {
        await requireTenant(context.graph, stored);
        const planned = take(currentRun().diffs.planned, stored.record.instance);
        const resource = { definition, id, stored };
        const wanted = await withUser(context, definition, program, resource);
        return { outs: outputsOf(await update(forWriting(), resource, wanted, planned), news) };
      });
    },

    delete(id, props) {
      const stored = unpack(props) as Stored;
      return perform([stored], props, async ({ context, forDeleting }) => {
        await requireTenant(context.graph, stored);
        await remove(forDeleting(), { definition, id, stored });
      });
    },
  };
}

/** For a kind of resource that a later version added. Only the calls have the state, which names that version. */
export function providerOfUnknownType(type: string): Provider {
  const refuse = (state: Bag = {}): Promise<never> => Promise.reject(tooNew(state, `has no ${type}`));
  const refuseById = (_: string, state?: Bag): Promise<never> => refuse(state);
  return { check: refuse, create: refuse, diff: refuseById, read: refuseById, update: refuseById, delete: refuseById };
}

/** The host prints an error's stack. Only a bug of ours keeps one. */
function withoutSecrets(log: Logger, cause: unknown): Error {
  const message = log.line(messageOf(cause));
  if (cause instanceof AgentIdError) return new AgentIdError(cause.code, message);
  const error = new Error(message, { cause });
  if (cause instanceof Error) error.stack = cause.stack?.replace(/.+/g, (line) => log.mask(line));
  return error;
}
