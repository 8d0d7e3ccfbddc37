import { Channel } from "../../provider/channel";
import * as inheritable from "../../provider/directory/inheritable";
import * as marker from "../../provider/directory/marker";
import * as passwords from "../../provider/directory/passwords";
import * as people from "../../provider/directory/people";
import { GraphClient } from "../../provider/graph/client";
import * as graphErrors from "../../provider/graph/graph-error";
import { ReadCache } from "../../provider/graph/read-cache";
import { GraphReader } from "../../provider/graph/reader";
import { RecentlySeen } from "../../provider/graph/recently-seen";
import { GraphWriter } from "../../provider/graph/writer";
import * as failedUpdate from "../../provider/lifecycle/failed-update";
import { Ownership } from "../../provider/model/ownership";
import * as takeover from "../../provider/model/takeover";
import { password } from "../../provider/resources/password";
import { useVirtualClock } from "../support/clock";
import { certificate } from "../support/world";
import { seeds, seedsFromEnv } from "./seeds";
import { simulate } from "./simulate";

beforeAll(() => seeds(0, 11).forEach((index) => certificate(index)));
useVirtualClock();

test.each(seedsFromEnv(120))("seed %i keeps every promise", (seed) => simulate(seed));

describe("catches a provider that is broken on purpose:", () => {
  const { send } = GraphClient.prototype;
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
      jest.spyOn(Ownership.prototype, "isClaimed").mockReturnValue(false),
    "it removes an old password before its users have the new one": () => {
      const { update } = password;
      jest.spyOn(password, "update").mockImplementation(async (context, change) => {
        const outputs = (await update(context, change)) || {};
        for (const keyId of outputs.outgoingKeyIds ?? [])
          await passwords.revokePassword(context, change.state.blueprintId, keyId);
        return outputs;
      });
    },
    "it does not put back what a failed change took away": () =>
      jest.spyOn(GraphWriter.prototype, "orUndo").mockImplementation((step) => step()),
    "it revokes what a waiting resource declares": () =>
      jest.spyOn(Channel.prototype, "isDeclared").mockReturnValue(false),
    "it deletes after a step has failed": () => jest.spyOn(Channel.prototype, "reportFailure").mockReturnValue(),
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

  // The first seed that catches each of the rarer ones. If the simulation changes, the search goes on from there.
  const firstSeeds: Partial<Record<keyof typeof breakages, number>> = {
    "it deletes what another resource declares": 43,
    "it removes an old password before its users have the new one": 47,
    "it does not put back what a failed change took away": 13,
    "it revokes what a waiting resource declares": 11,
    "it deletes after a step has failed": 19,
    "it takes over an owner without a word": 104,
  };

  test.each(Object.entries(breakages))(
    "%s",
    async (name, breakIt) => {
      breakIt();
      const runAll = async () => {
        for (const seed of seeds(firstSeeds[name] ?? 1, 200)) await simulate(seed);
      };
      await expect(runAll()).rejects.toThrow(/^Seed \d+: /);
    },
    300_000,
  );
});
