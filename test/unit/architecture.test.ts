import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

/** A file or folder of src/ imports only from rows above its own. */
const LAYERS = [
  "result errors collections started assets workspace check-options main",
  "text thread process",
  "git",
  "options syntax init",
  "languages",
  "coverage",
  "patch",
  "matching baseline engine",
  "gates rank",
  "ai revert report",
  "project",
  "pipeline",
  "check report-files",
  "local-check",
  "cli github",
  "action index",
].map((row) => row.split(" "));

const partOf = (path: string) => path.split(/[/.]/)[0];
const layerOf = (path: string) => LAYERS.findIndex((row) => row.includes(partOf(path)));

const imports = readdirSync("src", { recursive: true })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts"))
  .flatMap((from) =>
    [...readFileSync(`src/${from}`, "utf8").matchAll(/(?:\bfrom |\bimport\()"([^"]+)"/g)].map(([, name]) => ({
      from,
      name,
      to: name.startsWith(".") ? posix.join(posix.dirname(from), name) : null,
    })),
  );

test("imports point one way", () => {
  const across = imports.filter(({ from, to }) => to && partOf(from) !== partOf(to));
  expect(across.length).toBeGreaterThan(100);
  expect(across.filter(({ from, to }) => layerOf(to) < 0 || layerOf(to) >= layerOf(from))).toEqual([]);
});

test("only github/ knows of GitHub", () => {
  const knowing = imports.filter(({ name }) => /^@actions\/(?:core|github|cache)|^@octokit/.test(name));
  expect(new Set(knowing.map(({ from }) => partOf(from)))).toEqual(new Set(["github"]));
});

test("the stages that decide and describe do no I/O", () => {
  const pure = imports.filter(({ from }) =>
    ["gates", "matching", "languages", "report", "text"].includes(partOf(from)),
  );
  expect(pure.filter(({ name }) => /^node:(?:fs|child_process|https?|net)|^@actions/.test(name))).toEqual([]);
});
