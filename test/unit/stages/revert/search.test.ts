// Which variants the revert check asks about, and what it makes of the answers. No test runs: each case gives the answers.
import { describe, expect, test } from "vitest";
import { applyEdits, replaceFile } from "../../../../src/experiments/variant.js";
import { planRevert, takeBack } from "../../../../src/stages/revert/plan.js";
import { examineFiles, examineParts } from "../../../../src/stages/revert/search.js";
import { needsNoTest, onlyRewords } from "../../../../src/stages/revert/statements.js";
import { analyseSource, changeOf } from "../../../support/patch.js";

const KILLED = { status: "killed", ran: [], test: null, kind: "assertion" };
const SURVIVED = { status: "survived", ran: "all", isPartial: false, hits: null };
const INVALID = { status: "invalid" };

/** Each text is written as `«old→new»`. */
async function targetsOf(texts: Record<string, string>, isLoaded = "expected") {
  const files = await Promise.all(
    Object.entries(texts).map(async ([path, text]) => {
      const change = await changeOf(path, text);
      return { change, analysis: await analyseSource(change, undefined) };
    }),
  );
  const subjectOf = async ({ change }) => {
    const file = { path: change.path, text: change.after };
    return { file, scopes: [], isLoaded, harmless: [], broken: replaceFile(file, "broken") };
  };
  return (await planRevert(files, subjectOf)).targets;
}

/** @param answer Is given the text of all the files, as the tests would see it. */
const asking = (targets, answer: (code: string) => object) => async (variant) => {
  const edited = applyEdits(variant.edits);
  return answer(targets.map(({ file: { change } }) => edited.get(change.path) ?? change.after).join("\n"));
};

describe("a file", () => {
  async function examine(texts, answer, isLoaded = undefined) {
    const targets = await targetsOf(texts, isLoaded);
    const examined = await examineFiles(targets, targets, asking(targets, answer));
    return [...examined.values()].map(({ outcome, ...rest }) => ({ status: outcome.status, ...rest }));
  }
  const TWO = {
    "a.js": "function a(x) {\n  return x «+→*» 2;\n}\n",
    "b.js": "function b(x) {\n  return x «-→/» 3;\n}\n",
  };
  const WITH_NEW_FUNCTION = { "a.js": "function a() {\n  return 1;\n}\n«→function tip(x) {\n  return x + 9;\n}\n»" };

  test("is judged by itself, whatever the tests make of its neighbour", async () => {
    const found = await examine(TWO, (code) => (code.includes("x + 2") ? KILLED : SURVIVED));
    expect(found).toMatchObject([{ status: "killed" }, { status: "survived" }]);
  });

  test("is not noticed for breaking half of a rewrite across files", async () => {
    const isHalf = (code) => code.includes("x + 2") !== code.includes("x - 3") || code.includes("broken");
    const found = await examine(TWO, (code) => (isHalf(code) ? KILLED : SURVIVED));
    expect(found).toMatchObject([{ status: "survived" }, { status: "survived" }]);
  });

  test.each([
    ["expected", "not-loaded", 3],
    ["unknown", "survived", 1],
  ])("whose loading is %s, and which no test loads, is %s after %i runs", async (isLoaded, status, expectedRuns) => {
    let runs = 0;
    const answer = (code) => {
      runs++;
      return code.includes("broken") ? { status: "not-loaded" } : SURVIVED;
    };
    expect([await examine(TWO, answer, isLoaded), runs]).toMatchObject([[{ status }, { status }], expectedRuns]);
  });

  test("goes back together with another, if neither builds alone", async () => {
    const found = await examine(TWO, (code) => (code.includes("x + 2") && code.includes("x - 3") ? KILLED : INVALID));
    expect(found).toMatchObject([
      { status: "killed", companions: ["b.js"] },
      { status: "killed", companions: ["a.js"] },
    ]);
  });

  test("keeps its declarations if the tests do not build without them", async () => {
    const found = await examine(WITH_NEW_FUNCTION, (code) => (code.includes("tip") ? KILLED : INVALID));
    expect(found).toEqual([{ status: "killed", emptied: ["tip"] }]);
  });

  test("is not noticed by a test that only needs a new function to exist", async () => {
    const found = await examine(WITH_NEW_FUNCTION, (code) => (code.includes("tip") ? SURVIVED : KILLED));
    expect(found).toEqual([{ status: "survived", emptied: ["tip"] }]);
  });

  test("gets no verdict from a command that fails without naming a test", async () => {
    const unknown = { ...KILLED, kind: "unknown" };
    const found = await examine(WITH_NEW_FUNCTION, (code) => (code.includes("tip") ? INVALID : unknown));
    expect(found).toMatchObject([{ status: "unclear" }]);
  });
});

test.each([
  ["function a(x) {\n  return x «+→*» 2;\n}\n", true],
  ["«→import b from 'b';\n»function a(x) {\n  return «x→b(x)»;\n}\n", true],
  ["«import b from 'b';\n→»function a(x) {\n  return «b(x)→x»;\n}\n", false],
  ["import b from '«b→c»';\nfunction a(x) {\n  return b(x«→, 1»);\n}\n", false],
  ["«function b() {\n  return 1;\n}\n→»function a(x) {\n  return «b()→x»;\n}\n", false],
  ["function a(x) {\n  return x «+→*» 2;\n}\n«→function b() {\n  return 1;\n}\n»", false],
  ["function a(x«→, y») {\n  return x * «2→y»;\n}\n", false],
  ["const RATE = «2→3»;\nfunction a(x) {\n  return x «+→*» RATE;\n}\n", false],
])("that switches can stand in for the base of %j is %s", async (text, expected) => {
  const [target] = await targetsOf({ "a.js": text });
  expect(takeBack(target.subject, [{ target, stub: null }]).sites.length > 0).toBe(expected);
});

describe("the parts of a noticed file", () => {
  const SOURCE =
    "const RATE = «0.2→0.9»;\nfunction a(x) {\n  return x «+→*» 2;\n}\nfunction b(x) {\n  return x «-→/» 3;\n}\n";
  async function examine(answer) {
    const targets = await targetsOf({ "a.js": SOURCE });
    const { unnoticed, open } = await examineParts(targets[0], asking(targets, answer));
    return { unnoticed: unnoticed.map(({ name }) => name), open: open.map(({ name }) => name) };
  }

  test("are named if no test notices them, outside functions too", async () => {
    const found = await examine((code) => (code.includes("x + 2") ? KILLED : SURVIVED));
    expect(found).toEqual({ unnoticed: ["RATE", "b"], open: [] });
  });

  test("are noticed if either would do, and a test fails without both", async () => {
    const found = await examine((code) => (code.includes("x + 2") && code.includes("x - 3") ? KILLED : SURVIVED));
    expect(found).toEqual({ unnoticed: ["RATE"], open: [] });
  });

  test("stay open if the time runs out", async () => {
    const late = { status: "unanswered", obstacle: { cause: "out-of-time" } };
    expect(await examine((code) => (code.includes("x - 3") ? late : KILLED))).toEqual({ unnoticed: [], open: ["b"] });
  });
});

test.each([
  ["a.py", '__version__ = "1.«2→3».0"\n', true],
  ["a.go", 'package a\n\nconst Version = "v1.«2→3».0"\n', true],
  ["a.py", "«→from functools import cache\n\n@cache\n»def f():\n    return 1\n", true],
  ["A.java", "class A {\n«→  @Cacheable\n»  int f() { return 1; }\n}\n", true],
  ["a.rb", "def f(key)\n  @cache[key] ||= «1→2»\nend\n", false],
  ["a.js", "const RATE = 0.«2→9»;\n", false],
  ["a.py", '__version__ = "1.«2→3».0"\nLIMIT = «1→2»\n', false],
  ["a.py", '«→# Keep in step with the tag.\n»__version__ = "1.«2→3».0"\n', true],
  ["a.js", 'const VERSION = "1.«2→3».0";\nclass A {\n  #limit = «1→2»;\n}\n', false],
  ["a.js", 'const VERSION = "1.«2→3».0";\nfunction f(from) {\n  from += «1→2»;\n}\n', false],
  [
    "A.cs",
    'class A {\n  const string Version = "1.«2→3».0";\n  void F() {\n«→    using (Lock()) G();\n»  }\n}\n',
    false,
  ],
  ["a.py", "«→@login_required\n»def f():\n    return 1\n", false],
])("%s: that %j needs no test is %s", async (path, text, expected) => {
  expect(needsNoTest(await changeOf(path, text))).toBe(expected);
});

test("a function that only rewords a message needs no test, though its neighbour does", async () => {
  const text = 'function a() {\n  throw new Error("«Too→too» large");\n}\nfunction b(x) {\n  return x «-→/» 3;\n}\n';
  const analysis = await analyseSource(await changeOf("a.js", text), undefined);
  const parts = [{ start: 1, end: 3 }, { start: 4, end: 6 }, undefined];
  expect(parts.map((part) => onlyRewords(analysis, part))).toEqual([true, false, false]);
});
