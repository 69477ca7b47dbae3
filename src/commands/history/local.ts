// How the command line uses the history branch: a run on a branch records itself, and a pull request's run only reads.
import type { FoundBaseline } from "../../baseline/snapshot.js";
import { branchNamed, TARGET_VARIABLES } from "../../git/base.js";
import type { Comparison } from "../../git/diff.js";
import { Origin } from "../../git/fetch.js";
import type { Notice } from "../../model/result.js";
import type { CheckOutput } from "../../pipeline/check.js";
import type { Context } from "../../pipeline/context.js";
import { baselineFromHistory, notRecorded, recordInHistory } from "./branch.js";

/** The environment variables in which CI systems name the branch when HEAD is detached. */
const BRANCH_VARIABLES = [
  "CI_COMMIT_BRANCH",
  "BUILDKITE_BRANCH",
  "BITBUCKET_BRANCH",
  "BRANCH_NAME",
  "BUILD_SOURCEBRANCH",
  "GITHUB_REF",
];

export interface LocalHistory {
  findBaseline(): Promise<FoundBaseline>;
  record(run: CheckOutput): Promise<Notice[]>;
}

export async function localHistory({ git, options, env }: Context, comparison: Comparison): Promise<LocalHistory> {
  const fromCi = BRANCH_VARIABLES.map((name) => env[name]?.replace(/^refs\/heads\//, "")).find(
    (name) => name && !name.startsWith("refs/"),
  );
  const target = await branchNamed(git, comparison.target ?? "HEAD");
  const current = (await branchNamed(git, "HEAD")) ?? fromCi;
  const proposes = TARGET_VARIABLES.some((name) => env[name]) || (target !== undefined && target !== current);
  const request = { origin: new Origin(git, null), options, branch: target ?? current ?? "" };
  return {
    findBaseline: () => baselineFromHistory(request, comparison.base),
    async record(run) {
      if (proposes) return [];
      const name = options.historyBranch ?? "";
      if (current === undefined) return [notRecorded(name, "no branch is checked out")];
      const isClean = (await git.bytes(["status", "--porcelain", "--untracked-files=no"])).length === 0;
      return isClean
        ? recordInHistory(request, run)
        : [notRecorded(name, "the working tree has changes that are not committed")];
    },
  };
}
