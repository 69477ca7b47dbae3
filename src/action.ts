// The GitHub Action's entry point.
import { setTimeout as pause } from "node:timers/promises";
import { runStep } from "./github/step.js";
import { warmUp } from "./process/engine.js";
import { runMain } from "./process/main.js";

warmUp();
runMain(async () => {
  process.exitCode = await runStep(process.env.GITHUB_WORKSPACE || process.cwd(), pause);
});
