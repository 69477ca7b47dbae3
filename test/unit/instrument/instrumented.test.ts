import { describe, expect, test } from "vitest";
import { Instrumented } from "../../../src/instrument/instrumented.js";
import { candidatesOf } from "../../../src/stages/mutation/mutants.js";
import { diffed } from "../../support/model.js";
import { analyseSource } from "../../support/patch.js";

async function instrument(path: string, text: string, more = [], files = {}) {
  const [change] = await diffed([{ path, oldPath: null, status: "added", before: "", after: text } as const]);
  const { lines } = await candidatesOf({ change, analysis: await analyseSource(change, undefined), lines: null });
  const sites = [...lines.flat().map(({ site }) => site), ...more];
  const instrumented = await Instrumented.build([{ path, text, sites }], (name) => files[name] ?? null);
  const build = () => instrumented.buildFor("/probes");
  return { instrumented, sites, build, written: () => build().written.get(path) };
}

const oldBody = (text: string, from: string, code: string) => ({
  kind: "body",
  start: text.indexOf(from),
  end: text.trimEnd().length,
  code,
});
const lineOf = (text: string, words: string) => text.slice(0, text.indexOf(words)).split("\n").length;

describe("JavaScript and TypeScript", () => {
  const TEXT =
    "import x from 'x'\n\nexport function f(a, b) {\n  const c = a\n  a > 1 && g(b)\n  return /* last */ a +\n b\n}\n";

  test.each(["a.js", "a.ts"])("in %s every site has a switch, and the lines stay", async (path) => {
    const old = oldBody(TEXT, "{\n  const", "{\n  // why\n  const d = a\n  return d\n}");
    const { instrumented, sites, written } = await instrument(path, TEXT, [old]);
    expect(sites.filter((site) => instrumented.switchAt(site) === undefined)).toEqual([]);
    expect(lineOf(written(), "/* last */")).toBe(6);
    expect(written().match(/g\(b\)/g)).toHaveLength(1);
    expect(written().startsWith("// @ts-nocheck\n")).toBe(path === "a.ts");
  });

  test.each([
    ["holds a text of several lines", "{ return `a\nb` }"],
    ["awaits in a function that is no longer async", "{ return await a }"],
    ["uses a private name that is gone", "{ return this.#gone }"],
    ["takes from outside a name that the new one declares", "{ return c }"],
  ])("an old body that %s needs an edit", async (_, code) => {
    const old = oldBody(TEXT, "{\n  const", code);
    expect((await instrument("a.js", TEXT, [old])).instrumented.switchAt(old)).toBeUndefined();
  });
});

describe("Python", () => {
  const TEXT = 'def f(a):\n    """Doc."""\n    g(a)\n    return a * 2  # last\n';

  test("the file stays as it is, and each line of the served text knows its own", async () => {
    const { build } = await instrument("a.py", TEXT, [oldBody(TEXT, "g(a)", 'b = """x\ny"""\n    return b')]);
    const { text, lines } = build().served["a.py"];
    expect([build().written.size, lines[lineOf(text, "# last") - 1]]).toEqual([0, 4]);
    expect(text).toContain('"""x\ny"""');
  });

  test.each(["yield a", "global a\n    a = 1"])("an old body with `%s` needs an edit", async (code) => {
    const old = oldBody(TEXT, "g(a)", code);
    expect((await instrument("a.py", TEXT, [old])).instrumented.switchAt(old)).toBeUndefined();
  });
});

describe("Go", () => {
  const TEXT =
    "package shop\n\nfunc F(a, b string) bool {\n\tif a < b {\n\t\treturn true\n\t}\n\treturn len(a)+1 > 9\n}\n";

  test.each([
    ["1.17", ["shop/a.go", "shop/testwarden_switches.go"]],
    ["1.21", ["shop/a.go", "shop/testwarden_switches.go", "shop/testwarden_operators.go"]],
  ])("a module for Go %s gets %j", async (version, paths) => {
    const { build } = await instrument("shop/a.go", TEXT, [], { "go.mod": `module x\n\ngo ${version}\n` });
    expect([...build().written.keys()]).toEqual(paths);
    expect(build().written.get(paths[1])).toMatch(/^package shop\n/);
  });

  test.each([
    ["min(n, len(s))", true],
    ["min(n, next())", false],
    ["min(n, s.len())", false],
    ["min(n, <-more)", false],
  ])("that `%s` has a switch is %s, since both calls are made", async (call, expected) => {
    const text = `package shop\n\nfunc F() {\n\tn := ${call}\n}\n`;
    const { instrumented, sites } = await instrument("a.go", text, [], { "go.mod": "module x\ngo 1.21\n" });
    expect(sites.map((site) => instrumented.switchAt(site) !== undefined)).toEqual([expected]);
  });

  test("a switch that does not compile is dropped, and the others on its line stay", async () => {
    const { instrumented, sites } = await instrument("a.go", TEXT, [], { "go.mod": "module x\ngo 1.21\n" });
    expect(instrumented.dropBlamed(["./a.go:4:60: string does not satisfy testwardenNumber"])).toBe(true);
    expect(sites.filter((site) => instrumented.switchAt(site) === undefined)).toMatchObject([{ code: "a <= b" }]);
    expect(instrumented.dropBlamed(["other.go:4:1: undefined: x"])).toBe(false);
  });
});
