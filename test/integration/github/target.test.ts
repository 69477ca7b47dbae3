import { describe, expect, test } from "vitest";
import { checkOut } from "../../support/action.js";
import {
  mergeGroup,
  pullRequest,
  pullRequestTarget,
  push,
  workflowDispatch,
  workflowRun,
} from "../../support/github-events.js";
import { refuse } from "../../support/github-routes.js";
import {
  CART,
  calls,
  commitOn,
  covering,
  failing,
  hits,
  openShop,
  pathsOf,
  runInProcess,
  titled,
} from "../../support/shop.js";

const TAX = "src/tax.js";
const tip = ({ origin }, revision: string) => origin.git("rev-parse", revision);
const noticesOf = ({ report }) => report.notices.map(({ id }) => id);

/** `main` has moved on since `feature` left it at `fork`. */
async function divergedShop() {
  const github = await openShop();
  const fork = tip(github, "main");
  commitOn(github, "main", { [TAX]: calls("rate", 2) });
  return { github, fork, event: pullRequest(github), head: tip(github, "feature") };
}

describe("a pull request", () => {
  test("a shallow head checkout asks GitHub for the merge base, and stays shallow", async () => {
    const { event, head, fork } = await divergedShop();
    const step = await runInProcess(event, { ...failing(), checkout: checkOut(event, { commit: head }) });
    expect([step.report.base, step.report.head, pathsOf(step)]).toEqual([fork, head, [CART]]);
    expect(step.checkout.git("rev-parse", "--is-shallow-repository")).toBe("true");
  });

  test("when GitHub refuses the comparison, git finds the same merge base", async () => {
    const { github, event, head, fork } = await divergedShop();
    github.intercept = ({ route }, proceed) => (route.includes("compare") ? refuse(406, "too_large") : proceed());
    const step = await runInProcess(event, { ...failing(), checkout: checkOut(event, { commit: head }) });
    expect(step.report.base).toBe(fork);
  });

  test.each([0, 1])("a head checkout of depth %i is still judged after the merge", async (depth) => {
    const { github, event, head, fork } = await divergedShop();
    github.origin.git("update-ref", "refs/heads/main", event.sha);
    const step = await runInProcess(event, { ...failing(), checkout: checkOut(event, { commit: head, depth }) });
    expect([step.status, step.report.base]).toEqual([1, fork]);
  });

  test("a checkout by branch name that got a newer push is judged as that push", async () => {
    const { github, event } = await divergedShop();
    const newer = github.origin.commit({ "README.md": "Shop\n" });
    pullRequest(github);
    await runInProcess(event, { ...failing(), checkout: checkOut(event, { commit: newer }) });
    expect(github.checkRuns).toMatchObject([{ head_sha: newer }]);
  });

  test("a commit that an earlier step made on top of the merge keeps the base", async () => {
    const { github, event, head } = await divergedShop();
    const checkout = checkOut(event);
    checkout.commit({ [CART]: `// Formatted\n${checkout.read(CART)}` });
    const step = await runInProcess(event, { ...covering({ [CART]: hits(16, [12, 13]) }), checkout });
    expect(step.report.base).toBe(tip(github, "main"));
    expect(github.checkRuns).toMatchObject([{ head_sha: head, annotations: [{ start_line: 11, end_line: 12 }] }]);
  });

  test("a file that the base renamed is annotated under the name that the head knows", async () => {
    const github = await openShop();
    commitOn(github, "main", { [CART]: null, "src/basket.js": calls("add", 10) });
    const step = await runInProcess(pullRequest(github), covering({ "src/basket.js": hits(15, [14, 15]) }));
    expect(pathsOf(step)).toEqual(["src/basket.js"]);
    expect(github.checkRuns[0].annotations).toMatchObject([{ path: CART, start_line: 14, end_line: 15 }]);
  });

  test("a finding in a test file is annotated on the head's line too", async () => {
    const [path, suite] = ["test/cart.test.js", calls("check", 6)];
    const github = await openShop(
      { [path]: suite },
      { [path]: `${suite}test.only("adds", () => expect(add(1)).toBe(1));\n` },
    );
    commitOn(github, "main", { [path]: calls("prepare", 3) + suite });
    const step = await runInProcess(pullRequest(github), covering({ [CART]: hits(15) }));
    expect(step.report.checks).toMatchObject([{ path, line: 10 }]);
    expect(github.checkRuns[0].annotations).toMatchObject([{ path, start_line: 7 }]);
  });

  test("the config file cannot move the base, but the input can", async () => {
    const github = await openShop({}, { ".testwarden.yml": "base: feature\n" });
    github.origin.git("tag", "v1");
    github.origin.commit({ [TAX]: calls("rate", 2) });
    const event = pullRequest(github);
    const report = { [CART]: hits(15), [TAX]: hits(2) };
    expect(pathsOf(await runInProcess(event, covering(report)))).toEqual([CART, TAX]);
    expect(pathsOf(await runInProcess(event, covering(report, { base: "v1" })))).toEqual([TAX]);
    expect(titled(await runInProcess(event, covering(report, { base: "v2" })), "base-unavailable")).toHaveLength(1);
  });

  test("working-directory narrows the change, and annotations keep repository paths", async () => {
    const github = await openShop({}, { "web/page.js": calls("draw", 2) });
    const step = await runInProcess(pullRequest(github), {
      files: { "web/lcov.info": "SF:page.js\nDA:1,0\nDA:2,0\nend_of_record\n" },
      inputs: { "working-directory": "web", "coverage-file": "lcov.info", cache: "false" },
    });
    expect(pathsOf(step)).toEqual(["web/page.js"]);
    expect(github.checkRuns[0].annotations).toMatchObject([{ path: "web/page.js" }]);
  });

  test("a skip label added after the event waives a re-run, visibly, and holds in the merge queue", async () => {
    const github = await openShop();
    const event = pullRequest(github);
    const step = failing({ "skip-label": "no-tests" });
    expect((await runInProcess(event, step)).status).toBe(1);
    github.pulls.get(1).labels.push({ name: "no-tests" });
    const waived = await runInProcess(event, { ...step, env: { GITHUB_RUN_ATTEMPT: "2" } });
    expect(waived).toMatchObject({ status: 0, outputs: { verdict: "fail", passed: "true" } });
    expect(github.comments[0].body).toMatch(/waived[\s\S]*cart\.js/);
    expect(github.checkRuns.at(-1).conclusion).toBe("neutral");
    expect((await runInProcess(mergeGroup(github), step)).status).toBe(0);
  });
});

describe("events that carry no checkout of the pull request", () => {
  test.each([
    ["pull_request_target", pullRequestTarget],
    ["workflow_run", workflowRun],
  ])("%s judges a checkout of it, but never runs test-command", async (_name, follow) => {
    const github = await openShop({ "test/cart.test.js": "add(0);\n" }, { "test/cart.test.js": "discount(0);\n" });
    const event = pullRequest(github, { from: "visitor/shop" });
    const step = await runInProcess(follow(event), {
      ...covering({ [CART]: hits(15) }, { "test-command": "git tag ran" }),
      checkout: checkOut(event),
    });
    expect([step.status, pathsOf(step)]).toEqual([0, [CART]]);
    expect(noticesOf(step)).toContain("test-command-dropped");
    expect(step.checkout.git("tag")).toBe("");
    expect(github.comments).toHaveLength(1);
  });

  test("workflow_run stops when no pull request has its commit any more", async () => {
    const github = await openShop();
    const event = workflowRun(pullRequest(github));
    github.pulls.clear();
    expect(titled(await runInProcess(event, failing()), "no-pull-request")).toHaveLength(1);
  });

  test("pull-request-number makes a dispatch judge and comment like the pull request", async () => {
    const github = await openShop();
    pullRequest(github, { number: 7 });
    const step = await runInProcess(workflowDispatch(github, "feature"), failing({ "pull-request-number": "7" }));
    expect(step.status).toBe(1);
    expect(github.comments).toMatchObject([{ issue: 7 }]);
  });

  test.each([
    ["wrong-checkout", { "pull-request-number": "1" }],
    ["github-unanswered", { "pull-request-number": "8" }],
    ["github-unanswered", { "pull-request-number": "1", "github-token": "" }],
  ])("a dispatch on main ends in %s with %o", async (id, inputs) => {
    const github = await openShop();
    pullRequest(github);
    const step = await runInProcess(workflowDispatch(github), failing(inputs));
    expect([step.status, titled(step, id).length]).toEqual([2, 1]);
  });

  test("pull_request_target is refused even when the base's last commit merged another pull request", async () => {
    const { github, event } = await divergedShop();
    github.origin.git("update-ref", "refs/heads/main", event.sha);
    github.origin.commit({ "README.md": "Shop\n" });
    const step = await runInProcess(pullRequestTarget(pullRequest(github, { number: 2 })), failing());
    expect(titled(step, "wrong-checkout")).toHaveLength(1);
  });

  test("a merge group is not judged on a checkout of its base", async () => {
    const github = await openShop();
    const event = mergeGroup(github);
    const step = await runInProcess(event, {
      ...failing(),
      checkout: checkOut(event, { commit: tip(github, "main") }),
    });
    expect(titled(step, "wrong-checkout")).toHaveLength(1);
  });
});

describe("a branch", () => {
  test("a push is judged from where the branch stood before", async () => {
    const github = await openShop();
    const before = tip(github, "feature");
    github.origin.commit({ [TAX]: calls("rate", 2) });
    github.origin.commit({ "README.md": "Shop\n" });
    const step = await runInProcess(push(github, { branch: "feature", before }), covering({ [TAX]: hits(2, [1, 2]) }));
    expect([step.status, pathsOf(step)]).toEqual([1, [TAX]]);
  });

  test.each([
    ["a new branch", (github) => push(github, { branch: "feature", before: "0".repeat(40) })],
    ["a force push", (github) => push(github, { branch: "feature", before: "f".repeat(40), forced: true })],
    ["a dispatch", (github) => workflowDispatch(github, "feature")],
  ])("%s is judged from where it left the default branch", async (_name, eventOf) => {
    const { github, fork } = await divergedShop();
    expect((await runInProcess(eventOf(github), failing())).report.base).toBe(fork);
  });

  test("a rewritten default branch is judged from what it kept, or else by its last commit", async () => {
    const { github, fork, head } = await divergedShop();
    const before = tip(github, "main");
    github.origin.git("branch", "--force", "main", github.origin.commit({ "README.md": "Shop\n" }));
    const baseAfter = async (old: string) =>
      (await runInProcess(push(github, { before: old, forced: true }), failing())).report.base;
    expect(await baseAfter(before)).toBe(fork);
    expect(await baseAfter("f".repeat(40))).toBe(head);
  });

  test.each([
    ["the first push", push],
    ["a dispatch on the default branch", workflowDispatch],
  ])("%s says that it has nothing to compare", async (_name, eventOf) => {
    const step = await runInProcess(eventOf(await openShop()), covering({ [CART]: hits(10, [1]) }));
    expect(step).toMatchObject({ status: 0, outputs: { verdict: "skip", "project-coverage": "90" } });
    expect(noticesOf(step)).toContain("nothing-to-compare");
  });

  test("a push that records the baseline shows its failure and does not block", async () => {
    const github = await openShop();
    const event = push(github, { branch: "feature" });
    const step = await runInProcess(event, failing({ cache: "true", "fail-on": "warning" }));
    expect(step).toMatchObject({ status: 0, outputs: { verdict: "fail", passed: "true" } });
    expect(noticesOf(step)).toContain("seeding-never-blocks");
  });

  test("a tag records no baseline, so what the default branch lacks can block it", async () => {
    const { github, fork } = await divergedShop();
    const event = { ...push(github, { branch: "feature" }), ref: "refs/tags/v1" };
    const step = await runInProcess(event, failing({ cache: "true" }));
    expect([step.status, step.report.base]).toEqual([1, fork]);
  });

  test("without its base a push stops, unless it is there to record the baseline", async () => {
    const github = await openShop();
    const event = push(github, { branch: "feature", before: "f".repeat(40) });
    const inputs = { "coverage-file": "none" };
    expect((await runInProcess(event, { inputs: { ...inputs, cache: "false" } })).status).toBe(2);
    const seeding = await runInProcess(event, { inputs });
    expect(seeding.status).toBe(0);
    expect(noticesOf(seeding)).toContain("change-unknown");
  });
});

test.each([
  ["not-a-workflow", { GITHUB_EVENT_NAME: "" }],
  ["bad-event", { GITHUB_EVENT_PATH: "absent.json" }],
  ["bad-option", { "INPUT_COVERAGE-THRESHOLD": "most" }],
  ["no-temp-folder", { RUNNER_TEMP: "absent/folder" }],
])("%s ends the step with exit code 2", async (id, env) => {
  const step = await runInProcess(pullRequest(await openShop()), { ...failing(), env });
  expect([step.status, titled(step, id).length, step.outputs]).toEqual([2, 1, { passed: "false" }]);
});
