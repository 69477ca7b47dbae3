import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { LANGUAGES } from "../../src/languages/registry.js";
import { patternOfTypes } from "../../src/syntax/node-types.js";
import { vocabularyOf } from "../../src/syntax/parser.js";

/** A part of src/ imports only from the rows below its own. docs/architecture.md lists them in this order. */
const LAYERS = [
  "action cli.ts index",
  "cli github",
  "agents",
  "library",
  "commands",
  "pipeline",
  "stages",
  "report",
  "gates",
  "baseline matching experiments",
  "patch instrument trees",
  "runners",
  "worktree coverage",
  "roles",
  "languages",
  "syntax options",
  "git",
  "process",
  "model",
  "util",
].map((row) => row.split(" "));

const partOf = (path: string) => (path === "cli.ts" ? path : path.split(/[/.]/)[0]);
const layerOf = (path: string) => LAYERS.findIndex((row) => row.includes(partOf(path)));

const sources = readdirSync("src", { recursive: true })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts"))
  .map((path) => ({ path, text: readFileSync(`src/${path}`, "utf8") }));

/** Type imports and lazy ones count like any other. */
const imports = sources.flatMap(({ path, text }) =>
  [...text.matchAll(/(?:^import [^;]*?|^export [^;]*?from |\bimport\()"([^"]+)"/gm)].map(([, name]) => ({
    from: path,
    name,
    to: name.startsWith(".") ? posix.join(posix.dirname(path), name).replace(/\.js$/, ".ts") : null,
  })),
);
const internal = imports.filter(({ to }) => to);

const filesWith = (pattern: RegExp) => sources.filter(({ text }) => pattern.test(text)).map(({ path }) => path);

/** A cycle among the files and subfolders of any one folder, which every cycle between files implies. */
function findCycle(edges: { from: string; to: string }[]) {
  const next = new Map<string, Set<string>>();
  for (const edge of edges) {
    const [from, to] = [edge.from.split("/"), edge.to.split("/")];
    const depth = from.findIndex((name, index) => name !== to[index]) + 1;
    const [a, b] = [from, to].map((names) => names.slice(0, depth).join("/"));
    next.set(a, (next.get(a) ?? new Set()).add(b));
  }
  const done = new Set<string>();
  const visit = (node: string, trail: string[]) => {
    if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node];
    if (done.has(node)) return undefined;
    done.add(node);
    return [...(next.get(node) ?? [])].map((other) => visit(other, [...trail, node])).find(Boolean);
  };
  return [...next.keys()].map((node) => visit(node, [])).find(Boolean);
}

test("imports point down", () => {
  const across = internal.filter(({ from, to }) => partOf(from) !== partOf(to));
  expect(across.length).toBeGreaterThan(100);
  expect(across.filter(({ from, to }) => layerOf(from) < 0 || layerOf(to) <= layerOf(from))).toEqual([]);
});

test("no files or folders import each other", () => {
  expect(findCycle(internal)).toBeUndefined();
  expect(findCycle([...internal, { from: "coverage/model/merge.ts", to: "coverage/load.ts" }])).toContain(
    "coverage/model",
  );
});

test("the entry points are the only loose files, and alone read the environment", () => {
  const entryPoints = ["action.ts", "cli.ts", "index.ts"];
  expect(sources.map(({ path }) => path).filter((path) => !path.includes("/"))).toEqual(entryPoints);
  expect(filesWith(/process\.env\b|\benv \} = process/)).toEqual(entryPoints);
});

test("engine flags and signal handlers each have one home, which only entry points and front ends use", () => {
  expect(filesWith(/setFlagsFromString/)).toEqual(["process/main.ts"]);
  expect(filesWith(/"SIGINT"/)).toEqual(["process/signals.ts"]);
  const usersOf = (path: string) => internal.filter(({ to }) => to === path).map(({ from }) => from);
  expect(usersOf("process/main.ts")).toEqual(["action.ts", "cli.ts"]);
  expect(usersOf("process/signals.ts").filter((path) => layerOf(path) > layerOf("library"))).toEqual([]);
});

test("only github/ talks to GitHub", () => {
  const talking = imports.filter(({ name }) => /^@actions\/(?:core|github|cache)|^@octokit/.test(name));
  expect(new Set(talking.map(({ from }) => partOf(from)))).toEqual(new Set(["github"]));
});

test("the parts that decide and describe do no I/O", () => {
  const pure = imports.filter(({ from }) =>
    ["gates", "matching", "roles", "languages", "report", "model", "util"].includes(partOf(from)),
  );
  expect(pure.filter(({ name }) => /^node:(?:fs|child_process|https?|net)|^@actions/.test(name))).toEqual([]);
});

test("use cases print nothing", () => {
  expect(filesWith(/console\.|process\.std(?:out|err)/).filter((path) => /^(commands|pipeline)/.test(path))).toEqual(
    [],
  );
});

test("no code outside languages/ asks for a language by name", () => {
  const ids = LANGUAGES.flatMap(({ id, family }) => [id, family.id]).join("|");
  expect(filesWith(new RegExp(`(?:family|language|\\.id)\\S* [!=]== "(?:${ids})"`, "i"))).toEqual([]);
  const files = internal.filter(({ from, to }) => to.startsWith("languages/") && !from.startsWith("languages/"));
  expect(new Set(files.map(({ to }) => posix.basename(to)))).toEqual(
    new Set(["language.ts", "modules.ts", "registry.ts"]),
  );
});

describe("a language's grammar is named only in its own files", () => {
  const syntaxes = LANGUAGES.flatMap(({ id, syntax }) => (syntax ? { id, syntax } : []));
  const grammars = new Map<string, { types: string[]; fields: string[] }>();
  beforeAll(async () => {
    for (const { id, syntax } of syntaxes) grammars.set(id, await vocabularyOf(syntax.grammar));
  });

  /** These write or read the code of one language, and so need its node types. */
  const FOR_ONE_LANGUAGE = /^(?:languages\/|instrument\/(?:go|javascript|python)\.ts)/;
  const codeOf = (text: string) => text.replace(/^\s*(?:\/\/|\/?\*).*/gm, "");
  const shared = sources
    .filter(({ path }) => !FOR_ONE_LANGUAGE.test(path))
    .map(({ path, text }) => ({ path, code: codeOf(text) }));
  const findAll = (files: typeof shared, pattern: RegExp) =>
    files.flatMap(({ path, code }) => Array.from(code.matchAll(pattern), ([found]) => ({ path, found })));
  const SNAKE_CASE = /\b[a-z]+(?:_[a-z]+)+\b/g;
  /** What reads syntax trees. Elsewhere, a `type` may be a git object's or a report's. */
  const readers = shared.filter(({ path, code }) => /^syntax\/|^patch\//.test(path) || /\/syntax\//.test(code));

  test("shared code spells no node type", () => {
    const types = new Set([...grammars.values()].flatMap(({ types }) => types));
    expect(findAll(readers, SNAKE_CASE).filter(({ found }) => types.has(found))).toEqual([]);
  });

  // Types of one word, such as `call` and `block`, are also plain English, so they are found by how they are used.
  test("shared code compares a node's type only with punctuation, `else`, `ERROR` or a language's own list", () => {
    const comparisons = /\btype [!=]== "(?!else"|ERROR")\w+"|\.child\("\w+"|\btype\??\.(?:\w+With|includes|match)\(/g;
    const patterns = /\.test\([\w?.]*\btype\b|\bkinds\(["`](?:\w+\s+)*\w+["`]/g;
    // This file matches types against the languages' lists.
    const checked = readers.filter(({ path }) => path !== "syntax/node-types.ts");
    expect([...findAll(checked, comparisons), ...findAll(checked, patterns)]).toEqual([]);
  });

  /** The languages that share their lists of node types, as C and C++ do, may each lack some of the types. */
  function knownTo(id: string, part: "types" | "fields") {
    const { nodes } = syntaxes.find((each) => each.id === id).syntax;
    return syntaxes.filter(({ syntax }) => syntax.nodes === nodes).flatMap((kin) => grammars.get(kin.id)[part]);
  }

  /** The entries of every set in some rules. A place, such as `call.method`, gives its type. */
  const typesInSets = (rules: object): string[] =>
    rules instanceof Set
      ? Array.from(rules, (entry) => entry.split(".")[0])
      : Object.values(rules).flatMap((inner) => (inner && typeof inner === "object" ? typesInSets(inner) : []));

  test.each(syntaxes)("the rules of $id list only node types that its grammar has", ({ id, syntax }) => {
    const listed = [
      ...Object.values(syntax.nodes.lists).flatMap((list) => list.split(/\s+/)),
      ...Object.keys(syntax.clauses ?? {}),
      ...typesInSets(syntax),
    ];
    const types = knownTo(id, "types");
    expect(listed.filter((entry) => !types.some((type) => patternOfTypes(entry).test(type)))).toEqual([]);
  });

  test("the code in a language's files spells only node types and fields that its grammar has", () => {
    const NO_NODES = ["optional_callbacks"];
    const unknown = sources.flatMap(({ path, text }) => {
      const id = /^languages\/([a-z]+)(?:-\w+)?\.ts$/.exec(path)?.[1];
      if (!grammars.has(id)) return [];
      const known = new Set([...knownTo(id, "types"), ...knownTo(id, "fields"), ...NO_NODES]);
      const lists = codeOf(text).match(
        /(?<=kinds\(|type [!=]== |case |child\((?:"\S+", )*|(?:binders|assignments|patterns):\s+|Under\(\s*(?:"\w+",\s+)?)["`][\w\s.]+["`]/g,
      );
      return (lists?.join().match(SNAKE_CASE) ?? [])
        .filter((word) => !known.has(word))
        .map((word) => `${path}: ${word}`);
    });
    expect(unknown).toEqual([]);
  });
});
