// The GitHub Action's entry point.
import { setTimeout as pause } from "node:timers/promises";
import { runStep } from "./github/step.js";
import { runMain } from "./process/main.js";

runMain(() => runStep({ cwd: process.env.GITHUB_WORKSPACE || process.cwd(), env: process.env }, pause));
