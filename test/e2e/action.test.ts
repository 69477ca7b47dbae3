// The built Action as a runner starts it: its verdict, and the change that it judges.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { pipeline } from "node:stream";
import { describe, expect, onTestFinished, test } from "vitest";
import { checkOut, runAction } from "../support/action.js";
import { pullRequest } from "../support/github-events.js";
import { TOKEN } from "../support/github-stand-in.js";
import { tempFolder } from "../support/repo.js";
import { CART, calls, commitOn, covering, failing, hits, openShop, passing, pathsOf, titled } from "../support/shop.js";

describe("the verdict", () => {
  test("a covered change passes, with outputs, a summary, a comment and a check run on the head", async () => {
    const github = await openShop();
    const step = await runAction(pullRequest(github), passing());
    expect(step).toMatchObject({ status: 0, stderr: "", commands: [] });
    expect(step.outputs).toEqual({
      verdict: "pass",
      passed: "true",
      "patch-coverage": "100",
      "project-coverage": "100",
      "baseline-coverage": "",
      "coverage-decreased": "false",
      "comment-id": String(github.comments[0].id),
      "report-file": expect.stringMatching(/report\.json$/),
    });
    expect(step.summary).toContain("✅");
    expect(github.checkRuns).toMatchObject([
      { name: "testwarden", conclusion: "success", head_sha: github.origin.git("rev-parse", "feature") },
    ]);
    expect(step.checkout.git("status", "--porcelain")).toBe("?? lcov.info");
  });

  test("an uncovered change fails the step", async () => {
    const github = await openShop();
    const step = await runAction(pullRequest(github), failing());
    expect(step).toMatchObject({ status: 1, outputs: { verdict: "fail", passed: "false", "patch-coverage": "0" } });
    expect(github.checkRuns).toMatchObject([{ conclusion: "failure" }]);
    expect(step.stdout).toContain(`${CART}:11`);
  });

  test("a missing report ends with its cause, no stack trace and nothing green", async () => {
    const github = await openShop();
    const step = await runAction(pullRequest(github), passing({ "coverage-file": "gone.info" }));
    expect(step).toMatchObject({ status: 2, stderr: "" });
    expect(step.outputs).toEqual({ passed: "false" });
    expect(step.commands).toMatchObject([{ command: "error", message: expect.stringContaining("gone.info") }]);
    expect(step.stdout).not.toMatch(/^\s+at /m);
    expect(step.summary).toContain("gone.info");
    expect(github.writes).toEqual([]);
  });

  test("a workflow written for Test-Guard runs as it is", async () => {
    const github = await openShop({}, { "bench/run.js": calls("time", 3), "tools/gen.js": calls("emit", 3) });
    const inputs = {
      "coverage-threshold": "80",
      "test-patterns": '{\n  "js": {"src_pattern": "**/*.js", "test_template": "checks/{name}.js"}\n}',
      "exclude-patterns": "*.json,*.md,tools/**",
      "extra-exclude-patterns": "bench/**",
      "ai-enabled": "true",
      "ai-model": "gpt-4.1-mini",
      "ai-api-key": "",
      "ai-temperature": "0.1",
      "ai-confidence-threshold": "0.7",
    };
    const step = await runAction(pullRequest(github), passing(inputs));
    expect([step.status, pathsOf(step)]).toEqual([0, [CART]]);
    expect(step.report.notices).toContainEqual(expect.objectContaining({ id: "input-ignored" }));
  });
});

describe("the diff", () => {
  test("when the base adds ten lines above, the merge is judged and the head's lines are shown", async () => {
    const github = await openShop();
    const stale = github.origin.git("rev-parse", "main");
    commitOn(github, "main", { [CART]: calls("tax", 10) + calls("add", 10), "src/tax.js": calls("rate", 2) });
    const event = pullRequest(github);
    event.payload.pull_request.base.sha = stale;
    const step = await runAction(event, covering({ [CART]: hits(25, [1, 22, 23]) }));
    expect(step.report).toMatchObject({ head: event.sha, files: [{ path: CART, lines: { uncovered: [22, 23] } }] });
    expect(github.checkRuns[0].annotations).toMatchObject([{ path: CART, start_line: 12, end_line: 13 }]);
    expect(github.comments[0].body).toContain(`/blob/${event.payload.pull_request.head.sha}/${CART}#L12-L13`);
  });

  test("a report that names lines past the end of the file is called stale", async () => {
    const github = await openShop();
    await runAction(pullRequest(github), covering({ [CART]: hits(40) }));
    expect(github.comments[0].body).toMatch(/stale|another commit/);
  });

  test("a pull request on a stacked branch is compared with that branch", async () => {
    const github = await openShop();
    github.origin.git("switch", "--quiet", "--create", "upper");
    github.origin.commit({ "src/tax.js": calls("rate", 2) });
    const event = pullRequest(github, { head: "upper", base: "feature" });
    const step = await runAction(event, covering({ [CART]: hits(15, [11, 12]), "src/tax.js": hits(2) }));
    expect([step.status, pathsOf(step)]).toEqual([0, ["src/tax.js"]]);
    expect(step.report.base).toBe(github.origin.git("rev-parse", "feature"));
  });

  test("a private checkout of depth 1 that kept no credentials gets its base with the token, unseen", async () => {
    const github = await openShop();
    const event = pullRequest(github);
    const checkout = checkOut(event);
    checkout.git("remote", "set-url", "origin", `${github.url}/acme/shop`);
    const trace = `${tempFolder()}/trace`;
    const step = await runAction(event, { ...failing(), checkout, env: { GIT_TRACE: trace } });
    expect([step.status, pathsOf(step)]).toEqual([1, [CART]]);
    const commandLines = readFileSync(trace, "utf8");
    expect(commandLines).toContain("git fetch");
    const traces = JSON.stringify([step, commandLines, checkout.read(".git/config"), github.comments]);
    expect(traces).not.toContain(TOKEN);
    expect(traces).not.toContain(Buffer.from(`x-access-token:${TOKEN}`).toString("base64"));
  });

  test("a base that cannot be fetched fails with the fix, and is never an empty diff", async () => {
    const github = await openShop();
    const event = pullRequest(github);
    const checkout = checkOut(event);
    checkout.git("remote", "set-url", "origin", `${github.url}/acme/shop`);
    const step = await runAction(event, { ...passing({ "github-token": "expired" }), checkout });
    expect(step.status).toBe(2);
    expect(titled(step, "base-unavailable")[0].message).toContain("fetch-depth: 0");
  });

  test("a full clone that lacks the base stays full", async () => {
    const github = await openShop();
    const checkout = checkOut(pullRequest(github), { commit: github.origin.git("rev-parse", "feature"), depth: 0 });
    const gained = commitOn(github, "main", { "src/tax.js": calls("rate", 2) });
    const step = await runAction(pullRequest(github), { ...failing(), checkout });
    expect([step.status, pathsOf(step)]).toEqual([1, [CART]]);
    expect(checkout.git("cat-file", "-t", gained)).toBe("commit");
    expect(checkout.git("rev-parse", "--is-shallow-repository")).toBe("false");
  });

  test("spaces, accents, a missing final newline and git's prefix settings change nothing", async () => {
    const path = "src/café crème/pa nier.js";
    const github = await openShop({ [path]: "add(0);" }, { [path]: "add(0);\nadd(1);" });
    const event = pullRequest(github);
    const checkout = checkOut(event);
    for (const setting of ["diff.noprefix", "diff.mnemonicPrefix", "core.quotePath"])
      checkout.git("config", setting, "true");
    checkout.git("config", "color.ui", "always");
    await runAction(event, { ...covering({ [CART]: hits(15), [path]: hits(2, [1, 2]) }), checkout });
    expect(github.checkRuns[0].annotations).toMatchObject([{ path, start_line: 2, end_line: 2 }]);
    expect(github.comments[0].body).toContain("/src/caf%C3%A9%20cr%C3%A8me/pa%20nier.js#L2");
  });
});

describe("the runner's surroundings", () => {
  test("a checkout that belongs to another user, as in a container job, is judged", async () => {
    const github = await openShop();
    const event = pullRequest(github);
    const checkout = checkOut(event);
    checkout.git("remote", "set-url", "origin", `${github.url}/acme/shop`);
    const step = await runAction(event, { ...failing(), checkout, env: { GIT_TEST_ASSUME_DIFFERENT_OWNER: "1" } });
    expect([step.status, step.outputs.verdict]).toEqual([1, "fail"]);
  });

  test("the API is reached through the runner's proxy", async () => {
    const github = await openShop();
    const { port } = new URL(github.url);
    const tunnels = new Set<string>();
    const proxy = createServer().on("connect", (request, client) => {
      tunnels.add(request.url);
      const server = connect(Number(port), "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
      pipeline(client, server, client, () => {});
    });
    await once(proxy.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void proxy.close());
    // The client sends nothing for 127.0.0.1 or plain `localhost` to a proxy.
    const env = {
      GITHUB_API_URL: `http://github.localhost:${port}/api/v3`,
      http_proxy: `http://127.0.0.1:${proxy.address().port}`,
    };
    await runAction(pullRequest(github), { ...passing(), env });
    expect([...tunnels]).toEqual([`github.localhost:${port}`]);
    expect(github.comments).toHaveLength(1);
  });
});
