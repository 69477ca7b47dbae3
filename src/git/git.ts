// The one place that starts git.
import { exec } from "@actions/exec";
import { which } from "@actions/io";
import { InputError, messageOf } from "../model/errors.js";
import { memoize } from "../util/collections.js";

export interface GitCall {
  /** For a command that reads its standard input to the end. Never empty. */
  input?: string;
  /** Added to the environment. Secrets go here, never in arguments. */
  env?: Record<string, string>;
}

export interface GitOutput {
  exitCode: number;
  stdout: Buffer;
  stderr: string;
}

/** Variables that would change a diff whatever flags it is given. */
const OVERRIDING_VARIABLES = ["GIT_DIFF_OPTS", "GIT_EXTERNAL_DIFF"];

/** exec would search the path anew for every call. It splits its first argument as a shell does, hence the quotes. */
const programOn = memoize(async (_path: string | undefined) => {
  const found = await which("git");
  return found && !found.includes('"') ? `"${found}"` : "git";
});

export class Git {
  /** @param settings `name=value` pairs that every call passes with `-c`. */
  constructor(
    readonly root: string,
    private readonly settings: readonly string[] = [],
  ) {}

  /** Runs git and reports how it ended. */
  async attempt(args: readonly string[], { input, env }: GitCall = {}): Promise<GitOutput> {
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    const inherited = Object.entries(process.env).filter(
      (entry): entry is [string, string] => entry[1] !== undefined && !OVERRIDING_VARIABLES.includes(entry[0]),
    );
    const program = await programOn(process.env.PATH);
    const exitCode = await exec(program, [...this.settings.flatMap((setting) => ["-c", setting]), ...args], {
      cwd: this.root,
      env: { ...Object.fromEntries(inherited), LC_ALL: "C", GIT_OPTIONAL_LOCKS: "0", GIT_TERMINAL_PROMPT: "0", ...env },
      // exec does not catch the EPIPE of a write, even an empty one, to a git that has already ended.
      input: input ? Buffer.from(input) : undefined,
      silent: true,
      ignoreReturnCode: true,
      listeners: { stdout: (data) => stdout.push(data), stderr: (data) => stderr.push(data) },
    }).catch((error: unknown) => {
      throw new InputError(
        "git-missing",
        `git could not be started: ${messageOf(error)}`,
        "Install git and put it on PATH.",
      );
    });
    return { exitCode, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr).toString().trim() };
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
  commit(revision: string): Promise<string | null> {
    return this.answer(["rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`]);
  }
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
