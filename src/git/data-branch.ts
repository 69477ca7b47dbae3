// A branch on the remote that holds only our files. It is read and written as objects, so that the user's checkout,
// index and branches stay as they are.
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { makeTempFolder } from "../process/temp.js";
import type { Origin } from "./fetch.js";
import { readBlobs } from "./git.js";

export interface BranchState {
  /** Null if the branch does not exist yet. */
  tip: string | null;
  /** Blob ids by path. */
  files: ReadonlyMap<string, string>;
}

/** A new text, or a blob that the branch has already. */
export type BranchFile = string | { blob: string };

/** After so many, the branch starts again from one commit, so that it does not grow without end. */
const MAX_COMMITS = 50;

const IDENTITY = Object.fromEntries(
  ["AUTHOR", "COMMITTER"].flatMap((role) => [
    [`GIT_${role}_NAME`, "testwarden"],
    [`GIT_${role}_EMAIL`, "testwarden@localhost"],
  ]),
);

export class DataBranch {
  private readonly ref: string;

  constructor(
    readonly origin: Origin,
    readonly name: string,
  ) {
    this.ref = `refs/heads/${name}`;
  }

  /** Null if the remote cannot be reached; `origin.failure` then says why. */
  async open(triesLeft = 3): Promise<BranchState | null> {
    const { git } = this.origin;
    const listed = await this.origin.ask(["ls-remote"], [this.ref]);
    const tip = listed
      ?.split("\n")
      .find((line) => line.endsWith(`\t${this.ref}`))
      ?.split("\t")[0];
    if (tip === undefined) return listed === null ? null : { tip: null, files: new Map() };
    // Without a refmap, no remote-tracking branch is written. A partial clone would leave out the files.
    if (!(await this.origin.fetch(["--refmap=", "--no-filter"], [this.ref]))) return null;
    // Another run may have started the branch afresh meanwhile.
    if (!(await git.commit(tip))) return triesLeft > 1 ? this.open(triesLeft - 1) : null;
    const entries = await git.fields(["ls-tree", "-r", "-z", "--full-tree", tip]);
    return {
      tip,
      files: new Map(entries.map((entry) => [entry.slice(entry.indexOf("\t") + 1), entry.split(/[ \t]/)[2] as string])),
    };
  }

  async read({ files }: BranchState, path: string): Promise<string | undefined> {
    const id = files.get(path);
    return id && (await readBlobs(this.origin.git, [id])).get(id)?.toString();
  }

  /** Makes these the branch's files, unless it has moved from `tip`. Says whether it did. */
  async replace({ tip }: BranchState, files: ReadonlyMap<string, BranchFile>, message: string): Promise<boolean> {
    const { git } = this.origin;
    const tree = await this.writeTree(files);
    const push = async (parents: string[]): Promise<boolean> => {
      const commit = await git.bytes(["commit-tree", "--no-gpg-sign", ...parents, "-m", message, tree], {
        env: IDENTITY,
      });
      const flags = [
        "--quiet",
        "--no-verify",
        "--no-follow-tags",
        "--no-signed",
        "--recurse-submodules=no",
        `--force-with-lease=${this.ref}:${tip ?? ""}`,
      ];
      return (await this.origin.ask(["push", ...flags], [`${commit.toString().trim()}:${this.ref}`])) !== null;
    };
    const isFull = tip === null || Number(await git.answer(["rev-list", "--count", tip])) >= MAX_COMMITS;
    // A remote may forbid force pushes.
    return (isFull && (await push([]))) || (tip !== null && push(["-p", tip]));
  }

  private async writeTree(files: ReadonlyMap<string, BranchFile>): Promise<string> {
    const { git } = this.origin;
    const folder = makeTempFolder("branch");
    try {
      const texts = [...files.values()].filter((file) => typeof file === "string");
      for (const [index, text] of texts.entries()) writeFileSync(join(folder, String(index)), text);
      const input = texts.map((_, index) => `${join(folder, String(index))}\n`).join("");
      const ids = (await git.bytes(["hash-object", "-w", "--no-filters", "--stdin-paths"], { input }))
        .toString()
        .split("\n")
        .values();
      const entries = [...files].map(
        ([path, file]) => `100644 ${typeof file === "string" ? ids.next().value : file.blob}\t${path}\0`,
      );
      const env = { GIT_INDEX_FILE: join(folder, "index") };
      await git.bytes(["-c", "core.splitIndex=false", "update-index", "-z", "--index-info"], {
        env,
        input: entries.join(""),
      });
      return (await git.bytes(["write-tree"], { env })).toString().trim();
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
}
