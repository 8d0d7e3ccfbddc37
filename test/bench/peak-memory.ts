/** Loaded into every Node process of a run. The provider's, or the command's, keeps a file up to date with its peak memory. */
import { writeFileSync } from "node:fs";

function record(): void {
  const file = process.env.BENCH_MEMORY_FILE;
  if (file && /dynamic-provider|cli.main/.test(process.argv[1] ?? ""))
    writeFileSync(file, String(process.resourceUsage().maxRSS));
}

// The engine kills the provider, so there may be no exit to wait for.
setInterval(record, 200).unref();
process.once("exit", record);
