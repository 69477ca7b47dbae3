// Repositories whose sources say how they are covered, checked against a snapshot of their base.
import { runCheck } from "../../src/pipeline/check.js";
import { openContext } from "../../src/pipeline/context.js";
import { createRepo, type Files, hostAt, lcov, type Repo } from "./repo.js";

/** A source of lines that run, `hit("a1");`, then lines that do not, `miss("a1");`. */
export function code(name: string, hits: number, misses = 0) {
  const calls = (verb: string, length: number) => Array.from({ length }, (_, i) => `${verb}("${name}${i + 1}");\n`);
  return [...calls("hit", hits), ...calls("miss", misses)].join("");
}

/** How one run of the tests differs from what the sources say. */
export interface TestRun {
  /** The paths that it measures. */
  only?: RegExp;
  /** The lines that do the opposite. */
  flip?: RegExp;
  /** Report as Istanbul's json-summary, which has no lines. */
  totalsOnly?: boolean;
}

export function reportOf(repo: Repo, { only = /./, flip, totalsOnly }: TestRun = {}) {
  const hitsIn = (path: string) =>
    repo
      .read(path)
      .split("\n")
      .flatMap((text, index) =>
        /hit|miss/.test(text) ? [[index + 1, Number(text.includes("hit") !== Boolean(flip?.test(text)))]] : [],
      );
  const paths = repo.git("ls-files", "-z", "*.js").split("\0");
  const files = paths.filter((path) => only.test(path)).map((path) => [path, hitsIn(path)] as const);
  const measured = files.filter(([, hits]) => hits.length > 0);
  if (!totalsOnly) return lcov(Object.fromEntries(measured.map(([path, hits]) => [path, Object.fromEntries(hits)])));
  const summary = (hits: number[][]) => ({
    lines: { total: hits.length, covered: hits.filter(([, count]) => count).length, skipped: 0, pct: 0 },
  });
  const total = summary(measured.flatMap(([, hits]) => hits));
  return JSON.stringify({ total, ...Object.fromEntries(measured.map(([path, hits]) => [path, summary(hits)])) });
}

/** By suite; "" names none. Null is an optional suite that did not run. */
export type Suites = Record<string, TestRun | null>;

/** Runs the tests on HEAD, and checks it against `base`. No snapshot means that none was found. */
export async function checkAt(repo: Repo, base: string, snapshot, suites: Suites = { "": {} }, options = {}) {
  repo.git("clean", "--quiet", "-dfX");
  const entries = Object.entries(suites).map(([suite, run]) => {
    const path = `reports/${suite || "all"}.${run?.totalsOnly ? "json" : "info"}`;
    if (run) repo.write({ [path]: reportOf(repo, run) });
    return suite ? `${suite}${run ? "" : "?"}:${path}` : path;
  });
  const project = await openContext(
    { "coverage-file": entries.join(",") || "none", ...options },
    "cli",
    hostAt(repo.root),
  );
  return runCheck(project, {
    comparison: { base, head: repo.git("rev-parse", "HEAD"), against: "commit" },
    findBaseline: async () => ({ snapshot, notices: [] }),
  });
}

export const createSeedable = (files: Files) => createRepo({ ".gitignore": "reports/\n", ...files });

export async function snapshotAt(repo: Repo, suites?: Suites, earlier = null, options = {}) {
  return (await checkAt(repo, repo.git("rev-parse", "HEAD"), earlier, suites, options)).snapshot();
}

export interface Story {
  base: Files;
  /** What other people merged after the snapshot was taken. */
  merged?: Files;
  change: Files;
  /** The run that the snapshot is of; null for no snapshot. */
  before?: Suites | null;
  now?: Suites;
  options?: Record<string, string>;
}

/** The Result, with the checks' verdicts by name. Both ratchets are at their strictest, and the patch gate is open. */
export async function tell({ base, merged, change, before, now, options }: Story) {
  const repo = createSeedable(base);
  const snapshot = before === null ? null : await snapshotAt(repo, before);
  const baseCommit = merged ? repo.commit(merged) : repo.git("rev-parse", "HEAD");
  repo.commit(change);
  const strictest = {
    "weakened-tests": "off",
    "max-project-drop": "0",
    "fail-on-decrease": "true",
    "coverage-threshold": "0",
    ...options,
  };
  const { result } = await checkAt(repo, baseCommit, snapshot, now, strictest);
  return {
    ...result,
    snapshot,
    verdicts: Object.fromEntries(result.checks.map(({ name, verdict }) => [name, verdict])),
    reason: (name: string) => result.checks.find((check) => check.name === name).reason,
    notice: (id: string) => result.notices.find((notice) => notice.id === id),
  };
}

export const RATCHETS_PASS = { "max-project-drop": "pass", "fail-on-decrease": "pass" };
export const RATCHETS_FAIL = { "max-project-drop": "fail", "fail-on-decrease": "fail" };
export const A_TEST = 'test("works", () => { expect(run()).toBe(1); });\n';
