// Lets work that edits the user's files put them back before a signal ends the process.
import { setImmediate } from "node:timers/promises";
import { InputError } from "../model/errors.js";

const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", process.platform === "win32" ? "SIGBREAK" : "SIGQUIT"] as const;

/**
 * While `work` runs, an ending signal only aborts it, and takes its usual course afterwards.
 * @param editsFiles Without it there is nothing to put back, and signals are left alone.
 */
export async function deferSignals<Value>(
  editsFiles: boolean,
  work: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  const controller = new AbortController();
  if (!editsFiles) return work(controller.signal);
  const abort = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of ENDING_SIGNALS) process.on(name, abort);
  const [ending] = await Promise.allSettled([work(controller.signal)]);
  // A signal that arrived while files were being restored is delivered only once the event loop has polled.
  for (let turn = 0; turn < 2; turn++) await setImmediate();
  for (const name of ENDING_SIGNALS) process.off(name, abort);

  // Files that could not be restored matter more than the signal.
  if (ending.status === "rejected" && ending.reason?.id === "revert-restore-failed") throw ending.reason;
  if (controller.signal.aborted) endBy(controller.signal.reason);
  if (ending.status === "rejected") throw ending.reason;
  return ending.value;
}

/** A program that embeds us and listens for the signal has heard it already, and decides for itself. */
function endBy(name: NodeJS.Signals): never {
  if (process.listenerCount(name) === 0 && process.platform !== "win32") process.kill(process.pid, name);
  throw new InputError(
    "revert-interrupted",
    `testwarden was stopped by ${name}.`,
    "Your files are as they were; run it again for a verdict.",
  );
}
