// Talks to the remote: gets the commits that a CI checkout left out, and no more.
import { shellWord } from "../process/shell.js";
import type { Git } from "./git.js";

/** A second way to the repository, for a checkout that kept no credentials. */
export interface Remote {
  url: string;
  /** The value of an `Authorization` header. */
  authorization: string;
}

/** Nobody is there to answer a prompt, and a stalled transfer must end. */
const UNATTENDED = { GCM_INTERACTIVE: "never", GIT_HTTP_LOW_SPEED_LIMIT: "1", GIT_HTTP_LOW_SPEED_TIME: "120" };

const FETCH = ["fetch", "--quiet", "--no-tags", "--no-recurse-submodules", "--no-auto-gc"];
/** What fits on a command line on any system. */
const MAX_IDS = process.platform === "win32" ? 500 : 10_000;
/** Files that are read as they are at the base, even if they did not change. */
const SETTINGS_FILE = /^.*[\t/](?:\.gitattributes|\.testwarden\.ya?ml)$/gm;

export class Origin {
  /** What git said when a fetch last failed. */
  failure: string | null = null;

  constructor(
    readonly git: Git,
    private readonly fallback: Remote | null,
  ) {}

  async isShallow(): Promise<boolean> {
    return (await this.git.answer(["rev-parse", "--is-shallow-repository"])) === "true";
  }

  /** Read from the commit itself: at the edge of a shallow clone, `HEAD^` and `%P` claim that there are none. */
  async parentsOf(commit: string): Promise<string[]> {
    const [header = ""] = ((await this.git.answer(["cat-file", "commit", commit])) ?? "").split("\n\n");
    return header.match(/(?<=^parent )\w+$/gm) ?? [];
  }

  /** Whether the commits are there, after fetching the ones that were not. */
  async obtain(...commits: string[]): Promise<boolean> {
    const present = await Promise.all(commits.map((commit) => this.git.commit(commit)));
    const missing = commits.filter((_, index) => !present[index]);
    return missing.length === 0 || this.fetchTips(missing);
  }

  /** The commit that a branch, tag or commit id names, here or else on the remote. */
  async resolve(revision: string): Promise<string | null> {
    const onRemote = /^HEAD(?:[~^]|$)/.test(revision) ? null : await this.git.commit(`refs/remotes/origin/${revision}`);
    const known = onRemote ?? (await this.git.commit(revision));
    // With a colon or a star, git would take the name for a refspec and write to local branches.
    if (known || /[:*]/.test(revision)) return known;
    return (await this.fetchTips([revision.replace(/^origin\//, "")])) ? this.git.commit("FETCH_HEAD") : null;
  }

  /** Where `head` last met any of `tips`. A shallow clone gets their whole history first, as less could mislead. */
  async mergeBase(head: string, tips: readonly string[]): Promise<string | null> {
    if ((await this.isShallow()) && !(await this.fetch(["--unshallow"], [head, ...tips]))) return null;
    return this.git.answer(["merge-base", head, ...tips]);
  }

  private async fetchTips(names: readonly string[]): Promise<boolean> {
    // `--depth` would cut the history of a full clone.
    return this.fetch((await this.isShallow()) ? ["--depth=1"] : [], names);
  }

  /** In a partial clone, gets both sides of every changed file at once. git would ask for each, and without our token. */
  async obtainFiles(base: string, head: string): Promise<void> {
    const { git } = this;
    if (!(await git.answer(["config", "--get-regexp", "^remote\\..*\\.promisor$|^extensions\\.partialclone$"]))) return;
    const listed =
      (await git.answer(["rev-list", "--objects", "--no-walk", "--missing=print", base, head, "--"])) ?? "";
    const missing = new Set(listed.match(/(?<=^\?)\w+/gm));
    if (missing.size === 0) return;
    const changes = (await git.answer(["diff-tree", "-r", "--no-renames", "--no-abbrev", base, head])) ?? "";
    const settings = ((await git.answer(["ls-tree", "-r", "--full-tree", base])) ?? "").match(SETTINGS_FILE) ?? [];
    const wanted = [...new Set([changes, ...settings].join("\n").match(/\b[0-9a-f]{40,64}\b/g))].filter((id) =>
      missing.has(id),
    );
    // Without negotiation, the server does not take our commits to mean that we have their files.
    for (let start = 0; start < wanted.length; start += MAX_IDS)
      await this.ask(["-c", "fetch.negotiationAlgorithm=noop", ...FETCH], wanted.slice(start, start + MAX_IDS));
  }

  async fetch(flags: readonly string[], names: readonly string[]): Promise<boolean> {
    return (await this.ask([...FETCH, ...flags], names)) !== null;
  }

  /** Runs a command whose first argument is the remote, and gives its output; null if it fails. */
  async ask(command: readonly string[], names: readonly string[]): Promise<string | null> {
    const from = async (source: string, env: Record<string, string> = {}): Promise<string | null> => {
      const { program, args, options } = await this.git.invocation([...command, "--", source, ...names], {
        ...UNATTENDED,
        ...env,
      });
      const { getExecOutput } = await import("@actions/exec");
      // exec splits its first argument as a shell does, hence the quotes.
      const { exitCode, stdout, stderr } = await getExecOutput(`"${program}"`, args, {
        ...options,
        silent: true,
        ignoreReturnCode: true,
      });
      const lines = stderr.trim().split("\n");
      this.failure = exitCode === 0 ? null : (lines.find((line) => !line.startsWith("To ")) ?? "").trim();
      return exitCode === 0 ? stdout : null;
    };
    const remote = (await remoteName(this.git)) ?? "origin";
    const fallback = this.fallback;
    const answer = await from(remote);
    if (answer !== null || !fallback) return answer;
    // By its name, the remote keeps the filter of a partial clone.
    const isSame = (await this.git.answer(["remote", "get-url", remote]))?.replace(/\.git$/, "") === fallback.url;
    return from(isSame ? remote : fallback.url, credentialsFor(fallback, this.git.env));
  }
}

/** `origin`, or else the first remote. */
export async function remoteName(git: Git): Promise<string | undefined> {
  const remotes = (await git.answer(["remote"]))?.split("\n").filter(Boolean) ?? [];
  return remotes.includes("origin") ? "origin" : remotes[0];
}

/** Configuration through the environment, which keeps the token out of arguments and files. `GIT_CONFIG_COUNT` needs git 2.31. */
function credentialsFor({ url, authorization }: Remote, env: NodeJS.ProcessEnv): Record<string, string> {
  // The empty value clears a header that the checkout left behind: servers refuse two.
  const settings = ["", `Authorization: ${authorization}`].map((value) =>
    shellWord(`http.${url}.extraheader=${value}`, "linux"),
  );
  return { GIT_CONFIG_PARAMETERS: [env.GIT_CONFIG_PARAMETERS ?? [], ...settings].flat().join(" ") };
}
