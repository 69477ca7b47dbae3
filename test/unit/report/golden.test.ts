// After a change of wording or layout, `npm run golden` rewrites the files and `npm run preview` draws them.
import { expect, test } from "vitest";
import { annotationsOf } from "../../../src/report/annotations.js";
import { renderBadge } from "../../../src/report/badge.js";
import { renderHtml } from "../../../src/report/html/render.js";
import { renderMarkdown, renderOutdatedNote, renderOverallHeadline } from "../../../src/report/markdown/render.js";
import { renderTerminal } from "../../../src/report/terminal.js";
import { cartChange, links, samples } from "../../support/results.js";

const terminal = {
  colour: false,
  sourceOf: (path: string) => (path === cartChange.path ? cartChange.after : null),
  displayPath: (path: string) => path,
};

test.each(Object.entries(samples))("the %s comment is as recorded", async (name, result) => {
  const comment = renderMarkdown(result, { links, maxBytes: 16_000, fullReportUrl: "https://github.example/run" });
  await expect(comment).toMatchFileSnapshot(`golden/${name}.md`);
});

test("a comment of several sections is as recorded", async () => {
  const api = { ...samples.failing, label: "api" };
  const web = { ...samples.passing, label: "web", outdated: true };
  const [first, second] = [api, web].map((result) => renderMarkdown(result, { links }));
  const comment = [`${renderOverallHeadline([api, web])}\n`, first, `${renderOutdatedNote(web.head)}\n`, second];
  await expect(comment.join("\n")).toMatchFileSnapshot("golden/sections.md");
});

test.each(["passing", "failing", "no-coverage", "everything"])("the %s terminal view is as recorded", async (name) => {
  await expect(`${renderTerminal(samples[name], terminal)}\n`).toMatchFileSnapshot(`golden/${name}.txt`);
});

test("the annotations are as recorded", async () => {
  const lines = annotationsOf(samples.everything).map(
    ({ level, path, start, end, title, message }) => `${level} ${path}:${start}-${end} [${title}] ${message}\n`,
  );
  await expect(lines.join("")).toMatchFileSnapshot("golden/annotations.txt");
});

test("the page is as recorded", async () => {
  await expect(renderHtml(samples.everything, [cartChange])).toMatchFileSnapshot("golden/page.html");
});

test("the badge is as recorded", async () => {
  await expect(renderBadge(samples.passing)).toMatchFileSnapshot("golden/badge.svg");
});
