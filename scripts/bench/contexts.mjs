// A Python project with coverage.py's contexts. Each test runs a core that all share, and a few functions of its own.
import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { makeBranch } from "../git.mjs";

const [FILES, FUNCTIONS, LINES, TESTS] = [1000, 20, 10, 10_000];
const [CORE_FUNCTIONS, OWN_FUNCTIONS] = [15, 30];
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

const sourceOf = (step) =>
  upTo(FUNCTIONS)
    .map((index) => `def f${index}(n):\n${"    n += 1\n".repeat(LINES - 2)}    return n + ${step}\n`)
    .join("");

export function makeContexts(folder) {
  const repo = join(folder, "repo");
  mkdirSync(join(repo, "shop"), { recursive: true });
  const write = (file, step) => writeFileSync(join(repo, `shop/m${file}.py`), sourceOf(step));
  makeBranch(
    repo,
    () => upTo(FILES).map((file) => write(file, 1)),
    () => write(500, 2),
  );

  const labels = upTo(FILES * FUNCTIONS).map(() => []);
  for (const test of upTo(TESTS)) {
    // Neighbouring tests share most of their functions, as those of one test file do.
    const own = upTo(OWN_FUNCTIONS).map((index) => (2 * test + index * (1 + (test % 3))) % labels.length);
    for (const index of new Set([...upTo(CORE_FUNCTIONS), ...own]))
      labels[index].push(`tests/test_${test >> 4}.py::test_${test}|run`);
  }
  const report = join(repo, "coverage.json");
  writeFileSync(report, '{"meta":{"show_contexts":true},"files":{');
  for (const file of upTo(FILES)) {
    const lines = upTo(FUNCTIONS * LINES);
    const contexts = lines.map((index) => [
      index + 1,
      index % LINES ? labels[file * FUNCTIONS + Math.floor(index / LINES)] : [""],
    ]);
    const entry = {
      executed_lines: lines.map((index) => index + 1),
      missing_lines: [],
      contexts: Object.fromEntries(contexts),
    };
    appendFileSync(report, `${file > 0 ? "," : ""}"shop/m${file}.py":${JSON.stringify(entry)}`);
  }
  appendFileSync(report, "}}");
  return { tests: TESTS, pairs: labels.flat().length * (LINES - 1) };
}
