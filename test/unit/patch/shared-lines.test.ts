// Lines that a report's record does not speak for, and lines that only reword a message.
import { expect, test } from "vitest";
import { decide } from "../../../src/gates/file/gates.js";
import { optionsWith } from "../../support/model.js";
import { analyse } from "../../support/patch.js";

const NOTHING = { covered: [], uncovered: [], partial: [] };

test.each([
  ["a.rb", 'def f(a)\n  a.ok? or\n    raise «A→B», "no"\n  a\nend\n'],
  ["a.php", "<?php function f($a) {\n  $b = $a ??\n    throw new «A→B»();\n}\n"],
  ["a.ex", 'def f(a) do\n  a ||\n    raise «A→B», "no"\nend\n'],
])("in %s, an exit on a line without a count is not said to have run", async (path, text) => {
  expect((await analyse(path, text, { covered: [1, 2] })).measured).toEqual(NOTHING);
  expect((await analyse(path, text, { covered: [1], uncovered: [2] })).measured.uncovered).toEqual([3]);
});

test("the second line of a plain raise ran with its first", async () => {
  const { measured } = await analyse("a.rb", "def f\n  raise A,\n    «b→c»\nend\n", { covered: [1, 2] });
  expect(measured.covered).toEqual([3]);
});

test.each([
  ["a.go", "package a; func f() {\n\tg(func() {\n\t\th()\n\t}, «1→k»)\n}\n"],
  ["a.rs", "fn f() {\n    g(|| {\n        h()\n    }, «1→k»);\n}\n"],
])("in %s, an argument after a callback ran with its call", async (path, text) => {
  const { measured } = await analyse(path, text, { covered: [2], uncovered: [3, 4] });
  expect(measured).toEqual({ ...NOTHING, covered: [4] });
});

test("a callback's own code on its last line keeps the miss", async () => {
  const text = "package a; func f() {\n\tg(func() {\n\t\th(«1→2») }, «1→k»)\n}\n";
  expect((await analyse("a.go", text, { covered: [2], uncovered: [3] })).measured.uncovered).toEqual([3]);
});

test.each([
  ["a.rs", "static A: B = B {\n    about: «1→2»,\n    run: |c| {\n        c.add()\n    },\n};\n"],
  ["A.java", "class A { static B b = new B(\n  «1→2»,\n  c -> {\n    c.add();\n  }); }\n"],
])("in %s, a value does not take the miss of the closure beside it", async (path, text) => {
  expect((await analyse(path, text, { uncovered: [3, 4, 5] })).measured).toEqual(NOTHING);
});

test.each([
  [true, "a.js", 'throw new RangeError("«bad→A bad amount.»");'],
  [true, "a.js", "logger.warn(`«no→There is no» ${a}`);"],
  [true, "a.py", 'raise ValueError("«bad→A bad amount»: {}".format(a))'],
  [true, "a.py", 'msg = f"«bad→A bad amount» {a}"'],
  [true, "a.go", 'package a; func f() error { return fmt.Errorf("«bad→a bad amount»: %w", err) }'],
  [true, "a.rb", 'raise ArgumentError, "«bad→A bad amount»"'],
  [true, "a.rs", 'fn f() { return Err(format!("«bad→a bad amount» {}", a)); }'],
  [false, "a.js", 'throw new «Range→Type»Error("«bad→A bad amount.»");'],
  [false, "a.js", "throw new Error(`a bad «amount→${a.b}»`);"],
  [false, "a.js", 'throw new ShopError("«E_LOW→E_HIGH»");'],
  [false, "a.js", 'log(db.query("select «a→b» from c"));'],
  [false, "a.js", 'if (error.message === "«bad→a bad» amount") retry();'],
])("it is %s that %s only rewords a message in %j", async (isReworded, path, text) => {
  expect((await analyse(path, `${text}\n`)).reworded).toEqual(isReworded ? [1] : []);
});

test.each([
  [[3], "warning"],
  [[3, 4], "fail"],
])("with line 3 reworded, the missed lines %j give a %s", (uncovered, verdict) => {
  const evidence = { lines: { ...NOTHING, uncovered }, reworded: [3], doubts: [], maxSeverity: "fail" };
  expect(decide({ ...optionsWith(), ...evidence, kind: "code", tests: [] }).verdict).toBe(verdict);
});
