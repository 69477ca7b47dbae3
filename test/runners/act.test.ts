// The workflow that `init` writes, unedited, on a real runner and against a real forge.
import { resolve } from "node:path";
import { expect, test, vi } from "vitest";
import { createAct, OUR_ACTION } from "../support/act.js";
import { REPOSITORY, startGitea } from "../support/gitea.js";
import { runCli } from "../support/process.js";
import { createRepo } from "../support/repo.js";
import { lacks } from "../support/runners.js";

const TOTAL = "export function total(price) {\n  return price * 2;\n}\n";
const REFUND = "export function refund(price) {\n  const fee = 1;\n  return price - fee;\n}\n";
const testsOf = (...assertions: string[]) =>
  [
    'import { expect, test } from "vitest";\nimport * as cart from "../src/cart.js";\n',
    ...assertions.map((assertion, index) => `test("case ${index}", () => {\n  ${assertion};\n});\n`),
  ].join("");
const TOTAL_TEST = "expect(cart.total(2)).toBe(4)";

/** npm links these without asking a registry. */
const linked = (name: string) => [name, `file:${resolve("node_modules", name)}`];
const MANIFEST = {
  type: "module",
  scripts: { test: "vitest" },
  devDependencies: Object.fromEntries(["vitest", "@vitest/coverage-v8"].map(linked)),
};

test.skipIf(lacks("act --version && gitea --version"))(
  "a push saves the baseline, and a pull request gets one comment, which its next run edits",
  async () => {
    const gitea = await startGitea();
    const act = createAct(gitea);
    const repo = createRepo({
      ".gitignore": "node_modules\ncoverage\njunit.xml\npackage-lock.json\n",
      "package.json": JSON.stringify(MANIFEST),
      "src/cart.js": TOTAL,
      "test/cart.test.js": testsOf(TOTAL_TEST),
    });
    const before = repo.git("rev-parse", "HEAD");
    await runCli(repo.root, ["init", "--uses", OUR_ACTION]);
    const after = repo.commit();
    repo.git("push", "--quiet", gitea.pushUrl, "main");

    const pushed = await act("push", "refs/heads/main", { ref: "refs/heads/main", before, after });
    expect(pushed.status, pushed.log).toBe(0);
    expect(pushed.log).toMatch(/The baseline of .*main.* was saved/);

    const runPullRequest = async (head: string) => {
      // Gitea moves a pull request's head some time after the push.
      const pull = await vi.waitFor(
        async () => {
          const found = await gitea.api(`repos/${REPOSITORY}/pulls/1`);
          expect(repo.git("ls-remote", gitea.pushUrl, "refs/pull/1/head")).toContain(head);
          expect(found.head.sha).toBe(head);
          return found;
        },
        { timeout: 60_000, interval: 200 },
      );
      const run = await act("pull_request", "refs/pull/1/head", {
        action: "synchronize",
        number: 1,
        pull_request: pull,
      });
      return { ...run, comments: await gitea.api(`repos/${REPOSITORY}/issues/1/comments`) };
    };

    repo.git("switch", "--quiet", "--create", "refunds");
    const untested = repo.commit({ "src/cart.js": TOTAL + REFUND });
    repo.git("push", "--quiet", gitea.pushUrl, "refunds");
    await vi.waitFor(
      () => gitea.api(`repos/${REPOSITORY}/pulls`, { base: "main", head: "refunds", title: "Refunds" }),
      {
        timeout: 60_000,
        interval: 200,
      },
    );
    const first = await runPullRequest(untested);
    expect(first.status, first.log).toBe(1);
    // Only the baseline knows that project coverage was 100%.
    expect(first.comments).toMatchObject([{ body: expect.stringMatching(/-66\.67 points.*`refund`/s) }]);

    const tested = repo.commit({ "test/cart.test.js": testsOf(TOTAL_TEST, "expect(cart.refund(5)).toBe(4)") });
    repo.git("push", "--quiet", gitea.pushUrl, "refunds");
    const second = await runPullRequest(tested);
    expect(second.status, second.log).toBe(0);
    expect(second.comments).toMatchObject([
      { id: first.comments[0].id, body: expect.stringContaining('"verdict":"pass"') },
    ]);
    expect(gitea.requests().match(/"POST \S+\/comments /g)).toHaveLength(1);
    expect(gitea.requests().match(/"PATCH \S+\/comments\/\d+ /g)).toHaveLength(1);
  },
  600_000,
);
