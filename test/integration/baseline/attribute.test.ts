// A diff is free to pair a line with any other of the same text. These properties hold however it chooses.
import fc from "fast-check";
import { expect, test } from "vitest";
import { assessProject } from "../../../src/gates/project/assess.js";
import { diffed, optionsWith, workspaceOf } from "../../support/model.js";

type Line = { text: string; ran: boolean };
type Sources = Record<string, Line[]>;

const BASE = "1".repeat(40);
const PATHS = ["a.js", "b.js", "c.js"];
const RUNS = { numRuns: 60 };

const textOf = (lines: Line[]) => lines.map(({ text }) => `${text}\n`).join("");

function fileCoverage(lines: Line[]) {
  const numbers = (ran: boolean) => lines.flatMap((line, index) => (line.ran === ran ? index + 1 : []));
  return {
    totals: { lines: { covered: numbers(true).length, total: lines.length } },
    lines: () => ({ covered: numbers(true), uncovered: numbers(false), partial: [] }),
  };
}

function assess(sources: Sources, changes = [], snapshot = null) {
  const entries = Object.entries(sources);
  const files = new Map(entries.map(([path, lines]) => [path, fileCoverage(lines)]));
  const judged = changes.map((change) => ({ change, analysis: { kind: "code", inlineTests: null }, result: {} }));
  const evidence = {
    workspace: workspaceOf(Object.fromEntries(entries.map(([path, lines]) => [path, textOf(lines)]))),
    coverage: { files, suites: new Map([["", files]]) },
    classify: () => ({ role: "source" }),
    comparison: { base: BASE, head: BASE },
    changedPaths: changes,
    baseline: { snapshot, notices: [] },
  };
  return assessProject(evidence, judged, optionsWith({ maxProjectDrop: 0, failOnDecrease: true }));
}

async function compare(before: Sources, after: Sources) {
  const texts = PATHS.map((path) => ({ path, before: textOf(before[path]), after: textOf(after[path]) }));
  const changes = await diffed(texts.map((change) => ({ ...change, oldPath: null, status: "modified" })));
  return assess(after, changes, (await assess(before)).snapshot());
}

/** Few texts, so that many lines are alike. */
const line = fc.record({ text: fc.constantFrom("return;", "next();", "}", "log();"), ran: fc.boolean() });
const placed = fc.record({ line, from: fc.constantFrom(...PATHS), to: fc.constantFrom(...PATHS), order: fc.nat(20) });
const spread = (lines, side: "from" | "to"): Sources =>
  Object.fromEntries(PATHS.map((path) => [path, lines.filter((l) => l[side] === path).map((l) => l.line)]));

test("moving lines, deleting any and adding covered ones never fails the project ratchet, nor loses a line", async () => {
  const lines = fc.array(fc.tuple(placed, fc.constantFrom("stay", "stay", "move", "delete", "add")), {
    minLength: 12,
    maxLength: 30,
  });
  await fc.assert(
    fc.asyncProperty(lines, async (all) => {
      const before = all.filter(([, fate]) => fate !== "add").map(([entry]) => entry);
      const after = all
        .filter(([{ line }, fate]) => fate !== "delete" && (fate !== "add" || line.ran))
        .map(([entry, fate], index) => (fate === "stay" ? { ...entry, to: entry.from, order: index } : entry))
        .sort((a, b) => a.order - b.order);
      const { checks, lostCoverage } = await compare(spread(before, "from"), spread(after, "to"));
      expect(checks[0]).toMatchObject({ name: "max-project-drop", verdict: "pass" });
      expect(lostCoverage).toEqual([]);
    }),
    RUNS,
  );
});

test("moving lines about never hides a line that stops running", async () => {
  // A project with nothing covered has nothing to fall from.
  const anchor = { line: { text: "start();", ran: true }, from: "a.js", to: "a.js", order: 0 };
  await fc.assert(
    fc.asyncProperty(fc.array(placed, { minLength: 12, maxLength: 30 }), async ([victim, ...others]) => {
      const running = (ran: boolean) => [{ ...victim, line: { ...victim.line, ran } }, anchor, ...others];
      const after = running(false).sort((a, b) => a.order - b.order);
      const { checks } = await compare(spread(running(true), "from"), spread(after, "to"));
      expect(checks[0]).toMatchObject({ name: "max-project-drop", verdict: "fail" });
    }),
    RUNS,
  );
});

test("deleting a covered function is no decrease when the diff keeps its last line for the next one's", async () => {
  const [next, ran, missed] = [
    { text: "next();", ran: true },
    { text: "return;", ran: true },
    { text: "return;", ran: false },
  ];
  const others = { "b.js": [], "c.js": [] };
  const { checks } = await compare({ "a.js": [next, ran, missed], ...others }, { "a.js": [next, missed], ...others });
  expect(checks.map(({ verdict }) => verdict)).toEqual(["pass", "pass"]);
});
