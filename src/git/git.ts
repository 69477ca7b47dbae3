// How git is started. Only the calls to a remote, in fetch.ts, take its command line and run it themselves.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { buffer } from "node:stream/consumers";
import { which } from "@actions/io";
import { InputError, messageOf } from "../model/errors.js";
import { memoize } from "../util/collections.js";

export interface GitCall {
  input?: string;
  /** Added to the environment. Secrets go here, never in arguments. */
  env?: Record<string, string>;
}

export interface GitOutput {
  exitCode: number;
  stdout: Buffer;
  stderr: string;
}

interface Invocation {
  program: string;
  args: string[];
  options: { cwd: string; env: Record<string, string> };
}

/** Variables that would change a diff whatever flags it is given. */
const OVERRIDING_VARIABLES = ["GIT_DIFF_OPTS", "GIT_EXTERNAL_DIFF"];

/** Looked up on PATH alone: Windows would first try the working folder, where a pull request can put a `git.exe`. */
const programOn = memoize((_path: string | undefined) => which("git", true));

export class Git {
  constructor(
    readonly root: string,
    readonly env: NodeJS.ProcessEnv,
  ) {}

  /** How to start git with these arguments and further variables. */
  async invocation(args: readonly string[], variables: GitCall["env"] = {}): Promise<Invocation> {
    const inherited = Object.entries(this.env).filter(
      (entry): entry is [string, string] => entry[1] !== undefined && !OVERRIDING_VARIABLES.includes(entry[0]),
    );
    const fixed = { LC_ALL: "C", GIT_OPTIONAL_LOCKS: "0", GIT_TERMINAL_PROMPT: "0" };
    return {
      program: await programOn(this.env.PATH).catch(cannotStart),
      args: [...args],
      options: { cwd: this.root, env: { ...Object.fromEntries(inherited), ...fixed, ...variables } },
    };
  }

  /** Runs git and reports how it ended. A git that is killed gave no answer, which is an error. */
  async attempt(args: readonly string[], { input, env }: GitCall = {}): Promise<GitOutput> {
    const invocation = await this.invocation(args, env);
    // Not @actions/exec, which takes quadratic time over output that has no line breaks, as with `-z`.
    const child = spawn(invocation.program, invocation.args, { ...invocation.options, windowsHide: true });
    child.stdin.on("error", () => {}).end(input);
    const ended = Promise.all([buffer(child.stdout), buffer(child.stderr), once(child, "close")]);
    const [stdout, stderr] = await ended.catch(cannotStart);
    if (child.exitCode !== null) return { exitCode: child.exitCode, stdout, stderr: stderr.toString().trim() };
    throw new InputError(
      "git-failed",
      `git was killed by ${child.signalCode}.`,
      "Check that the machine has enough memory, and run again.",
    );
  }

  /** Runs git for its output; a failure is an error. */
  async bytes(args: readonly string[], call?: GitCall): Promise<Buffer> {
    const { exitCode, stdout, stderr } = await this.attempt(args, call);
    if (exitCode === 0) return stdout;
    throw new InputError(
      "git-failed",
      `git failed: ${stderr.split("\n")[0]}.`,
      "Check that the checkout is complete and readable.",
    );
  }

  /** The fields of a command that was given `-z`. */
  async fields(args: readonly string[], call?: GitCall): Promise<string[]> {
    return (await this.bytes(args, call)).toString().split("\0").slice(0, -1);
  }

  /** A one-line answer, or null if git has none. */
  async answer(args: readonly string[]): Promise<string | null> {
    const { exitCode, stdout } = await this.attempt(args);
    return exitCode === 0 ? stdout.toString().replace(/\r?\n$/, "") : null;
  }

  /** The commit that a revision names, or null if this clone lacks it. */
  async commit(revision: string): Promise<string | null> {
    // In a partial clone, rev-parse would fetch a commit that is missing, with its whole history.
    const isId = /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/.test(revision);
    if (isId) return (await this.answer(["rev-list", "--no-walk", "--missing=allow-any", revision, "--"])) || null;
    // rev-parse has no --end-of-options before git 2.30.
    return revision.startsWith("-") ? null : this.answer(["rev-parse", "--verify", "--quiet", `${revision}^{commit}`]);
  }
}

function cannotStart(error: unknown): never {
  throw new InputError(
    "git-missing",
    `git could not be started: ${messageOf(error)}`,
    "Install git and put it on PATH.",
  );
}

/** Reads all the blobs through one process. */
export async function readBlobs(git: Git, ids: readonly string[]): Promise<Map<string, Buffer>> {
  const blobs = new Map<string, Buffer>();
  const wanted = [...new Set(ids)];
  if (wanted.length === 0) return blobs;
  const output = await git.bytes(["cat-file", "--batch", "--buffer"], { input: `${wanted.join("\n")}\n` });
  let offset = 0;
  for (const id of wanted) {
    const start = output.indexOf("\n", offset) + 1;
    const [, type, size] = output.toString("latin1", offset, start).split(" ");
    if (type !== "blob")
      throw new InputError(
        "git-failed",
        `This clone lacks the object ${id}, which the change needs.`,
        "Fetch the base without a `--filter`, or clone again.",
      );
    blobs.set(id, output.subarray(start, start + Number(size)));
    offset = start + Number(size) + 1;
  }
  return blobs;
}
