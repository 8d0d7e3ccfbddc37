import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileStore } from "../../provider/store";
import { ROOT } from "../../scripts/engine/paths";

test("a value never seems missing while another process writes it again", async () => {
  const folder = mkdtempSync(join(tmpdir(), "store-"));
  const store = fileStore(folder);
  store.set("key", true);
  const script = `const store = require("./dist/provider/store").fileStore(process.argv[1]); console.log(); for (;;) store.set("key", true);`;
  const writer = spawn(process.execPath, ["-e", script, folder], { cwd: ROOT });
  try {
    await once(writer.stdout, "data");
    expect(new Set(Array.from({ length: 5000 }, () => store.get("key")))).toEqual(new Set([true]));
  } finally {
    writer.kill();
    await once(writer, "exit");
    rmSync(folder, { recursive: true });
  }
});
