// Tells a process from a later one that was given the same id.
import { spawnSync } from "node:child_process";
import { statusFields } from "./tree.js";

/** Where /proc gives the start time, counted from the state. */
const START_FIELD = 19;

/** When a process started, as opaque letters and digits; "" if the system does not say, and null if it has ended. */
export function startOf(pid: number): string | null {
  try {
    process.kill(pid, 0);
  } catch (error) {
    // EPERM means that it exists and belongs to someone else.
    if ((error as NodeJS.ErrnoException).code !== "EPERM") return null;
  }
  if (process.platform === "win32") return "";
  const [state, start] = process.platform === "linux" ? fromProc(pid) : fromPs(pid);
  return state?.startsWith("Z") ? null : (start ?? "");
}

function fromProc(pid: number): (string | undefined)[] {
  const fields = statusFields(pid);
  return [fields[0], fields[START_FIELD]];
}

function fromPs(pid: number): (string | undefined)[] {
  const env = { PATH: process.env.PATH, LC_ALL: "C", TZ: "UTC" };
  const { stdout } = spawnSync("ps", ["-o", "state=", "-o", "lstart=", "-p", String(pid)], { encoding: "utf8", env });
  const [state, ...start] = (stdout ?? "").trim().split(/\s+/);
  return [state, start.join("").replace(/\W/g, "")];
}
