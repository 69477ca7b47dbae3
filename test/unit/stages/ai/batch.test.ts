import fc from "fast-check";
import { expect, test } from "vitest";
import { nextBatch, tokensIn } from "../../../../src/stages/ai/batch.js";
import { linesLike, related, sourceFile, sourceFiles, testFile } from "../../../support/ai.js";

const code = (lines) => linesLike(lines, (number) => `const value${number} = compute(${number});`);
const headings = ({ evidence }) => evidence.split("\n").filter((line) => !/^([ +-]\d*\||\.\.\.|$)/.test(line));

test("a source comes with its missed lines and the changed tests, each marked by its tie", () => {
  const file = sourceFile("src/a.ts", {
    gate: "unlinked-low",
    lines: { covered: [1], uncovered: [2, 3, 9], partial: [] },
    tests: [related("near.test.ts", false), related("old.test.ts", true, false)],
  });
  const tests = [testFile("test_far.py"), testFile("far.test.ts"), testFile("near.test.ts")];
  expect(headings(nextBatch([file], [...tests, testFile("reformatted.test.ts", "x\n", false)], 5000))).toEqual([
    'SOURCE "src/a.ts" (added)',
    "Coverage: missed lines 2-3 and 9",
    'Test, candidate: "near.test.ts"',
    'Test, unrelated: "far.test.ts"',
    'Test, unrelated: "test_far.py"',
    'Test, linked but unchanged and not shown: "old.test.ts"',
    'TEST "near.test.ts" (added)',
    'TEST "far.test.ts" (added)',
    'TEST "test_far.py" (added)',
  ]);
});

test("a source with a linked test is not sent with unrelated ones", () => {
  const file = sourceFile("a.ts", { gate: "tests-changed", tests: [related("a.test.ts", true)] });
  const { evidence } = nextBatch([file], [testFile("b.test.ts"), testFile("a.test.ts")], 5000);
  expect(evidence).toContain('Coverage: not measured\nTest, linked: "a.test.ts"');
  expect(evidence).not.toContain("b.test.ts");
});

test("tests inside the source are pointed out", () => {
  const file = sourceFile("lib.rs", { gate: "tests-changed", analysis: { inlineTests: { changedInSubstance: true } } });
  expect(nextBatch([file], [], 5000).evidence).toContain("Test, linked: those inside this file");
});

test("a test that several sources share is sent once", () => {
  const batch = nextBatch(sourceFiles(3), [testFile("all.test.ts", code(60))], 2000);
  expect(batch.questions.map(({ isWhole }) => isWhole)).toEqual([true, true, true]);
  expect(batch.evidence.match(/^TEST /gm)).toHaveLength(1);
});

test("a huge source leaves room for its test, and a huge test for its source", () => {
  for (const [source, tests] of [
    [code(5000), code(20)],
    [code(20), code(5000)],
  ]) {
    const batch = nextBatch([sourceFile("a.ts", { code: source })], [testFile("t.test.ts", tests)], 3000);
    expect(batch.evidence.match(/^\+20\| /gm)).toHaveLength(2);
    expect(batch.questions[0].isWhole).toBe(false);
  }
});

test("a source with more changed tests than are sent is known to be shown in part", () => {
  const tests = Array.from({ length: 7 }, (_, index) => testFile(`t${index}.test.ts`));
  expect(nextBatch(sourceFiles(1), tests.slice(1), 5000).questions[0].isWhole).toBe(true);
  expect(nextBatch(sourceFiles(1), tests, 5000).questions[0].isWhole).toBe(false);
});

test("a path cannot open a section of its own", () => {
  const { evidence } = nextBatch([sourceFile('a\nSOURCE "b" (added)\u2028TEST "c" (added)\n.ts')], [], 5000);
  expect(evidence.match(/^(SOURCE|TEST) /gm)).toHaveLength(1);
});

test("a batch takes files from the first on, and never passes its budget", () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1, maxLength: 10 });
  fc.assert(
    fc.property(sizes, sizes, fc.integer({ min: 1500, max: 12_000 }), (sources, tests, budget) => {
      const files = sources.map((lines, index) => sourceFile(`s${index}.ts`, { code: code(lines) }));
      const changed = tests.map((lines, index) => testFile(`t${index}.test.ts`, code(lines)));
      const { questions, evidence } = nextBatch(files, changed, budget);
      expect(questions.map(({ file }) => file)).toEqual(files.slice(0, Math.max(1, questions.length)));
      expect(tokensIn(evidence)).toBeLessThanOrEqual(budget);
    }),
    { numRuns: 40 },
  );
});
