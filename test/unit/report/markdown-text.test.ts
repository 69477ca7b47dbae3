import fc from "fast-check";
import { marked } from "marked";
import { expect, test } from "vitest";
import { renderMarkdown, renderOverallHeadline } from "../../../src/report/markdown/render.js";
import { toMarkdown } from "../../../src/report/markdown/text.js";
import { code, fileAt, prose, say } from "../../../src/report/wording/phrase.js";
import { logSafe } from "../../../src/util/terminal.js";
import { hostileText } from "../../support/hostile.js";
import { links, resultSaying } from "../../support/results.js";

const NAMED_ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"' };

const toHtml = (markdown: string) => marked.parse(markdown, { async: false, breaks: true });

function textOf(html: string): string {
  return html
    .replace(/<[^>]*>/g, "")
    .replace(
      /&(?:#(\d+)|(amp|lt|gt|quot));/g,
      (_, number, name) => NAMED_ENTITIES[name] ?? String.fromCharCode(number),
    );
}

/** The elements of a page, less the two that our own escaping adds. */
function skeletonOf(html: string): string[] {
  const tags = html.replace(/href="https:\/\/github\.example\/shop\/blob\/9fceb02\/[^"]*"/g, "ours").match(/<[^>]*>/g);
  return (tags ?? []).filter((tag) => !/^<\/?(code|span)>$/.test(tag));
}

const comment = (text: string) => {
  const result = resultSaying(text);
  return `${renderOverallHeadline([result, result])}\n\n${renderMarkdown(result, { links })}`;
};

test("hostile text adds no element, link, row or cell to the comment, and takes none away", () => {
  const harmless = skeletonOf(toHtml(comment("harmless")));
  fc.assert(
    fc.property(hostileText, (text) => {
      expect(skeletonOf(toHtml(comment(text)))).toEqual(harmless);
    }),
    { numRuns: 400 },
  );
});

test("hostile text leaves no mention, reference, address or emoji code outside code, and no marker anywhere", () => {
  fc.assert(
    fc.property(hostileText, (text) => {
      const markdown = comment(text);
      const outsideCode = textOf(toHtml(markdown).replace(/<code>.*?<\/code>/gs, " "));
      expect(outsideCode).not.toMatch(/@\w|#\d|gh-\d|:\/\/|www\.|:\w+:/i);
      expect(markdown).not.toMatch(/<!--|-->/);
    }),
    { numRuns: 400 },
  );
});

test.each([
  ["a paragraph", (inline: string) => inline],
  ["a list item", (inline: string) => `- ${inline}`],
  ["a quotation", (inline: string) => `> ${inline}`],
  ["a table cell", (inline: string) => `| |\n|-|\n| ${inline} |`],
])("hostile text reads as written in %s, as a name, a link or plain words", (_, place) => {
  const squeezed = (text: string) => text.replace(/[\s\u200b]/g, "");
  fc.assert(
    fc.property(
      hostileText,
      fc.constantFrom(code, fileAt, (text: string) => say`${text}`),
      (text, form) => {
        const shown = textOf(toHtml(place(toMarkdown(form(text), links))));
        expect(squeezed(shown)).toBe(squeezed(logSafe(text)));
      },
    ),
    { numRuns: 1000 },
  );
});

test("ordinary names stay readable in the Markdown source", () => {
  expect(toMarkdown(prose("See `pkg/@scope/__init__.py` and `Cart#total`, at 80%."))).toBe(
    "See `pkg/@scope/__init__.py` and `Cart#total`, at 80%.",
  );
});

test("dollar signs open no formula", () => {
  expect(toMarkdown(say`$a and $b`)).toBe("<span>$</span>a and <span>$</span>b");
});

test("a mention split over two values is still defused", () => {
  expect(toMarkdown(say`${"@"}${"team"}`)).toBe("@&#8203;team");
});

test("an absurdly long name is cut", () => {
  expect(toMarkdown(code("a".repeat(100_000)))).toBe(`<code>${"a".repeat(999)}…</code>`);
});
