// Processes as the system sees them: ending a child with all that it started, and telling two with one id apart.
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export interface ProcessTree {
  /** Gives the processes a chance to clean up, where the system has such a request. */
  askToEnd(): void;
  kill(): void;
  /** The resident memory of all its processes, in bytes; 0 where that is unknown. */
  measureMemory(): number;
  /** The most that was measured. */
  peakBytes: number;
}

interface ProcessRow {
  pid: number;
  parent: number;
  group: number;
  bytes: number;
}

/** Outside Windows, the child must lead its own process group. Call `kill` at the end, however it went. */
export function watchTree(child: ChildProcess, env: NodeJS.ProcessEnv, heartbeatFile = ""): ProcessTree {
  const { pid } = child;
  if (pid === undefined) throw new Error("A process that did not start has no tree.");
  return process.platform === "win32" ? windowsTree(child, pid, env) : posixTree(pid, heartbeatFile);
}

function windowsTree(child: ChildProcess, pid: number, env: NodeJS.ProcessEnv): ProcessTree {
  const taskkill = join(env.SystemRoot ?? env.SYSTEMROOT ?? "C:\\Windows", "System32", "taskkill.exe");
  const kill = (): void => {
    // Once the child has ended, its id may be another program's.
    if (child.exitCode === null && child.signalCode === null)
      spawnSync(taskkill, ["/pid", String(pid), "/t", "/f"], { stdio: "ignore", windowsHide: true });
  };
  return { askToEnd: kill, kill, measureMemory: () => 0, peakBytes: 0 };
}

function posixTree(leader: number, heartbeatFile: string): ProcessTree {
  // No handler sees our own SIGKILL, but it closes this pipe, and the watchdog then kills the group in our stead.
  const script = 'read -r line || { kill -s KILL -- "-$0"; [ -z "$1" ] || echo > "$1"; }';
  const watchdog = spawn("/bin/sh", ["-c", script, String(leader), heartbeatFile], {
    stdio: ["pipe", "ignore", "ignore"],
    env: {},
    detached: true,
  });
  watchdog.on("error", () => {}).stdin?.on("error", () => {});

  // Remembered between signals, since a process whose parent has ended can no longer be traced.
  const groups = new Set([leader]);
  const send = (signal: NodeJS.Signals): void => {
    if (![...groups].some((group) => signalGroup(group, 0))) return;
    addDescendantGroups(groups, listProcesses());
    for (const group of groups) signalGroup(group, signal);
  };
  return {
    askToEnd: () => send("SIGTERM"),
    kill() {
      send("SIGKILL");
      watchdog.stdin?.end("\n");
    },
    peakBytes: 0,
    measureMemory() {
      const [rows, current] = [listProcesses(), new Set([leader])];
      addDescendantGroups(current, rows);
      const bytes = rows.reduce((sum, row) => sum + (current.has(row.group) ? row.bytes : 0), 0);
      this.peakBytes = Math.max(this.peakBytes, bytes);
      return bytes;
    },
  };
}

/** Whether the group still had a process. */
function signalGroup(group: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-group, signal);
  } catch {
    return false;
  }
}

/** Test runners put workers, browsers and servers into groups of their own. */
function addDescendantGroups(groups: Set<number>, rows: readonly ProcessRow[]): void {
  // A Set's iterator also visits what is added on the way.
  for (const group of groups) {
    const members = new Set(rows.filter((row) => row.group === group).map((row) => row.pid));
    // To kill(2), groups 0 and 1 mean our own group and every process.
    for (const row of rows) if (members.has(row.parent) && row.group > 1) groups.add(row.group);
  }
}

/** Slim Linux images have no `ps`, and macOS has no /proc. */
function listProcesses(): ProcessRow[] {
  if (process.platform === "linux") return listFromProc();
  const { stdout } = spawnSync("ps", ["-A", "-o", "pid=", "-o", "ppid=", "-o", "pgid=", "-o", "rss="], {
    encoding: "utf8",
  });
  return [...(stdout ?? "").matchAll(/(\d+) +(\d+) +(\d+) +(\d+)/g)].map(([, pid, parent, group, kilobytes]) => ({
    pid: Number(pid),
    parent: Number(parent),
    group: Number(group),
    bytes: Number(kilobytes) * 1024,
  }));
}

const RESIDENT_PAGES_FIELD = 21;
/** The smallest in use, so that memory is never overestimated. */
const PAGE_BYTES = 4096;

const processIds = (): string[] => orNothing(() => readdirSync("/proc")).filter((name) => /^\d+$/.test(name));

function listFromProc(): ProcessRow[] {
  return processIds().flatMap((pid) => {
    const fields = statusFields(Number(pid));
    const [, parent, group] = fields;
    const bytes = Number(fields[RESIDENT_PAGES_FIELD]) * PAGE_BYTES;
    return group ? [{ pid: Number(pid), parent: Number(parent), group: Number(group), bytes }] : [];
  });
}

/** What /proc says of a process after its name, starting with its state; nothing if it has ended. */
function statusFields(pid: number): string[] {
  return orNothing(() => {
    const status = readFileSync(`/proc/${pid}/stat`, "utf8");
    return status.slice(status.lastIndexOf(")") + 2).split(" ");
  });
}

function orNothing(read: () => string[]): string[] {
  try {
    return read();
  } catch {
    return [];
  }
}

/** Ends every process that has this `NAME=value` in its environment, even a daemon that left its group. Not on Windows. */
export function killMarked(variable: string): void {
  for (const pid of process.platform === "linux" ? markedInProc(variable) : markedInPs(variable)) {
    try {
      process.kill(pid, "SIGKILL");
    } catch {
      // It has ended already.
    }
  }
}

function markedInProc(variable: string): number[] {
  const environmentOf = (pid: string): string[] =>
    orNothing(() => readFileSync(`/proc/${pid}/environ`, "utf8").split("\0"));
  return processIds()
    .filter((pid) => environmentOf(pid).includes(variable))
    .map(Number);
}

function markedInPs(variable: string): number[] {
  if (process.platform === "win32") return [];
  const { stdout } = spawnSync("ps", ["-AEww", "-o", "pid=", "-o", "command="], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  const lines = (stdout ?? "").split("\n").filter((line) => `${line} `.includes(` ${variable} `));
  return lines.map((line) => Number.parseInt(line, 10));
}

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
  const env = { PATH: "/bin:/usr/bin", LC_ALL: "C", TZ: "UTC" };
  const { stdout } = spawnSync("ps", ["-o", "state=", "-o", "lstart=", "-p", String(pid)], { encoding: "utf8", env });
  const [state, ...start] = (stdout ?? "").trim().split(/\s+/);
  return [state, start.join("").replace(/\W/g, "")];
}
