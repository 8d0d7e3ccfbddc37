import * as inheritable from "../../provider/directory/inheritable";
import * as marker from "../../provider/directory/marker";
import * as passwords from "../../provider/directory/passwords";
import * as people from "../../provider/directory/people";
import { GraphClient } from "../../provider/graph/client";
import * as graphErrors from "../../provider/graph/graph-error";
import { ReadCache } from "../../provider/graph/read-cache";
import { GraphReader } from "../../provider/graph/reader";
import { RecentlySeen } from "../../provider/run/recently-seen";
import { GraphWriter } from "../../provider/graph/writer";
import * as failedUpdate from "../../provider/lifecycle/failed-update";
import { Ownership } from "../../provider/model/ownership";
import * as takeover from "../../provider/model/takeover";
import { password } from "../../provider/resources/password";
import { Declarations } from "../../provider/sdk/declarations";
import { useVirtualClock } from "../support/clock";
import { certificate } from "../support/world";
import { BrokenPromise, type PromiseName } from "./promises";
import { seeds, seedsFromEnv } from "./seeds";
import { simulate } from "./simulate";

beforeAll(() => seeds(0, 11).forEach((index) => certificate(index)));
useVirtualClock();

test.each(seedsFromEnv(60))("seed %i keeps every promise", (seed) => simulate(seed));

test("a guard passes over a deleted agent that a replica still shows, but whose lists are gone", () => simulate(794));

describe("catches a provider that is broken on purpose:", () => {
  const { send } = GraphClient.prototype;
  const { registered } = Declarations.prototype;
  const breakages = {
    "it resends a create after a lost answer": () =>
      jest.spyOn(GraphClient.prototype, "send").mockImplementation(function (this: GraphClient, call, budget, retries) {
        return send.call(this, call, budget, { ...retries, repeatable: true });
      }),
    "it believes the first read": () =>
      jest.spyOn(GraphReader.prototype, "poll").mockImplementation((_, read) => read()),
    "it forgets what it has written": () => {
      jest.spyOn(RecentlySeen.prototype, "added").mockReturnValue();
      jest.spyOn(ReadCache.prototype, "wrote").mockReturnValue();
    },
    "it deletes what another resource declares": () =>
      jest.spyOn(Ownership.prototype, "isWanted").mockReturnValue(false),
    "it removes an old password before its users have the new one": () => {
      const { update } = password;
      jest.spyOn(password, "update").mockImplementation(async (context, change) => {
        const outputs = (await update(context, change)) || {};
        for (const keyId of outputs.outgoingKeyIds ?? [])
          await passwords.removePassword(context, change.state.blueprintId, keyId);
        return outputs;
      });
    },
    "it does not put back what a failed change took away": () =>
      jest.spyOn(GraphWriter.prototype, "orUndo").mockImplementation((step) => step()),
    "it revokes what a waiting resource declares": () =>
      jest.spyOn(Declarations.prototype, "declare").mockReturnValue(),
    "it deletes after a step has failed": () =>
      jest.spyOn(Declarations.prototype, "registered").mockImplementation(function (this: Declarations, registration) {
        return registered.call(this, { ...registration, succeeded: true });
      }),
    "it forgets the values that a failed update overwrote": () => {
      const { stateAfterFailure } = failedUpdate;
      jest.spyOn(failedUpdate, "stateAfterFailure").mockImplementation(async (...args) => {
        const state = await stateAfterFailure(...args);
        return { ...state, record: { ...state.record, overwritten: undefined } };
      });
    },
    "it cannot tell its own new object from another stack's": () =>
      jest
        .spyOn(marker, "newMarker")
        .mockImplementation((type) => `pulumi-agent-id:${type}:${"0".repeat(16)}:${"0".repeat(16)}`),
    "it does not put back an inheritable permission that Graph lost": () =>
      jest.spyOn(inheritable, "restoreErased").mockResolvedValue(),
    "it takes over an owner without a word": () => jest.spyOn(takeover, "warnOfExisting").mockReturnValue(),
    "it fails over a sponsor who has left": () => {
      jest.spyOn(people, "wasDeleted").mockResolvedValue(false);
      jest.spyOn(graphErrors, "isMissing").mockReturnValue(false);
    },
  };

  // The promise that each one breaks, and the first seed that shows it. If the simulation changes, the search goes on from there.
  const expected: Record<keyof typeof breakages, [PromiseName, number]> = {
    "it resends a create after a lost answer": ["the tenant matches the program", 1],
    "it believes the first read": ["a command succeeds", 5],
    "it forgets what it has written": ["a command succeeds", 8],
    "it deletes what another resource declares": ["the tenant matches the program", 43],
    "it removes an old password before its users have the new one": ["nothing in use is taken away", 47],
    "it does not put back what a failed change took away": ["nothing in use is taken away", 13],
    "it revokes what a waiting resource declares": ["nothing in use is taken away", 11],
    "it deletes after a step has failed": ["ids and secrets change only with cause", 19],
    "it forgets the values that a failed update overwrote": ["the tenant matches the program", 1],
    "it cannot tell its own new object from another stack's": ["the tenant matches the program", 1],
    "it does not put back an inheritable permission that Graph lost": ["the tenant matches the program", 8],
    "it takes over an owner without a word": ["the tenant matches the program", 104],
    "it fails over a sponsor who has left": ["a command succeeds", 4],
  };

  test.each(Object.entries(breakages))(
    "%s",
    async (name, breakIt) => {
      const [promise, firstSeed] = expected[name];
      breakIt();
      const broken = new Set<PromiseName>();
      for (const seed of seeds(firstSeed, 200)) {
        await simulate(seed).catch((error: unknown) => {
          if (!(error instanceof BrokenPromise)) throw error;
          broken.add(error.promise);
        });
        if (broken.has(promise)) break;
      }
      expect([...broken]).toContain(promise);
    },
    300_000,
  );
});
