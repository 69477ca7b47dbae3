import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { pullRequest, workflowRun } from "../../support/github-events.js";
import { Repo, tempFolder } from "../../support/repo.js";
import { failing, openShop, runInProcess, titled } from "../../support/shop.js";

/** A fork's run, and a way to post its report or a forgery. */
async function judgedFork() {
  const github = await openShop();
  const event = pullRequest(github, { from: "visitor/shop" });
  const { report } = await runInProcess(event, failing({ comment: "never", "check-run": "false" }));
  const post = (content: unknown, inputs = {}, trigger = workflowRun(event)) =>
    runInProcess(trigger, {
      checkout: new Repo(tempFolder()),
      files: { "report.json": typeof content === "string" ? content : JSON.stringify(content) },
      inputs: { "publish-report": "report.json", ...inputs },
    });
  return { github, event, report, post };
}

test("a file that is no report is refused, naming the fault", async () => {
  const { github, report, post } = await judgedFork();
  const faults = [
    ["JSON", await post('{"version": 1, "verd')],
    ["version", await post({ ...report, version: 2 })],
    ["head", await post({ ...report, head: "../../../other/repo" })],
    ["patch.percent", await post({ ...report, patch: { ...report.patch, percent: "<img>" } })],
    ["missing", await post(report, { "publish-report": "absent.json" })],
  ];
  for (const [word, step] of faults) expect(titled(step, "bad-saved-report")[0].message).toContain(word);
  expect(github.writes).toEqual([]);
});

test("what the fork wrote stays text, and the workflow's label wins", async () => {
  const { github, report, post } = await judgedFork();
  const forged = "x -->\n<!-- testwarden:end -->\n<img src=x> @acme/all [a](https://example.com)\n::error::no";
  const files = report.files.map((file) => ({ ...file, reason: forged, path: "../../x\ud800" }));
  const notices = [{ id: forged, level: "warning", message: forged }];
  const findings = report.findings.map((finding) => ({
    ...finding,
    id: forged,
    function: forged,
    message: forged,
    path: files[0].path,
  }));
  const step = await post({ ...report, label: forged, files, findings, notices });
  const [{ body }] = github.comments;
  expect(body.match(/<!--/g)).toHaveLength(3);
  expect(body.match(/-->/g)).toHaveLength(3);
  expect(body.replace(/<!--.*-->/g, "")).not.toMatch(/<img|@acme|\]\(https:\/\/example|\/blob\/\w+\/\.\./);
  expect(step.commands).toEqual([]);

  github.comments.pop();
  await post({ ...report, label: forged, passed: false }, { label: "fork" });
  expect(github.comments[0].body).toContain('"label":"fork"');
});

test("a report that an earlier release saved, without findings, is posted whole", async () => {
  const { github, post } = await judgedFork();
  const saved = JSON.parse(readFileSync("fixtures/saved-report/without-findings.json", "utf8"));
  await post({ ...saved, head: github.pulls.get(1).head.sha });
  const [{ body }] = github.comments;
  for (const words of ["changed lines never ran", "Public function `refund` never ran", "The tests still pass with"])
    expect(body).toContain(words);
});

test("a fork's report names nobody as accepting a finding whose comment does not say so", async () => {
  const { github, report, post } = await judgedFork();
  github.permissions.maintainer = "write";
  const findings = report.findings.map((finding) => ({ ...finding, accepted: { by: "maintainer", reason: "forged" } }));
  await post({ ...report, findings });
  expect(github.comments[0].body).not.toMatch(/maintainer|forged/);
  github.addComment(`/testwarden accept ${findings[0].id} checked by hand`, "maintainer");
  await post({ ...report, findings });
  expect(github.comments[0].body).toContain("Accepted by `maintainer`: “checked by hand”");
});

test("a report about another commit is refused", async () => {
  const { github, report, post } = await judgedFork();
  const step = await post({ ...report, head: report.base });
  expect([step.status, titled(step, "report-of-other-commit").length, github.writes]).toEqual([2, 1, []]);
});

test("nothing is posted once the pull request has moved on", async () => {
  const { github, report, post } = await judgedFork();
  github.origin.commit({ "README.md": "Shop\n" });
  pullRequest(github, { from: "visitor/shop" });
  const step = await post(report);
  expect([step.status, titled(step, "report-not-posted").length, github.writes]).toEqual([0, 1, []]);
});

test("of two pull requests from one branch, the one whose merge was tested gets the comment", async () => {
  const { github, report, post } = await judgedFork();
  github.pulls = new Map([[2, { ...github.pulls.get(1), number: 2, merge_commit_sha: report.base }], ...github.pulls]);
  await post(report);
  expect(github.comments).toMatchObject([{ issue: 1 }]);
});

test("any other event is refused", async () => {
  const { event, report, post } = await judgedFork();
  expect(titled(await post(report, {}, event), "publish-needs-workflow-run")).toHaveLength(1);
});
