import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readSections } from "../../../src/github/sections.js";
import { pullRequest } from "../../support/github-events.js";
import { refuse } from "../../support/github-routes.js";
import { CART, calls, covering, failing, hits, openShop, passing, runInProcess, titled } from "../../support/shop.js";

const CREATE_COMMENT = "POST /repos/{owner}/{repo}/issues/{issue_number}/comments";
const labelsIn = ({ body }) => readSections(body).map(({ label }) => label);

/** Answers the first request to each of the routes with `reply`; if it `lands`, after carrying it out. */
function failOnce(github, routes: RegExp, reply, lands = false) {
  const failed = new Set();
  github.intercept = ({ route }, proceed) => {
    if (!routes.test(route) || failed.has(route)) return proceed();
    failed.add(route);
    if (lands) proceed();
    return reply;
  };
}

describe("the comment", () => {
  test("a re-run that finds the same writes nothing, and a lone step waits for nobody", async () => {
    const github = await openShop();
    const event = pullRequest(github);
    const step = failing({ "check-run": "false" });
    expect((await runInProcess(event, step)).pauses).toEqual([]);
    const again = await runInProcess({ ...event, runId: event.runId + 50 }, step);
    expect(github.writes).toHaveLength(1);
    expect(again.outputs["comment-id"]).toBe(String(github.comments[0].id));
  });

  test("a section from an older commit is marked until its step reports again", async () => {
    const github = await openShop();
    await runInProcess(pullRequest(github), failing({ label: "api" }));
    const older = github.origin.git("rev-parse", "--short=7", "HEAD");
    github.origin.commit({ "README.md": "Shop\n" });
    const event = pullRequest(github);
    await runInProcess(event, passing({ label: "web" }));
    expect(github.comments[0].body).toContain(`older commit, \`${older}\``);
    await runInProcess(event, passing({ label: "api" }));
    expect(github.comments[0].body).not.toMatch(/older commit|❌/);
  });

  test("a later run for a replaced commit does not overwrite the current one", async () => {
    const github = await openShop();
    const older = pullRequest(github);
    github.origin.commit({ "README.md": "Shop\n" });
    await runInProcess(pullRequest(github), passing());
    await runInProcess({ ...older, runId: github.nextId() }, failing());
    expect(github.comments[0].body).not.toContain("❌");
  });

  test("a section that a rival's write lost is put back", async () => {
    const github = await openShop();
    const event = pullRequest(github);
    await runInProcess(event, passing({ label: "web" }));
    const rivals = [github.comments[0].body];
    const overwrite = () => {
      github.comments[0].body = rivals.pop() ?? github.comments[0].body;
    };
    const step = await runInProcess(event, failing({ label: "api" }), overwrite);
    expect(labelsIn(github.comments[0])).toEqual(["api", "web"]);
    expect(step.pauses).toHaveLength(2);
  });

  test("a writer that never gets through gives up with a warning", async () => {
    const github = await openShop();
    const step = await runInProcess(pullRequest(github), passing({ label: "api" }), () => github.comments.pop());
    expect([step.status, titled(step, "publish-failed").length]).toEqual([0, 1]);
  });

  test("duplicates fold into the oldest, even if one vanishes meanwhile", async () => {
    const github = await openShop();
    const event = pullRequest(github);
    const apart = [];
    for (const label of ["a", "b", "c"]) {
      await runInProcess(event, passing({ label }));
      apart.push(github.comments.pop());
    }
    github.comments.push(...apart);
    failOnce(github, /^DELETE/, refuse(404, "Not Found"), true);
    await runInProcess(event, passing({ label: "d" }));
    expect(github.comments.map(({ id }) => id)).toEqual([apart[0].id]);
    expect(labelsIn(github.comments[0])).toEqual(["a", "b", "c", "d"]);
  });

  test("a step that cannot write a report file takes back its green section", async () => {
    const github = await openShop();
    await runInProcess(pullRequest(github), passing());
    expect((await runInProcess(pullRequest(github), passing({ "html-file": "src" }))).status).toBe(2);
    expect(github.comments[0].body).not.toContain("✅");
  });

  test("a step that can no longer judge takes back its green section", async () => {
    const github = await openShop();
    await runInProcess(pullRequest(github), passing({ label: "api" }));
    const step = await runInProcess(pullRequest(github), passing({ label: "api", "coverage-file": "gone.info" }));
    expect(step.status).toBe(2);
    expect(github.comments[0].body).toMatch(/❌ `api`: This change could not be judged[\s\S]*gone\.info/);
    expect(github.comments[0].body).not.toContain("✅");
  });

  test("two steps of one run with one label are warned", async () => {
    const event = pullRequest(await openShop());
    expect(titled(await runInProcess(event, failing()), "label-shared")).toHaveLength(0);
    expect(titled(await runInProcess(event, passing()), "label-shared")).toHaveLength(1);
  });

  test("each marker keeps its own comment, and `never` keeps none", async () => {
    const github = await openShop();
    const event = pullRequest(github);
    await runInProcess(event, failing({ comment: "never" }));
    expect(github.comments).toEqual([]);
    for (const marker of ["<!-- unit -->", "<!-- unit --> 2", "<!-- unit -->"])
      await runInProcess(event, failing({ "comment-marker": marker }));
    expect(github.comments).toHaveLength(2);
  });

  test("with a person's token, that person's quotation of the comment is left alone", async () => {
    const github = await openShop();
    github.login = "maintainer";
    await runInProcess(pullRequest(github), failing());
    const quotation = { ...github.addComment(github.comments[0].body.replace(/^/gm, "> "), "maintainer") };
    await runInProcess(pullRequest(github), passing());
    expect(github.comments).toMatchObject([{ body: expect.stringContaining("✅") }, quotation]);
  });

  test("when GitHub will not say who we are, the job's own comment is still found", async () => {
    const github = await openShop();
    await runInProcess(pullRequest(github), failing());
    failOnce(github, /graphql/, refuse(403, "Forbidden"));
    await runInProcess(pullRequest(github), passing());
    expect(github.comments).toMatchObject([{ body: expect.stringContaining("✅") }]);
  });
});

describe("a failing GitHub", () => {
  const everyOther = Array.from({ length: 120 }, (_, index) => 2 * index + 1);

  test.each([true, false])("writes that answer 502 (landed: %s) end up there exactly once", async (lands) => {
    const github = await openShop({}, { "src/bulk.js": calls("load", 240) });
    failOnce(github, /^(POST|PATCH) \/repos/, refuse(502, "Bad Gateway"), lands);
    const step = await runInProcess(
      pullRequest(github),
      covering({ [CART]: hits(15), "src/bulk.js": hits(240, everyOther) }),
    );
    expect(step.pauses).toEqual([1000, 1000, 1000]);
    expect([github.comments.length, github.checkRuns.length]).toEqual([1, 1]);
    expect(github.checkRuns[0].annotations.map((note) => note.start_line).sort((a, b) => a - b)).toEqual(everyOther);
  });

  test.each([
    ["retry-after", { ...refuse(429, "Too many"), headers: { "retry-after": "7" } }, 7000],
    ["a limit that names no time", refuse(403, "You have exceeded a secondary rate limit"), 60_000],
    [
      "a reset that is due",
      { ...refuse(403, "Spent"), headers: { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "1" } },
      1000,
    ],
  ])("%s is waited out", async (_name, reply, wait) => {
    const github = await openShop();
    failOnce(github, /^POST .*comments/, reply);
    const step = await runInProcess(pullRequest(github), passing());
    expect([step.pauses, step.commands, github.comments.length]).toEqual([[wait], [], 1]);
  });

  test("a limit that outlasts our patience is a warning, and no missing permission", async () => {
    const github = await openShop();
    const reset = String(Math.round(Date.now() / 1000) + 3000);
    const headers = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": reset };
    github.intercept = () => ({ ...refuse(403, "API rate limit exceeded"), headers });
    const step = await runInProcess(pullRequest(github), passing());
    expect([step.status, step.pauses]).toEqual([0, []]);
    expect(step.commands.map(({ title }) => title)).toEqual([
      "testwarden: publish-failed",
      "testwarden: publish-failed",
    ]);
  });

  test.each([503, 429])(
    "an outage of %i costs at most 90 seconds of waiting, and the verdict stands",
    async (status) => {
      const github = await openShop();
      github.intercept = () => refuse(status, "Unavailable");
      const step = await runInProcess(pullRequest(github), failing());
      expect(step).toMatchObject({ status: 1, outputs: { verdict: "fail", "comment-id": "" } });
      expect(step.pauses.length).toBeGreaterThan(0);
      expect(step.pauses.reduce((sum, pause) => sum + pause)).toBeLessThanOrEqual(90_000);
      expect(step.commands).toContainEqual(expect.objectContaining({ file: CART }));
      expect(step.summary).toContain("could not be published");
    },
  );

  test("only the permission that is missing is named", async () => {
    const github = await openShop();
    github.denied = ["pull-requests"];
    const step = await runInProcess(pullRequest(github), failing());
    const [{ message }] = titled(step, "read-only-token");
    expect([message.includes("pull-requests: write"), message.includes("checks")]).toEqual([true, false]);
    expect(github.writes.filter(({ route }) => route === CREATE_COMMENT)).toHaveLength(1);
    expect(step.commands.filter(({ file }) => file)).toEqual([]);
  });

  test("with no token at all, nothing is asked and the verdict stands", async () => {
    const github = await openShop();
    const step = await runInProcess(pullRequest(github), failing({ "github-token": "" }));
    expect([step.status, titled(step, "read-only-token").length, github.requests]).toEqual([1, 1, []]);
  });

  test("a job summary that cannot be written is a warning", async () => {
    const env = { GITHUB_STEP_SUMMARY: "absent/summary.md" };
    const step = await runInProcess(pullRequest(await openShop()), { ...passing(), env });
    expect([step.status, titled(step, "publish-failed").length]).toEqual([0, 1]);
  });
});

test("the summary and the outputs are written before anything is posted", async () => {
  const github = await openShop();
  const written: string[] = [];
  github.intercept = ({ route }, proceed) => {
    if (route === CREATE_COMMENT)
      written.push(...["GITHUB_STEP_SUMMARY", "GITHUB_OUTPUT"].map((name) => readFileSync(process.env[name], "utf8")));
    return proceed();
  };
  await runInProcess(pullRequest(github), failing());
  expect(written).toEqual([expect.stringContaining("5 changed lines never ran"), expect.stringContaining("verdict<<")]);
});

test("a `deployment_status` event, whose `workflow_run` is null, is judged", async () => {
  const event = { ...pullRequest(await openShop()), name: "deployment_status", payload: { workflow_run: null } };
  expect((await runInProcess(event, passing({ base: "main" }))).outputs.verdict).toBe("pass");
});
