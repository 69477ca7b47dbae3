import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readBaselineFile, writeBaselineFile } from "../../../src/baseline/file.js";
import { fromMarks, measureOf, mergeMeasures } from "../../../src/baseline/line-marks.js";
import { A_TEST, checkAt, code, createSeedable, snapshotAt } from "../../support/baseline.js";
import { tempFolder } from "../../support/repo.js";

// Never regenerate this: later releases must read it as it is.
const SAMPLE = readFileSync(new URL("../../../fixtures/baseline/version-1.json", import.meta.url), "utf8");
const SAMPLE_SOURCES = { "api/a.js": `${code("a", 2)}\n${code("a", 0, 1)}`, "web/b.js": code("b", 3, 1) };
const SAMPLE_SUITES = { api: { only: /^api/ }, web: { only: /^web/, totalsOnly: true } };

function saved(content: string | Uint8Array) {
  const path = join(tempFolder(), "base.json");
  writeFileSync(path, content);
  return path;
}

describe("version 1", () => {
  test("the sample is read, and its hashes still match the texts that it measured", async () => {
    const { snapshot } = await readBaselineFile(saved(SAMPLE));
    const repo = createSeedable(SAMPLE_SOURCES);
    const suites = { api: { only: /^api/, flip: /hit\("a2/ }, web: null };
    const { result } = await checkAt(repo, repo.commit(), snapshot, suites);
    expect(result.project).toEqual({ covered: 4, total: 7, percent: 57.14, basePercent: 71.42 });
    expect(result.lostCoverage).toEqual([{ path: "api/a.js", lines: [2] }]);
  });

  test("it is what a run writes, beside the metrics: sources only, whatever their line ends", async () => {
    const crlf = { ...SAMPLE_SOURCES, "api/a.js": SAMPLE_SOURCES["api/a.js"].replaceAll("\n", "\r\n") };
    const repo = createSeedable({ ...crlf, "api/a.test.js": A_TEST + code("test", 1) });
    const { metrics, ...snapshot } = await snapshotAt(repo, SAMPLE_SUITES);
    expect(metrics).toBeDefined();
    expect(snapshot).toEqual(JSON.parse(SAMPLE.replace(/[0-9a-f]{40}/g, repo.git("rev-parse", "HEAD"))));
  });

  test("fields that a later release adds are ignored", async () => {
    const extended = SAMPLE.replaceAll('"hash"', '"later": 1, "hash"');
    expect((await readBaselineFile(saved(extended))).snapshot).toEqual(JSON.parse(SAMPLE));
  });
});

describe("reading", () => {
  test.each([
    ["a byte order mark", `\ufeff${SAMPLE}`],
    ["UTF-16", Buffer.from(`\ufeff${SAMPLE}`, "utf16le")],
  ])("%s makes no difference", async (_, content) => {
    expect(await readBaselineFile(saved(content))).toEqual({ snapshot: JSON.parse(SAMPLE), notices: [] });
  });

  test("a missing file gives one notice that says how to make it", async () => {
    expect(await readBaselineFile(join(tempFolder(), "base.json"))).toEqual({
      snapshot: null,
      notices: [{ id: "no-baseline", level: "info", message: expect.stringContaining("--save-baseline") }],
    });
  });

  test.each([
    ["an empty file", "", "cut off"],
    ["a cut-off file", SAMPLE.slice(0, 200), "cut off"],
    ["other JSON", "[1]", "not a testwarden snapshot"],
    ["another version", '{"version": 0}', "format version 0"],
    ["a commit that is text", SAMPLE.replace(/[0-9a-f]{40}/, "**main**"), "`commit`"],
    ["counts that contradict the lines", SAMPLE.replace("++.-", "+++-"), "`suites.0.files.0`"],
    ["more covered lines than lines", SAMPLE.replace('"covered": 3', '"covered": 5'), "`suites.1.files.0`"],
    ["a suite twice", SAMPLE.replace('"web"', '"api"'), "`suites`"],
  ])("%s counts as missing, with a warning", async (_, content, fault) => {
    expect(await readBaselineFile(saved(content))).toEqual({
      snapshot: null,
      notices: [{ id: "baseline-unreadable", level: "warning", message: expect.stringContaining(fault) }],
    });
  });

  test("a folder, and a file past the limit, are refused unread", async () => {
    const huge = saved("");
    truncateSync(huge, 129 * 2 ** 20);
    expect((await readBaselineFile(huge)).notices[0].message).toContain("larger than 128 MB");
    expect((await readBaselineFile(tempFolder())).notices[0].message).toContain("not a file");
  });
});

describe("writing", () => {
  test("creates the folder, replaces an earlier snapshot, and leaves nothing else", async () => {
    const folder = join(tempFolder(), "new");
    const path = join(folder, "base.json");
    await writeBaselineFile(path, { ...JSON.parse(SAMPLE), suites: [] });
    await writeBaselineFile(path, JSON.parse(SAMPLE));
    expect((await readBaselineFile(path)).snapshot).toEqual(JSON.parse(SAMPLE));
    expect(readdirSync(folder)).toEqual(["base.json"]);
  });

  test("a path that cannot be a file is an error", async () => {
    for (const path of [tempFolder(), join(saved(""), "base.json")])
      await expect(writeBaselineFile(path, JSON.parse(SAMPLE))).rejects.toMatchObject({ id: "baseline-unwritable" });
  });
});

describe("measures", () => {
  test("suites merge in any order, and a line that ran in one has run", () => {
    const measures = fc.array(fc.stringMatching(/^[-+.]{0,12}$/).map(fromMarks), { minLength: 1 });
    fc.assert(
      fc.property(measures, (all) => {
        const merged = mergeMeasures(all);
        expect(mergeMeasures(all.toReversed())).toEqual(merged);
        for (const [index, mark] of [...merged.lines].entries())
          expect(mark).toBe(["+", "-"].find((best) => all.some(({ lines }) => lines[index] === best)) ?? ".");
      }),
    );
  });

  test("lines beat totals, and of two totals the better stands", () => {
    const [low, high] = [1, 2].map((covered) => ({ covered, total: 3, lines: null }));
    expect(mergeMeasures([low, high, low])).toBe(high);
    expect(mergeMeasures([high, fromMarks("+--"), high]).lines).toBe("+--");
  });

  test("an absurd line number leaves only the totals", () => {
    const lines = () => ({ covered: [1, 2 ** 31], uncovered: [], partial: [] });
    const totals = { lines: { covered: 2, total: 2 } };
    expect(measureOf({ totals, lines })).toEqual({ covered: 2, total: 2, lines: null });
  });
});
