import { join } from "node:path";
import { expectEverySignIn } from "../clients/cases";
import { run, scratchFolder } from "./support";

const folder = scratchFolder();

test("MSAL for Python signs in as the agent, as its user and for a person, with each kind of credential", async () => {
  await run(folder, "python3", "-m", "venv", ".");
  await run(folder, "bin/pip", "install", "msal");
  await expectEverySignIn(join(folder, "bin/python"), join(__dirname, "../clients/msal_client.py"));
});
