import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { latestSections, markerLine, readSections, roomFor, writeComment } from "../../../src/github/sections.js";

const [OLD, NEW] = ["1".repeat(40), "2".repeat(40)];
const VERSION_1 = readFileSync(new URL("../../../fixtures/comment/version-1.md", import.meta.url), "utf8");
const layout = { marker: "testwarden", head: NEW, runUrl: (run) => `https://github.com/acme/shop/actions/runs/${run}` };

const section = (fields = {}) => ({
  ...{ version: 1, label: null, verdict: "pass", passed: true, commit: NEW, run: 1, attempt: 1, time: 1 },
  text: "### Heading\n\nBody",
  ...fields,
});

test.each([
  ["as posted", VERSION_1],
  ["after an edit in the browser", VERSION_1.replaceAll("\n", "\r\n")],
])("a version 1 comment is read %s", (_name, body) => {
  expect(body.startsWith(markerLine("testwarden"))).toBe(true);
  expect(readSections(body)).toEqual([
    {
      ...{ version: 1, label: "api", verdict: "fail", passed: false, commit: NEW, run: 9002, attempt: 2 },
      time: 1_797_838_200_000,
      text: "### ❌ `api`: 1 file needs tests\n\n0 of 5 changed lines ran",
    },
    expect.objectContaining({ label: "web <ui>", verdict: "pass", commit: OLD }),
  ]);
});

test.each([
  ["cut off", '"run":9002,', '"run":'],
  ["of an unknown version", '"version":1,"label":"api"', '"version":2,"label":"api"'],
  ["invalid", `"commit":"${NEW}"`, '"commit":"<b>"'],
])("state that is %s costs only its own section", (_name, sound, damaged) => {
  expect(readSections(VERSION_1.replace(sound, damaged))).toMatchObject([{ label: "web <ui>" }]);
});

test("remembered findings that are damaged cost nothing else", () => {
  const body = writeComment([section({ findings: [["k3f9qa", "1a2b3", "-->"]] })], layout);
  expect(readSections(body)).toMatchObject([{ findings: [["k3f9qa", "1a2b3", "-->"]] }]);
  expect(body.match(/-->/g)).toHaveLength(3);
  expect(readSections(body.replace('"k3f9qa"', "7"))).toEqual([section()]);
});

test("any label survives the round trip, and never closes its HTML comment", () => {
  const piece = fc.oneof(
    fc.constantFrom("-->", "<!--", "\n", "\r", "\u2028", '"', "\\"),
    fc.string({ unit: "binary" }),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const written = section({ label: pieces.join("") });
      const body = writeComment([written], layout);
      expect(readSections(body)).toEqual([written]);
      expect(body.match(/-->/g)).toHaveLength(3);
    }),
  );
});

test("the current commit outranks a later run, which outranks a later attempt, in any order of arrival", () => {
  const winner = section({ run: 5, attempt: 2, time: 2 });
  const losers = [
    { commit: OLD, run: 9 },
    { run: 4, attempt: 3 },
    { run: 5, time: 9 },
    { run: 5, attempt: 2 },
  ].map(section);
  fc.assert(
    fc.property(fc.shuffledSubarray([winner, ...losers], { minLength: 5 }), (arrived) => {
      expect(latestSections(arrived, NEW)).toEqual([winner]);
    }),
  );
});

test("when the head is unknown, the newest run says which sections are outdated", () => {
  const sections = [section({ label: "a", commit: OLD }), section({ label: "b", run: 2 })];
  expect(writeComment(sections, { ...layout, head: null })).toMatch(/older commit, `1111111`/);
});

/** Each label in turn takes all the room it is offered, in characters of three bytes. */
function crowd(count: number) {
  let body = "";
  for (let index = 0; index < count; index++) {
    const [label, present] = [`leg ${index}`, readSections(body)];
    const text = `### ${label}\n\n${"€".repeat(roomFor(label, present) / 3 - 10)}`;
    const verdict = index === 7 ? { verdict: "fail", passed: false } : {};
    body = writeComment(latestSections([...present, section({ label, text, ...verdict })], NEW), layout);
    expect(Buffer.byteLength(body)).toBeLessThanOrEqual(65_000);
  }
  return body;
}

test("four full sections fit whole", () => {
  expect(crowd(4)).not.toContain("job summary");
});

test("more of them shrink to their headings and a link", () => {
  const body = crowd(12);
  expect(readSections(body)).toHaveLength(12);
  expect(body).toContain("[the job summary](https://github.com/acme/shop/actions/runs/1)");
});

test("when not even the headings fit, passing sections go first and are counted", () => {
  const sections = Array.from({ length: 400 }, (_, index) =>
    section({ label: `leg ${index}`, ...(index === 0 ? { verdict: "fail", passed: false } : {}) }),
  );
  const body = writeComment(sections, layout);
  const shown = readSections(body);
  expect(Buffer.byteLength(body)).toBeLessThanOrEqual(65_000);
  expect(shown).toContainEqual(expect.objectContaining({ verdict: "fail" }));
  expect(body).toContain(`Left out to fit: ${400 - shown.length} reports.`);
});
