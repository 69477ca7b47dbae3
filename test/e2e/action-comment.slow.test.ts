// The comment and the annotations that the built Action leaves on a pull request.
import { marked } from "marked";
import { expect, test } from "vitest";
import { runAction } from "../support/action.js";
import { pullRequest } from "../support/github-events.js";
import { CART, calls, covering, failing, hits, openShop, passing, titled } from "../support/shop.js";

test("a re-run edits our comment on page 2, and leaves alone a person's copy of it", async () => {
  const github = await openShop();
  const event = pullRequest(github);
  await runAction(event, failing());
  const [ours] = github.comments.splice(0);
  const copy = { ...github.addComment(ours.body, "reviewer") };
  for (let count = 0; count < 120; count++) github.addComment("Looks good", "reviewer");
  const { id } = github.addComment(ours.body, github.login);

  const step = await runAction(event, { ...passing(), env: { GITHUB_RUN_ATTEMPT: "2" } });
  expect(github.comments).toHaveLength(122);
  expect(github.comments[0]).toEqual(copy);
  expect(github.comments.at(-1).body).toContain("✅");
  expect(step.outputs["comment-id"]).toBe(String(id));
});

test("four jobs that publish at once lose nothing and end with one comment", async () => {
  const github = await openShop();
  const event = pullRequest(github);
  // All four read before any creates, and then again before any edits: the worst order there is.
  const waiting = { POST: [], PATCH: [] };
  github.intercept = async ({ route }, proceed) => {
    const queue = route.includes("/issues/") && waiting[route.split(" ")[0]];
    if (queue && queue.length < 4)
      await new Promise((release) => {
        if (queue.push(release) === 4) for (const waiter of queue) waiter();
        // One job may finish the edit for all, and then no fourth comes.
        else if (queue === waiting.PATCH) setTimeout(release, 1500);
      });
    return proceed();
  };
  const labels = ["linux", "macos", "node-20", "windows"];
  const steps = await Promise.all(
    labels.map((label) => runAction(event, label === "macos" ? failing({ label }) : passing({ label }))),
  );
  expect(steps.map(({ status }) => status)).toEqual([0, 1, 0, 0]);
  expect(waiting.POST).toHaveLength(4);
  expect(github.comments).toHaveLength(1);
  const [{ id, body }] = github.comments;
  expect([...body.matchAll(/^### \S+ `(.+?)`/gm)].map(([, label]) => label)).toEqual(labels);
  expect(body).toContain("1 of 4 reports failed");
  expect(steps.map(({ outputs }) => outputs["comment-id"])).toEqual(labels.map(() => String(id)));
  expect(github.checkRuns.map(({ name }) => name).sort()).toEqual(labels.map((label) => `testwarden (${label})`));
});

test("an older run that ends last does not overwrite the newer", async () => {
  const github = await openShop();
  const older = pullRequest(github);
  github.origin.commit({ "README.md": "Shop\n" });
  await runAction(pullRequest(github), passing());
  const [{ body }] = github.comments;
  expect((await runAction(older, failing())).status).toBe(1);
  expect(github.comments).toMatchObject([{ body }]);
});

test("under on-failure a pass writes no comment, but does update a red one", async () => {
  const github = await openShop();
  const inputs = { comment: "on-failure" };
  await runAction(pullRequest(github), passing(inputs));
  expect(github.comments).toEqual([]);
  await runAction(pullRequest(github), failing(inputs));
  expect(github.comments[0].body).toContain("❌");
  await runAction(pullRequest(github), passing(inputs));
  expect(github.comments).toHaveLength(1);
  expect(github.comments[0].body).not.toContain("❌");
});

test.skipIf(process.platform === "win32")("odd paths stay text in the comment and in the log", async () => {
  const paths = [
    "src/__init__.js",
    "src/a|b`c.js",
    "src/@acme/team.js",
    "src/x\n::add-mask::y ##[error]z.js",
    "src/<!-- testwarden:end --><img>.js",
  ];
  const github = await openShop({}, Object.fromEntries(paths.map((path) => [path, calls("run", 1)])));
  github.denied = ["checks"];
  const step = await runAction(pullRequest(github), { inputs: { "coverage-file": "none", cache: "false" } });
  const [{ body }] = github.comments;
  const html = marked.parse(body);
  const text = html.replace(/<[^>]*>/g, "").replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  for (const shown of ["src/__init__.js", "src/a|b`c.js", "src/@acme/team.js"]) expect(text).toContain(shown);
  expect(html.replace(/<code>.*?<\/code>/g, "")).not.toMatch(/@acme|<img/);
  expect(body.match(/<!-- testwarden:end -->/g)).toHaveLength(1);
  const annotated = step.commands.filter(({ file }) => file).map(({ file }) => file);
  expect(annotated).toEqual(expect.arrayContaining(paths));
  expect(step.commands.filter(({ title }) => !title)).toEqual([]);
});

test("five adjacent missed lines are one annotation and one link, and unchanged lines get none", async () => {
  const github = await openShop();
  await runAction(pullRequest(github), covering({ [CART]: hits(15, [2, 3, 11, 12, 13, 14, 15]) }));
  expect(github.checkRuns[0].annotations).toMatchObject([
    { start_line: 11, end_line: 15, annotation_level: "failure" },
  ]);
  expect(new Set(github.comments[0].body.match(/#L[\dL-]+/g))).toEqual(new Set(["#L11-L15"]));
});

test("of 40 missed ranges the log shows the nine most important, the verdict, and a count of the rest", async () => {
  const github = await openShop({}, { "src/bulk.js": calls("load", 400) });
  github.denied = ["checks"];
  const scattered = Array.from({ length: 39 }, (_, index) => 10 * (index + 1));
  const report = { "src/bulk.js": hits(400, scattered), [CART]: hits(15, [11, 12, 13]) };
  const step = await runAction(pullRequest(github), covering(report));
  const annotations = step.commands.filter(({ file }) => file);
  expect(annotations).toHaveLength(9);
  expect(step.commands.filter(({ command }) => command === "error").length).toBeLessThanOrEqual(10);
  expect(annotations[0]).toMatchObject({ command: "error", file: CART });
  expect(titled(step, "annotations-omitted")[0].message).toMatch(/^31 more .* job summary/);
});
