// The page and the badge in a real browser. Skipped without Chromium on PATH, unless REQUIRE_CHROMIUM is set.
import fc from "fast-check";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { renderBadge } from "../../../src/report/badge.js";
import { renderHtml } from "../../../src/report/html/render.js";
import { headlineOf } from "../../../src/report/wording/headline.js";
import { chromiumPath, launchChromium } from "../../support/chromium.mjs";
import { ALL_HOSTILE, hostileText } from "../../support/hostile.js";
import { cart, cartChange, result, resultSaying, samples } from "../../support/results.js";

function pageSaying(text: string): string {
  const source = `${text.replaceAll("\n", " ")}\n`.repeat(16);
  return renderHtml(resultSaying(text), [{ ...cartChange, path: text, before: source, after: source }]);
}

/** Runs in the page: the lowest contrast ratio, as WCAG defines it, of any text against what is behind it. */
function lowestContrast(): number {
  const luminance = (colour: string) => {
    const [r, g, b] = (colour.match(/[\d.]+/g) ?? []).map((channel) => {
      const share = Number(channel) / 255;
      return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
    });
    return 0.2126 * r + 0.7152 * g + 0.0722 * b;
  };
  const behind = (element: Element): string => {
    const colour = getComputedStyle(element).backgroundColor;
    return colour === "rgba(0, 0, 0, 0)" && element.parentElement ? behind(element.parentElement) : colour;
  };
  const ratios = [...document.body.querySelectorAll("*")].map((element) => {
    const pair = [getComputedStyle(element).color, behind(element)].map((colour) => luminance(colour) + 0.05);
    return Math.max(...pair) / Math.min(...pair);
  });
  return Math.min(...ratios);
}

describe.skipIf(!chromiumPath && !process.env.REQUIRE_CHROMIUM)("in Chromium", () => {
  const everything = renderHtml(samples.everything, [cartChange]);
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    browser = await launchChromium();
    page = await browser.newPage();
  });
  afterAll(() => browser?.close());

  test("each changed line says in words whether it ran", async () => {
    await page.setContent(everything);
    const marks = await page.locator(".diff tr[id] td:nth-child(2)").allInnerTexts();
    expect(marks.slice(2, 9)).toEqual(["", "✓ ran", "◐ partly", "✓ ran", "✗ never ran", "", "✓ ran"]);
  });

  test("unchanged stretches are folded to a count", async () => {
    const failing = result({ files: [{ ...cart, gaps: cart.gaps.slice(0, 2), untestedFunctions: [] }] });
    await page.setContent(renderHtml(failing, [{ ...cartChange, hunks: cartChange.hunks.slice(0, 1) }]));
    expect(await page.locator(".folded").innerText()).toContain("4 unchanged lines");
  });

  test("files that need something are open, and a range leads to its line", async () => {
    await page.setContent(everything);
    const open = await page.locator("details[open] > summary > code").allInnerTexts();
    expect(open).toEqual(["src/cart.ts", "src/gift-card.ts", "src/tax.ts"]);
    await page.getByRole("link", { name: "Lines 12-15" }).click();
    expect(await page.locator(":target").innerText()).toContain("export function refund");
  });

  test.each([
    ["light", "rgb(255, 255, 255)"],
    ["dark", "rgb(15, 19, 24)"],
  ] as const)("all text has a contrast of 4.5 to 1 in the %s scheme", async (colorScheme, background) => {
    await page.emulateMedia({ colorScheme });
    await page.setContent(everything);
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe(background);
    expect(await page.evaluate(lowestContrast)).toBeGreaterThanOrEqual(4.5);
  });

  test("long names and lines wrap on a phone", async () => {
    await page.setViewportSize({ width: 375, height: 700 });
    await page.setContent(pageSaying("x".repeat(300)));
    const widths = await page.evaluate(() => [...document.querySelectorAll("html, table")].map((e) => e.scrollWidth));
    expect(Math.max(...widths)).toBeLessThanOrEqual(375);
  });

  test("hostile names and source add no element or attribute", async () => {
    const texts = ["harmless", ALL_HOSTILE, ...fc.sample(hostileText, 40)];
    const [harmless, ...hostile] = await page.evaluate(
      (pages) =>
        pages.map((html) =>
          [...new DOMParser().parseFromString(html, "text/html").querySelectorAll(":not(code)")]
            .map((element) => [element.tagName, ...element.getAttributeNames()].join(" "))
            .join(),
        ),
      texts.map(pageSaying),
    );
    expect(new Set(hostile)).toEqual(new Set([harmless]));
  });

  test("hostile source reads as written, with reordering characters made visible", async () => {
    await page.setContent(pageSaying('</td><script>"&amp;"</script>\u202e'));
    const line = await page.locator(".missed td:last-child").first().innerText();
    expect(line).toBe('</td><script>"&amp;"</script>‹U+202E›');
  });

  test("the page's policy would stop a script that got in", async () => {
    await page.setContent(`${everything}<script>document.title = "ran"</script>`);
    expect(await page.title()).toBe(`backend: ${headlineOf(samples.everything)} · testwarden`);
  });

  test("the badge loads as an image, whatever its label", async () => {
    const badges = fc.sample(hostileText, 100).map((label) => renderBadge({ ...samples.passing, label }));
    const sources = badges.map((svg) => `data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}`);
    const blank = await browser.newPage();
    await blank.setContent(sources.map((source) => `<img src="${source}">`).join(""));
    const heights = await blank.evaluate(() => [...document.images].map((image) => image.naturalHeight));
    expect(heights).toEqual(badges.map(() => 20));
  });
});
