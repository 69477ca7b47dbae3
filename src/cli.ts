#!/usr/bin/env node
// The command line. Exit code 0: nothing blocks; 1: the change fails; 2: misuse or unreadable input.
import { CommanderError } from "commander";
import { runProgram } from "./cli/program.js";
import { InputError } from "./model/errors.js";
import { runMain } from "./process/main.js";
import { logSafe } from "./util/terminal.js";

// A reader such as `head` may leave early; the exit code is still the verdict.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

runMain(async () => {
  try {
    await runProgram(process.argv.slice(2));
  } catch (error) {
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
    if (error instanceof InputError)
      console.error(`error: ${logSafe(error.problem)}\n${logSafe(error.remedy)} (${error.id})`);
    else if (!(error instanceof CommanderError))
      console.error("This is a fault in testwarden. Please report it.\n", error);
  }
});
