// The calling program's end of a library call.
import { fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { InputError } from "../model/errors.js";
import type { Result } from "../model/result.js";
import { assetUrl } from "../util/assets.js";
import type { Call, Outcome } from "./protocol.js";
import { LIBRARY_CALL } from "./protocol.js";

export async function callInChild(call: Call, env: NodeJS.ProcessEnv, signal: AbortSignal): Promise<Result> {
  const child = fork(fileURLToPath(assetUrl("cli.js")), [LIBRARY_CALL], {
    env,
    // The caller's flags, such as `--inspect`, are not meant for us.
    execArgv: [],
    serialization: "advanced",
    // Standard input may hold the diff.
    stdio: ["inherit", "ignore", "inherit", "ipc"],
  });
  let outcome: Outcome | undefined;
  child.once("message", (message: Outcome) => {
    outcome = message;
  });
  const hangUp = (): void => void (child.connected && child.disconnect());
  signal.addEventListener("abort", hangUp);
  try {
    child.send(call);
    await once(child, "exit");
    // The last message can arrive after the exit.
    if (child.connected) await once(child, "disconnect");
  } finally {
    signal.removeEventListener("abort", hangUp);
    hangUp();
  }

  if (!outcome) throw new Error(`testwarden stopped without an answer (${child.signalCode ?? child.exitCode}).`);
  if ("result" in outcome) return outcome.result;
  if ("fault" in outcome) throw outcome.fault;
  const { id, problem, remedy } = outcome.inputError;
  throw new InputError(id, problem, remedy);
}
