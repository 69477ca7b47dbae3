// Where a new test belongs: where the tests of the nearest sources are, or else where the language puts them.
import { testNameOf } from "../roles/conventions.js";
import { addTo, highest } from "../util/collections.js";
import { fileNameOf, inFolder } from "../util/paths.js";
import { ENTRY_STEM, sharedDepth } from "./names.js";
import type { Namesakes } from "./namesakes.js";

/** A source and the test that is named after it. */
interface Pair {
  source: string;
  test: string;
}

/** The folders of a pair, as `start / from / end` and `start / to / end`. */
interface Move {
  start: string[];
  from: string[];
  to: string[];
  mirrors: boolean;
}

const VOTERS = 15;

/** For a repository that has no test to go by. Rust keeps unit tests in the source itself. */
const DEFAULTS = new Map<string, Pair>([
  ["c", { source: "src/x.c", test: "tests/x_test.c" }],
  ["csharp", { source: "src/X.cs", test: "tests/XTests.cs" }],
  ["dart", { source: "lib/a/x.dart", test: "test/a/x_test.dart" }],
  ["elixir", { source: "lib/a/x.ex", test: "test/a/x_test.exs" }],
  ["go", { source: "x.go", test: "x_test.go" }],
  ["javascript", { source: "x.js", test: "x.test.js" }],
  ["jvm", { source: "src/main/a/X.java", test: "src/test/a/XTest.java" }],
  ["lua", { source: "src/x.lua", test: "spec/x_spec.lua" }],
  ["php", { source: "src/a/X.php", test: "tests/a/XTest.php" }],
  ["python", { source: "src/x.py", test: "tests/test_x.py" }],
  ["ruby", { source: "lib/a/x.rb", test: "test/a/x_test.rb" }],
  ["rust", { source: "x.rs", test: "x.rs" }],
  ["swift", { source: "Sources/X.swift", test: "Tests/XTests.swift" }],
]);

/** End-to-end and type tests are seldom the place for a source's own test. */
export function isBroad(test: string): boolean {
  return /(?:^|[/._-])(?:e2e|integration|acceptance|smoke|cy|cypress|test-d|tst)[/._-]/i.test(test);
}

export function createSuggester(family: string, { tests, ownersOf }: Namesakes): (source: string) => string | null {
  const pairsUnder = new Map<string, Pair[]>();
  const testUnder = new Map<string, string>();
  const hasUnitTests = tests.some(({ path }) => !isBroad(path));
  for (const [number, { path: test }] of tests.entries()) {
    if (hasUnitTests && isBroad(test)) continue;
    for (const folder of foldersAround(test)) if (!testUnder.has(folder)) testUnder.set(folder, test);
    const source = ownersOf(number)[0]?.path;
    if (source) for (const folder of foldersAround(source)) addTo(pairsUnder, folder, { source, test });
  }

  function votersFor(source: string): Pair[] {
    // Go allows no other place than beside the source.
    const around = family === "go" ? [] : foldersAround(source);
    const pairs = around.map((folder) => pairsUnder.get(folder)).find(Boolean);
    if (pairs) return pairs.slice(0, VOTERS);
    // Tests named by feature still show the folder and the affix.
    const test = around.map((folder) => testUnder.get(folder)).find(Boolean);
    const model = test ? { source, test } : DEFAULTS.get(family);
    return model ? [model] : [];
  }

  return (source) => {
    const { folder } = fileNameOf(source);
    const voters = votersFor(source);
    const mirrors = voters.some((pair) => moveOf(pair).mirrors);
    const votes = voters.map((pair) => inFolder(testFolder(folder, pair, mirrors), testName(source, pair)));
    return highest(votes, (vote) => votes.filter((other) => other === vote).length)[0] ?? null;
  };
}

const partsOf = (folder: string): string[] => (folder ? folder.split("/") : []);

/** The folders that hold a path, from its own to the top. */
function foldersAround(path: string): string[] {
  const { folder } = fileNameOf(path);
  return folder ? [folder, ...foldersAround(folder)] : [""];
}

function moveOf({ source, test }: Pair): Move {
  const from = partsOf(fileNameOf(source).folder);
  const to = partsOf(fileNameOf(test).folder);
  const start = from.splice(0, sharedDepth(source, test));
  to.splice(0, start.length);
  const depth = from.length;
  while (from.length > 0 && from.at(-1) === to.at(-1)) {
    from.pop();
    to.pop();
  }
  return { start, from, to, mirrors: from.length < depth };
}

function testFolder(folder: string, pair: Pair, mirrors: boolean): string {
  const move = moveOf(pair);
  const { start, from, to } = move;
  const parts = partsOf(folder);
  // Beside the source, or in a folder beside it.
  if (from.length === 0 && !move.mirrors) return [...parts, ...to].join("/");
  const fitsAt = (index: number): boolean => from.every((part, offset) => parts[index + offset] === part);
  const index = [start.length, ...parts.keys()].find(fitsAt);
  if (index === undefined) return [...start, ...to].join("/");
  return [...parts.slice(0, index), ...to, ...(mirrors ? parts.slice(index + from.length) : [])].join("/");
}

function testName(path: string, pair: Pair): string {
  const source = fileNameOf(path);
  const model = fileNameOf(pair.test);
  const { prefix, subject, suffix } = testNameOf(model.stem) ?? { prefix: "", subject: model.stem, suffix: "" };
  const takesFolderName = ENTRY_STEM.test(source.stem) && !ENTRY_STEM.test(subject) && source.folder !== "";
  const stem = takesFolderName ? fileNameOf(source.folder).name : source.stem.replace(/\.d$/, "");
  const keepsExtension =
    model.extension === fileNameOf(pair.source).extension && !/^\.(?:h\w*|vue|svelte|astro)$/.test(source.extension);
  return prefix + (subject && stem) + suffix + (keepsExtension ? source.extension : model.extension);
}
