// Real git repositories in folders that go when the test ends.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

/** Path to content; null deletes the file. */
export type Files = Record<string, string | Uint8Array | null>;

export function tempFolder() {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), "testwarden-test-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

export class Repo {
  constructor(readonly root: string) {}

  git(...args: string[]) {
    const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
    const noUpkeep = ["-c", "maintenance.auto=false"];
    return execFileSync("git", [...identity, ...noUpkeep, ...args], {
      cwd: this.root,
      encoding: "utf8",
      stdio: "pipe",
    }).trim();
  }

  write(files: Files) {
    for (const [path, content] of Object.entries(files)) {
      const target = join(this.root, path);
      mkdirSync(dirname(target), { recursive: true });
      if (content === null) rmSync(target);
      else writeFileSync(target, content);
    }
    return this;
  }

  read(path: string) {
    return readFileSync(join(this.root, path), "utf8");
  }

  /** Writes the files, commits everything, and returns the commit. */
  commit(files: Files = {}, message = "change") {
    this.write(files);
    this.git("add", "--all");
    this.git("commit", "--quiet", "--allow-empty", "--message", message);
    return this.git("rev-parse", "HEAD");
  }
}

/** A repository with one commit on `main`. */
export function createRepo(files: Files = {}) {
  const repo = new Repo(tempFolder());
  repo.git("init", "--quiet", "--initial-branch", "main");
  repo.commit(files, "base");
  return repo;
}

/** `base` on `main`, then `change` on a checked-out branch `feature`. */
export function createBranch(base: Files, change: Files) {
  const repo = createRepo(base);
  repo.git("switch", "--quiet", "--create", "feature");
  repo.commit(change);
  return repo;
}

/** An LCOV report from `{ path: { line: hits } }`. */
export function lcov(files: Record<string, Record<number, number>>) {
  const record = ([path, lines]) => [
    `SF:${path}`,
    ...Object.entries(lines).map((entry) => `DA:${entry}`),
    "end_of_record\n",
  ];
  return Object.entries(files).flatMap(record).join("\n");
}

/** What an entry point that was started in a folder would pass on. */
export const hostAt = (cwd: string) => ({ cwd, env: process.env });
