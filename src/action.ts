// The GitHub Action's entry point.
import { setTimeout as pause } from "node:timers/promises";
import { warmUp } from "./engine.js";
import { runStep } from "./github/step.js";
import { runMain } from "./main.js";

warmUp();
runMain(async () => {
  process.exitCode = await runStep(process.env.GITHUB_WORKSPACE || process.cwd(), pause);
});
