// The calling program's end of a library call.
import { fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { InputError } from "../model/errors.js";
import { assetUrl } from "../util/assets.js";
import type { Answers, Call, Message, Outcome } from "./protocol.js";
import { LIBRARY_CALL } from "./protocol.js";

interface Caller {
  env: NodeJS.ProcessEnv;
  /** The call rejects with its reason, once the files are restored. */
  signal?: AbortSignal;
  progress?(line: string): void;
}

export async function callInChild<Name extends keyof Answers>(
  call: Call<Name>,
  { env, signal, progress }: Caller,
): Promise<Answers[Name]> {
  signal?.throwIfAborted();
  const child = fork(fileURLToPath(assetUrl("cli.js")), [LIBRARY_CALL], {
    env,
    // The caller's flags, such as `--inspect`, are not meant for us.
    execArgv: [],
    serialization: "advanced",
    stdio: [call.options.diff === "-" ? "inherit" : "ignore", "ignore", "inherit", "ipc"],
  });
  let outcome: Outcome | undefined;
  child.on("message", (message: Message) => {
    if ("progress" in message) progress?.(message.progress);
    else outcome = message;
  });
  const hangUp = (): void => void (child.connected && child.disconnect());
  signal?.addEventListener("abort", hangUp);
  try {
    child.send(call);
    await once(child, "exit");
    // The last message can arrive after the exit.
    if (child.connected) await once(child, "disconnect");
  } finally {
    signal?.removeEventListener("abort", hangUp);
    hangUp();
  }

  signal?.throwIfAborted();
  if (!outcome) throw new Error(`testwarden stopped without an answer (${child.signalCode ?? child.exitCode}).`);
  if ("answer" in outcome) return outcome.answer as Answers[Name];
  if ("fault" in outcome) throw outcome.fault;
  const { id, problem, remedy, output } = outcome.inputError;
  throw new InputError(id, problem, remedy, output);
}
