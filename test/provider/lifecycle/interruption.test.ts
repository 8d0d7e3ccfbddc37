/** The `up` after one that was killed. */
import { useVirtualClock } from "../../support/clock";
import { isWrite } from "../../support/model-stack";
import { BLUEPRINTS, federated, password, world } from "../../support/world";

useVirtualClock();

describe("after a kill", () => {
  test.each([true, false])(
    "a second blueprint comes with a warning that has the leftover's id (same machine: %s)",
    async (sameMachine) => {
      const w = world({ lagMs: sameMachine ? 15_000 : 0, flap: false });
      await w.stack.up({ bp: w.blueprint() }, { killAfter: isWrite });
      const [leftover] = w.ids(BLUEPRINTS);
      if (!sameMachine) w.stack.journal.clear();
      expect((await w.stack.up({ bp: w.blueprint() })).output).toContain(
        `already made the blueprint ${leftover} with the same name`,
      );
    },
  );

  test("an update that reached Graph is undone if the program goes back, while replicas still show the old value", async () => {
    const w = world({ lagMs: 15_000, flap: false });
    const program = (description: string) => ({ bp: w.blueprint({ description }) });
    await w.stack.up(program("old"));
    await w.stack.up(program("new"), { killAfter: isWrite });
    await w.stack.up(program("old"));
    expect(w.live().description).toBe("old");
    expect(w.stack.journal.size).toBe(0);
  });

  test("with a uniqueName, the next up stops and says how to adopt", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint({ uniqueName: "mine" }) }, { killAfter: isWrite });
    expect((await w.stack.tryUp({ bp: w.blueprint({ uniqueName: "mine" }) })).error).toContain(
      `${w.ids(BLUEPRINTS)[0]}. To manage it from here, set \`adoptExisting: true\``,
    );
  });

  test("the password that nobody knows is removed, and a federated credential is taken up", async () => {
    const w = world({ lagMs: 15_000 });
    const program = { bp: w.blueprint(), pw: password(), federated: federated() };
    await w.stack.up({ bp: program.bp });
    for (const route of ["addPassword", "federatedIdentityCredentials"]) {
      await w.stack.up(program, { killAfter: (request) => isWrite(request) && request.url.endsWith(route) });
    }
    await w.stack.up(program);
    expect(w.keyIds("passwordCredentials")).toEqual([w.stack.out("pw").keyId]);
    expect(w.ids(w.path("/federatedIdentityCredentials"))).toEqual([w.stack.out("federated").credentialId]);
  });
});
