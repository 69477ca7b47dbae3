// Findings through the built command line and Action: their ids, accepting one, and what a push fixed.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runAction } from "../support/action.js";
import { mergeGroup, pullRequest } from "../support/github-events.js";
import { refuse } from "../support/github-routes.js";
import { startGitHub } from "../support/github-stand-in.js";
import { checkJson, runCli } from "../support/process.js";
import { createBranch, lcov } from "../support/repo.js";
import { commitOn, covering, failing, openShop, titled } from "../support/shop.js";

const PAY = "src/pay.js";
const BASE = "export const zero = 0;\n";
const functionOf = (name: string, body = "return x + 1;") => `export function ${name}(x) {\n  ${body}\n}\n`;
const SOURCE = BASE + functionOf("refund") + functionOf("tax");

/** Only the bodies of the functions in `run` ran. */
function hitsIn(source: string, ...run: string[]) {
  const lines = source.split("\n");
  const bodies = lines.flatMap((text, index) =>
    text.startsWith("  return") ? [[index + 1, Number(run.some((name) => lines[index - 1].includes(name)))]] : [],
  );
  return { [PAY]: Object.fromEntries(bodies) };
}

const idsOf = ({ findings }) => Object.fromEntries(findings.map((each) => [each.function ?? each.kind, each.id]));
const noticeOf = ({ notices }, id: string) => notices.find((notice) => notice.id === id);

describe("on the command line", () => {
  const project = () => createBranch({ [PAY]: BASE, ".gitignore": "lcov.info\n" }, { [PAY]: SOURCE });
  const check = (repo, source: string, ...flags: string[]) =>
    checkJson(repo.write({ [PAY]: source }).write({ "lcov.info": lcov(hitsIn(source)) }).root, flags);

  test("an id outlasts a shift of lines, other line ends and an edit elsewhere, but not an edit of its code", async () => {
    const repo = project();
    const first = await check(repo, SOURCE);
    expect(first.findings[0]).toMatchObject({ kind: "uncovered", verdict: "fail", path: PAY, line: 3, accepted: null });
    const ids = idsOf(first);
    expect(Object.values(ids).join()).toMatch(/^[a-z][a-z0-9]{5},[a-z][a-z0-9]{5}$/);
    expect(idsOf(await check(repo, `// Payments.\n\n${SOURCE}`.replaceAll("\n", "\r\n")))).toEqual(ids);
    const edited = idsOf(await check(repo, SOURCE.replace("x + 1", "x + 2")));
    expect([edited.refund === ids.refund, edited.tax === ids.tax]).toEqual([false, true]);
  });

  test("an edit of a statement's later line, which no report lists, is an edit of its code", async () => {
    const repo = project();
    const idWith = async (rate: string) =>
      (await check(repo, BASE + functionOf("refund", `return round(\n    x * ${rate},\n  );`))).findings[0].id;
    expect(await idWith("0.2")).not.toBe(await idWith("0.9"));
  });

  test("the ids of a file without coverage and of a skipped test outlast a shift, and not an edit", async () => {
    const suite = (call: string, top = "") => `${top}${call}("adds", () => {\n  expect(add(1)).toBe(2);\n});\n`;
    const repo = createBranch({ [PAY]: BASE, "test/add.test.js": suite("test") }, {});
    const ids = async (source: string, tests: string) =>
      idsOf(
        await checkJson(repo.write({ [PAY]: source, "test/add.test.js": tests }).root, ["--coverage-file", "none"]),
      );
    const first = await ids(SOURCE, suite("test.skip"));
    expect(Object.keys(first).sort()).toEqual(["no-tests", "skipped-test"]);
    expect(await ids(`// Payments.\n${SOURCE}`, suite("test.skip", "// Sums.\n"))).toEqual(first);
    const edited = await ids(SOURCE.replace("x + 1", "x + 2"), suite("test.skip").replace("add(1)", "add(+1)"));
    for (const kind of Object.keys(first)) expect(edited[kind]).not.toBe(first[kind]);
  });

  test("--accept lifts the findings that it names, and says when it names none", async () => {
    const repo = project();
    const { refund, tax } = idsOf(await check(repo, SOURCE));
    const one = await check(repo, SOURCE, "--accept", `${refund},zzzzzz`);
    expect(one).toMatchObject({ status: 1, findings: [{ id: tax }, { id: refund, accepted: { by: null } }] });
    expect(noticeOf(one, "accept-unmatched").message).toContain("`zzzzzz`");
    const both = await runCli(repo.root, ["--base", "main", "--accept", refund, "--accept", tax.toUpperCase()]);
    expect(both.status).toBe(0);
    expect(both.stdout).toContain("Passed with 2 accepted findings");
  });

  test("neither the config file nor an agent's tools can accept", async () => {
    const repo = project();
    const ids = Object.values(idsOf(await check(repo, SOURCE))).join();
    const input = JSON.stringify({ session_id: "a", cwd: repo.root });
    for (const command of ["mcp", "hook"])
      expect((await runCli(repo.root, [command, "--accept", ids], { input })).stderr).toContain(
        "unknown option '--accept'",
      );
    const configured = await runCli(repo.write({ ".testwarden.yml": `accept: ${ids}\n` }).root, ["--base", "main"]);
    expect([configured.status, configured.stderr.includes("misplaced-option")]).toEqual([2, true]);
  });
});

describe("on a pull request", () => {
  async function blocked() {
    const github = await startGitHub(createBranch({ [PAY]: BASE }, { [PAY]: SOURCE }));
    github.permissions = { maintainer: "write", owner: "admin", "helper[bot]": "write" };
    const run = (source = SOURCE, ...ran: string[]) => runAction(pullRequest(github), covering(hitsIn(source, ...ran)));
    const first = await run();
    return { github, run, first, ids: idsOf(first.report), comment: () => github.comments[0].body };
  }

  test("a writer's comment accepts one finding, over pushes and in the merge queue, until its code changes", async () => {
    const { github, run, first, ids, comment } = await blocked();
    expect(first.status).toBe(1);
    for (const words of [ids.refund, ids.tax, "/testwarden accept ID reason"]) expect(comment()).toContain(words);

    github.addComment(`/testwarden accept ${ids.refund} run by <b>@acme/qa</b>`, "maintainer");
    expect((await run()).status).toBe(1);
    github.addComment(`/testwarden accept ${ids.tax} generated`, "owner");
    const shifted = `// Payments.\n${SOURCE}`;
    github.origin.commit({ [PAY]: shifted });
    const passed = await run(shifted);
    expect([passed.status, passed.outputs.verdict]).toEqual([0, "pass"]);
    expect(passed.report.findings[0].accepted).toEqual({ by: "maintainer", reason: "run by <b>@acme/qa</b>" });
    for (const text of [comment(), passed.summary]) {
      expect(text).toContain("Accepted by `owner`: “generated”");
      expect(text).not.toMatch(/<b>|@acme/);
    }
    expect(github.checkRuns.at(-1)).toMatchObject({ conclusion: "success", annotations: [] });

    commitOn(github, "main", { "README.md": "Shop\n" });
    expect((await runAction(mergeGroup(github), covering(hitsIn(shifted)))).status).toBe(0);

    const edited = shifted.replace("x + 1", "x * 100");
    github.origin.commit({ [PAY]: edited });
    const again = await run(edited);
    expect([again.status, again.report.findings.map(({ accepted }) => accepted?.by)]).toEqual([
      1,
      [undefined, "owner"],
    ]);
  });

  test("a reader and a bot accept nothing, and the reader is told why", async () => {
    const { github, run, ids, comment } = await blocked();
    Object.assign(github.addComment(`/testwarden accept ${ids.refund} trust me`, "visitor"), {
      author_association: "MEMBER",
    });
    github.addComment(`/testwarden accept ${ids.tax} fine`, "helper[bot]");
    expect((await run()).report.findings.map(({ accepted }) => accepted)).toEqual([null, null]);
    expect(comment()).toMatch(/write permission.*`visitor`.*accept-refused/);
  });

  test.each(["permission", "comments"])(
    "if GitHub will not give the %s, nothing is accepted, and a note says why",
    async (word) => {
      const { github, run, ids } = await blocked();
      github.addComment(`/testwarden accept ${ids.refund},${ids.tax} fine`, "maintainer");
      github.intercept = ({ route }, proceed) => (route.endsWith(word) ? refuse(403, "Not for this token") : proceed());
      const step = await run();
      expect(step.status).toBe(1);
      expect(step.summary).toMatch(/Not for this token.*accept-unverified/);
    },
  );

  test("after a push one line says what is fixed and what is new, and a re-run keeps it", async () => {
    const { github, run, comment } = await blocked();
    expect(comment()).not.toContain("Since");
    const before = github.origin.git("rev-parse", "--short=7", "feature");
    const grown = SOURCE + functionOf("fee");
    github.origin.commit({ [PAY]: grown });
    for (const _ of ["push", "re-run"]) {
      await run(grown, "refund");
      expect(comment()).toContain(`Since \`${before}\`: 1 finding fixed (\`refund\`), 1 new, 1 still open`);
      expect(comment().match(/🆕.*/g)).toEqual([expect.stringContaining("`fee`")]);
    }
  });

  test("a comment of an earlier release is edited, and keeps its other sections", async () => {
    const github = await openShop();
    github.addComment(readFileSync("fixtures/comment/version-1.md", "utf8"), github.login);
    await runAction(pullRequest(github), failing({ label: "api" }));
    expect(github.comments).toMatchObject([
      { body: expect.stringMatching(/5 changed lines never ran[\s\S]*Tests ran this/) },
    ]);
    expect(github.comments[0].body).not.toContain("Since");
  });

  test("of 600 findings the job summary has every one, and the comment links to it", async () => {
    const source = BASE + Array.from({ length: 600 }, (_, index) => functionOf(`step${index}`)).join("");
    const github = await startGitHub(createBranch({ [PAY]: BASE }, { [PAY]: source }));
    const event = pullRequest(github);
    const { summary, report } = await runAction(event, covering(hitsIn(source)));
    expect(new Set(summary.match(/(?<=\(id&nbsp;)\w+/g))).toEqual(new Set(Object.values(idsOf(report))));
    expect(report.findings).toHaveLength(600);
    const [{ body }] = github.comments;
    expect(body).toMatch(new RegExp(`Left out to fit: \\d+ findings.*/actions/runs/${event.runId}\\)`));
    expect(Buffer.byteLength(body)).toBeLessThanOrEqual(65_000);
  });
});

describe("without the report that an earlier step should have written", () => {
  const job = (runner_name: string, conclusion: string) => ({
    status: "in_progress",
    runner_name,
    steps: [
      { name: `Test on ${runner_name}`, conclusion },
      { name: "testwarden", conclusion: null },
    ],
  });
  async function errorGiven(jobs: object[] | null) {
    const github = await openShop();
    github.jobs = jobs;
    const step = await runAction(pullRequest(github), {
      ...failing({ "coverage-file": "gone.info" }),
      env: { RUNNER_NAME: "own" },
    });
    expect(step.status).toBe(2);
    return titled(step, "report-missing")[0].message;
  }

  test("the step that failed is named, and no input is blamed", async () => {
    const message = await errorGiven([job("other", "failure"), job("own", "failure")]);
    expect(message).toMatch(/^An earlier step of this job failed: `Test on own`.*gone\.info/);
    expect(message).not.toContain("coverage-file");
  });

  test.each([
    ["the token may not ask", null],
    ["only another job failed", [job("other", "failure"), job("own", "success")]],
  ])("if %s, that cause comes first, as a possibility", async (_name, jobs) => {
    expect(await errorGiven(jobs)).toMatch(/If an earlier step of this job failed.*If none did.*`coverage-file`/);
  });
});
