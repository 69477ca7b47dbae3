// What the tests made of a pull request passes to its next push, through the real cache client and a stand-in of the service.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runAction } from "../support/action.js";
import { startCacheService } from "../support/cache-service.js";
import { pullRequest } from "../support/github-events.js";
import { startGitHub } from "../support/github-stand-in.js";
import { tempFolder } from "../support/repo.js";
import { priceChange } from "../support/revert.js";

test("a push that only edits the changelog runs no test, and gets the same answers", async () => {
  const repo = priceChange();
  const [github, cache] = await Promise.all([startGitHub(repo), startCacheService()]);
  const log = join(tempFolder(), "runs");
  const check = async () => {
    writeFileSync(log, "");
    repo.git("switch", "--quiet", "main");
    const event = pullRequest(github, { head: "feature" });
    const { report } = await runAction(event, {
      inputs: {
        "coverage-file": "none",
        "test-command": `echo run >> ${log} && node test/price.test.js`,
        mutation: "warn",
      },
      env: cache.env(event.ref, "refs/heads/main"),
    });
    return { files: report.files, ranTests: readFileSync(log, "utf8") !== "" };
  };

  const first = await check();
  expect(first).toMatchObject({ ranTests: true, files: [{ revert: "noticed", mutants: [{ status: "killed" }] }] });
  repo.git("switch", "--quiet", "feature");
  repo.commit({ "CHANGELOG.md": "Prices double.\n" });
  expect(await check()).toEqual({ ...first, ranTests: false });
});
