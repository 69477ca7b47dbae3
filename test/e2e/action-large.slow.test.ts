// The built Action on a change that is too large for every channel.
import { expect, test } from "vitest";
import { runAction } from "../support/action.js";
import { pullRequest } from "../support/github-events.js";
import { CART, calls, covering, hits, openShop } from "../support/shop.js";

test("all of 3,001 changed files are judged, and every channel keeps to its limit", async () => {
  const folder = `src/${"deeply/nested/".repeat(6)}`;
  const paths = Array.from({ length: 3000 }, (_, index) => `${folder}module${index}.js`);
  const github = await openShop({}, Object.fromEntries(paths.map((path, index) => [path, calls(`run${index}`, 2)])));
  const report = { [CART]: hits(15), ...Object.fromEntries(paths.map((path) => [path, hits(2, [2])])) };
  const step = await runAction(pullRequest(github), covering(report));
  expect([step.status, step.report.files.length]).toEqual([1, 3001]);
  expect(step.report.patch).toMatchObject({ covered: 3005, total: 6005 });

  const [{ body }] = github.comments;
  const [{ output, annotations }] = github.checkRuns;
  expect(body).toMatch(/^<!-- testwarden:comment testwarden -->/);
  for (const [text, limit] of [
    [body, 65_000],
    [output.summary, 65_535],
    [step.summary, 2 ** 20],
  ]) {
    expect(Buffer.byteLength(text)).toBeLessThanOrEqual(limit);
    expect(text).toContain("3,000 changed lines never ran");
    expect(text).toMatch(/Left out to fit: [\d,]+ /);
    expect(text.match(/<details/g)?.length).toBe(text.match(/<\/details>/g)?.length);
  }
  expect(new Set(annotations.map(({ path }) => path)).size).toBe(500);
  expect(output.summary).toContain("2,500 least important annotations");
});
