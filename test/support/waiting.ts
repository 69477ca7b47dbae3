// Waiting on other processes.
import { readFileSync } from "node:fs";
import { vi } from "vitest";

export const eventually = <Value>(look: () => Value) => vi.waitUntil(look, { timeout: 60_000, interval: 20 });

/** A container without an init process never reaps an orphan, so a zombie counts as ended. */
export function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
