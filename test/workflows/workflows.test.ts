import { seedsFromEnv } from "../simulation/seeds";
import { runWorkflow } from "./workflow";

test.each(seedsFromEnv(2))("seed %i keeps what is needed, and removes the rest", (seed) =>
  runWorkflow(seed, process.env.WORKFLOW_RELEASE),
);
