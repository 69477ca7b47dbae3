// The pages that the built command line writes, in a real browser. Skipped without Chromium, unless REQUIRE_CHROMIUM is set.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { renderInsightsPage } from "../../src/report/insights.js";
import { renderTrendPages } from "../../src/report/site/trends.js";
import { chromiumPath, launchChromium } from "../support/chromium.mjs";
import { runCli } from "../support/process.js";
import { createRepo, lcov, Repo, tempFolder } from "../support/repo.js";

const python = (name: string, value: string) => `def ${name}(x):\n    return ${value}\n\n\n`;
const FILLER = Array.from({ length: 5 }, (_, index) => python(`filler${index}`, `x + ${index}`)).join("");
const RATES = python("rate", "x * 2") + FILLER;
const TEST = "def test_rate():\n    assert rate(1) == 2\n";

/** Every `def` ran, as in Python, and every body but those on the lines in `missed`. */
function hitsIn(source: string, ...missed: number[]) {
  const lines = source.split("\n").flatMap((text, index) => (text === "" ? [] : index + 1));
  return Object.fromEntries(lines.map((line) => [line, missed.includes(line) ? 0 : 1]));
}

/** The change skips a test, which costs two files a line each, and adds a private function that nothing calls. */
async function writeReport() {
  const [tax, fee] = [FILLER + python("tax", "x / 5"), python("fee", "x")];
  const sources = { "shop/rates.py": RATES, "shop/tax.py": tax, "shop/fee.py": fee };
  const repo = createRepo({
    ...sources,
    "tests/test_rates.py": TEST,
    ".gitignore": "lcov.info\nbase.json\nout.html\n",
  });
  repo.write({
    "lcov.info": lcov(Object.fromEntries(Object.entries(sources).map(([path, text]) => [path, hitsIn(text)]))),
  });
  await runCli(repo.root, ["--base", "main", "--save-baseline", "base.json"]);
  const [grown, newFee] = [RATES + python("_discount", "x - 1"), python("fee", "x + 1")];
  repo.git("switch", "--quiet", "--create", "feature");
  repo.commit({
    "shop/rates.py": grown,
    "shop/fee.py": newFee,
    "tests/test_rates.py": `import pytest\n@pytest.mark.skip\n${TEST}`,
  });
  const report = {
    "shop/rates.py": hitsIn(grown, 2, 26),
    "shop/tax.py": hitsIn(tax, 22),
    "shop/fee.py": hitsIn(newFee),
  };
  await runCli(repo.write({ "lcov.info": lcov(report) }).root, [
    "--base",
    "main",
    "--baseline",
    "base.json",
    "--html-file",
    "out.html",
  ]);
  return repo.read("out.html");
}

const urlOf = (...parts: string[]) => pathToFileURL(join(...parts)).href;

describe.skipIf(!chromiumPath && !process.env.REQUIRE_CHROMIUM)("in Chromium", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  const onPhone = () =>
    browser.newPage({ viewport: { width: 360, height: 700 }, hasTouch: true, javaScriptEnabled: false });
  const target = (page: Page) => page.locator(":target").innerText();
  let report: Promise<string> | undefined;
  async function openReport(page: Page) {
    report ??= writeReport();
    await page.goto(urlOf(new Repo(tempFolder()).write({ "out.html": await report }).root, "out.html"));
    return page;
  }
  const sectionOf = (page: Page, path: string) => page.locator(`details:has(> summary > code:text-is("${path}"))`);

  test("a link to a line that lost coverage leads to that line, in a changed file or not, and its function is named", async () => {
    const page = await openReport(await browser.newPage());
    for (const [name, source] of [
      ["line 2", "return x * 2"],
      ["line 22", "return x / 5"],
    ]) {
      await page.getByRole("link", { name, exact: true }).click();
      expect(await target(page)).toMatch(/no longer runs/);
      expect(await target(page)).toContain(source);
    }
    expect(await sectionOf(page, "shop/tax.py").innerText()).toContain("Line 22 in tax ran before this change");
  });

  test("a finding in a test file leads to that test's diff, and the evidence does not call the test unchanged", async () => {
    const page = await openReport(await browser.newPage());
    await page.getByRole("link", { name: "tests/test_rates.py:2" }).first().click();
    expect(await target(page)).toMatch(/\+\s+@pytest\.mark\.skip/);
    const evidence = await sectionOf(page, "shop/rates.py").locator(".evidence").textContent();
    expect(evidence).toContain("tests/test_rates.py: edited without adding or tightening a test");
  });

  test("the first line of a function that never ran does not show as run", async () => {
    const page = await openReport(await browser.newPage());
    expect(await page.locator("tr", { hasText: "def _discount" }).innerText()).toContain("○ never called");
  });

  test("a link to a folded file opens it", async () => {
    const page = await openReport(await browser.newPage());
    const table = sectionOf(page, "shop/fee.py").locator("table");
    expect(await table.isVisible()).toBe(false);
    await page.locator(".index").getByRole("link", { name: "shop/fee.py" }).click();
    expect(await table.isVisible()).toBe(true);
  });

  test("on a phone the source gets three quarters of the width, and a legend explains the shapes", async () => {
    const page = await openReport(await onPhone());
    const { width } = await sectionOf(page, "shop/rates.py").locator(".missed td:last-child").boundingBox();
    expect(width).toBeGreaterThan(0.75 * 360);
    expect(await page.locator(".legend").innerText()).toContain("✗ never ran");
  });

  async function openTrends(page: Page, values: number[]) {
    const entries = values.map((value, index) => ({
      commit: String(index + 1).padEnd(40, "a"),
      time: Date.UTC(2026, 0, index + 1) / 1000,
      metrics: [{ name: "line-coverage", value, unit: "percent" }],
    }));
    const site = new Repo(tempFolder()).write(
      Object.fromEntries(renderTrendPages([{ branch: "main", label: "", entries }])),
    );
    await page.goto(urlOf(site.root, "index.html"));
    return page;
  }

  test("a chart has a scale and a signed change", async () => {
    const page = await openTrends(await browser.newPage(), [96.46, 97, 89.85]);
    expect(await page.locator(".change").innerText()).toBe("-6.61 points, from 96.46%");
    expect(await page.locator(".scale span").allInnerTexts()).toEqual(["97%", "89.85%"]);
  });

  test.each([
    ["touch", (page: Page) => page.getByText("Values by commit").tap()],
    ["keyboard", (page: Page) => page.getByText("Values by commit").press("Enter")],
  ])("its table opens by %s, without script, and fits a phone", async (_name, open) => {
    const page = await openTrends(await onPhone(), [96.46, 89.85]);
    await open(page);
    expect(await page.locator("tbody tr").allInnerTexts()).toEqual([
      "2aaaaaa\t2026-01-02\t89.85%\t-6.61 points",
      "1aaaaaa\t2026-01-01\t96.46%\t",
    ]);
    const { x, width } = await page.locator("table").boundingBox();
    expect(x + width).toBeLessThan(360);
  });

  test("a long history's table leads to all its rows", async () => {
    const page = await openTrends(
      await browser.newPage(),
      Array.from({ length: 80 }, (_, index) => index),
    );
    await page.getByText("Values by commit").click();
    await page.getByRole("link", { name: "All 80 commits" }).click();
    await page.waitForURL(/trends\.html/);
    expect(await page.locator("tbody tr").count()).toBe(80);
  });

  test("the site says how its files are ordered, and a source page links its missed lines", async () => {
    const remote = new Repo(tempFolder());
    remote.git("init", "--quiet", "--initial-branch", "unused");
    const repo = createRepo({ "shop/rates.py": RATES, ".gitignore": "lcov.info\n" });
    repo
      .write({ "lcov.info": lcov({ "shop/rates.py": hitsIn(RATES, 2, 21, 22) }) })
      .git("remote", "add", "origin", remote.root);
    await runCli(repo.root, ["--base", "main", "--history-branch", "stats"]);
    remote.git("switch", "--quiet", "stats");
    const page = await browser.newPage();
    await page.goto(urlOf(remote.root, "index.html"));
    for (const name of ["Files by missed lines", "rates.py", "21-22"]) await page.getByRole("link", { name }).click();
    expect(await page.locator(".ranges").innerText()).toBe("Missed lines: 2, 21-22");
    expect(await target(page)).toContain("def filler4");
  });

  test("the page of insights cuts no list", async () => {
    const ids = Array.from({ length: 2100 }, (_, index) => `test ${index}`);
    const soleTests = [
      { path: "a.py", test: "test 0", lines: Array.from({ length: 30 }, (_, index) => 2 * index + 1) },
    ];
    const contained = ids.map((id) => ({ test: id, within: "all" }));
    const nothing = { tests: [], hot: [], similar: [], uncalled: [], notices: [] };
    const page = await browser.newPage();
    await page.setContent(renderInsightsPage({ ...nothing, soleTests, sameLines: [ids.slice(0, 9)], contained }));
    const text = await page.locator("body").textContent();
    for (const last of ["57 and 59, by test 0", "test 7 and test 8", "test 2099, within all"])
      expect(text).toContain(last);
  });
});
