#!/usr/bin/env node
// The command line's entry point. The library starts it too, to answer one call.
import { runProgram } from "./cli/program.js";
import { LIBRARY_CALL } from "./library/protocol.js";
import { runMain } from "./process/main.js";

const args = process.argv.slice(2);
const { env } = process;
runMain(async () =>
  process.send && args[0] === LIBRARY_CALL
    ? (await import("./library/child.js")).answerCall(env)
    : runProgram(args, { cwd: process.cwd(), env }),
);
