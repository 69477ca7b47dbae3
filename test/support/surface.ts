// Every name that a workflow or program can depend on, one a line, as a checkout of testwarden offers them.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import yaml from "yaml";
import { startNode } from "./process.js";
import { createRepo, lcov } from "./repo.js";

const matches = (text: string, pattern: RegExp) => Array.from(text.matchAll(pattern), ([, found]) => found);

/** `files[].lines.covered` and the like. */
function fieldsOf(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [`${path}.${key}`, ...fieldsOf(inner, `${path}.${key}`)]);
}

/** The demo's change, with a report in which some of it ran. */
function sample() {
  const repo = createRepo();
  for (const side of ["base", "change"]) {
    cpSync(join("fixtures/demo", side), repo.root, { recursive: true });
    repo.commit();
  }
  const sources = repo.git("ls-files", "src").split("\n");
  const lengthOf = (path: string) => readFileSync(join(repo.root, path), "utf8").trimEnd().split("\n").length;
  const hitsIn = (path: string) => Array.from({ length: lengthOf(path) }, (_, index) => [index + 1, +(index < 3)]);
  const report = Object.fromEntries(sources.map((path) => [path, Object.fromEntries(hitsIn(path))]));
  return { cwd: repo.write({ "lcov.info": lcov(report) }).root, sources };
}

export async function surfaceOf(checkout: string): Promise<string[]> {
  const read = (path: string) => readFileSync(join(checkout, path), "utf8");
  const { cwd, sources } = sample();
  const cli = async (...args: string[]) =>
    (await startNode(resolve(checkout, "dist/cli.js"), args, { cwd }).ended).stdout;
  const action = yaml.parse(read("action.yml"));
  const code = readdirSync(join(checkout, "src"), { recursive: true })
    // Languages and runners have an `id` too, which is no message.
    .filter((path) => path.endsWith(".ts") && !/^(languages|runners.known)/.test(path))
    .map((path) => read(join("src", path)))
    .join("\n");
  const exported = matches(
    read("dist/types/index.d.ts"),
    /^export (?:declare|type|interface|(?=\{))[ a-z]*(\{.*?\}|\w+)/gm,
  );
  const names = {
    input: Object.keys(action.inputs),
    output: Object.keys(action.outputs),
    config: Object.keys(JSON.parse(read("testwarden.schema.json")).properties),
    message: matches(code, /(?:new InputError\(\s*|\bid: )"([a-z-]+)"/g),
    export: Object.keys(await import(resolve(checkout, "dist/library.mjs"))),
    type: exported.flatMap((text) => text.match(/\b[A-Z]\w+/g) ?? []),
    value: matches(read("dist/types/model/result.d.ts").replace(/\/\*[\s\S]*?\*\//g, ""), /"([a-z-]+)"/g),
    check: matches(read("docs/gates.md").split("## Checks")[1].split("\n##")[0], /^\| (`.*?`) \|/gm).flatMap((cell) =>
      matches(cell, /`(.*?)`/g),
    ),
    flag: [],
    json: [],
  };
  for (const command of matches((await cli("--help")).split(/^Commands:|^Examples:/m)[1], /^ {2}(?!help)([a-z]+) /gm))
    names.flag.push(
      ...matches(await cli(command, "--help"), /^ {2}(?:-\w, )?(--[a-z-]+)/gm).map((flag) => `${command} ${flag}`),
    );
  for (const args of [["check", "--base", "HEAD^"], ["coverage"], ["tests", ...sources], ["rank"]])
    names.json.push(...fieldsOf(JSON.parse(await cli(...args, "--json")), args[0]));
  return [...new Set(Object.entries(names).flatMap(([kind, all]) => all.map((name) => `${kind} ${name}`)))].sort();
}
