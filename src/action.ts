// The GitHub Action's entry point.
import { setTimeout as pause } from "node:timers/promises";
import { runStep } from "./github/step.js";

process.exitCode = await runStep(process.env.GITHUB_WORKSPACE || process.cwd(), pause);
