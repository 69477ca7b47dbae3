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
  /** The call rejects with its reason, once the files are restored. It also ends work that outlasts an early answer. */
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
  let isAnswered = false;
  const answeredEarly = new Promise<void>((resolve) => {
    child.on("message", (message: Message) => {
      if (isAnswered) return;
      if ("progress" in message) return progress?.(message.progress);
      isAnswered = true;
      outcome = "earlyAnswer" in message ? { answer: message.earlyAnswer } : message;
      if ("earlyAnswer" in message) resolve();
    });
  });
  const hangUp = (): void => void (child.connected && child.disconnect());
  const runToEnd = async (): Promise<void> => {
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
  };
  await Promise.race([runToEnd(), answeredEarly]);

  signal?.throwIfAborted();
  if (!outcome) throw new Error(`testwarden stopped without an answer (${child.signalCode ?? child.exitCode}).`);
  if ("answer" in outcome) return outcome.answer as Answers[Name];
  if ("fault" in outcome) throw outcome.fault;
  const { id, problem, remedy, output } = outcome.inputError;
  throw new InputError(id, problem, remedy, output);
}
