// The GitHub Action's entry point.
import { setTimeout as pause } from "node:timers/promises";
import { warmUp } from "./engine.js";
import { runStep } from "./github/step.js";

warmUp();
process.exitCode = await runStep(process.env.GITHUB_WORKSPACE || process.cwd(), pause);
