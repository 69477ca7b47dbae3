// The package as others install it: outside this checkout, with no registry and no build step.
import { execSync } from "node:child_process";
import { cpSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { startNode } from "../support/process.js";
import { createBranch, createRepo, lcov, Repo, tempFolder } from "../support/repo.js";

function npm(cwd, command) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name)));
  const flags = `--offline --no-audit --no-fund --loglevel error --cache "${tempFolder()}"`;
  return execSync(`npm ${command} ${flags}`, { cwd, env, encoding: "utf8", stdio: "pipe" }).trim();
}

function packed() {
  const folder = tempFolder();
  return join(folder, npm(".", `pack --pack-destination "${folder}"`));
}

/** A repository of the files that bear on an install, as they are now, committed or not. */
function gitUrl() {
  const repo = createRepo();
  for (const name of ["package.json", "package-lock.json", ".npmrc", ".gitattributes", ".gitignore", "LICENSE", "dist"])
    cpSync(name, join(repo.root, name), { recursive: true });
  repo.commit();
  return `git+${pathToFileURL(repo.root)}`;
}

const USES_LIBRARY = `import { check } from "testwarden";
console.log(JSON.stringify(await check({ cwd: process.argv[2] })));
`;
const USES_TYPES = `import { check, InputError, type Result } from "testwarden";
export const result: Result = await check({ coverageThreshold: 90, coverageFile: ["a"], failOn: "never" });
export const id = (error: InputError): string => error.id;
// @ts-expect-error
await check({ failOn: "sometimes" });
`;

test.each([
  ["npm pack", packed],
  ["a git URL", gitUrl],
])("installed from %s, the bin and the library judge a change by its syntax", async (_, source) => {
  const user = new Repo(tempFolder()).write({
    "package.json": '{"type":"module"}',
    "use.js": USES_LIBRARY,
    "use.ts": USES_TYPES,
  });
  npm(user.root, `install "${source()}"`);
  const installed = readdirSync(join(user.root, "node_modules"), { recursive: true }).map((path) =>
    path.replaceAll("\\", "/"),
  );
  expect(installed.filter((path) => !/^(testwarden|\.)/.test(path) || path.endsWith(".node"))).toEqual([]);
  expect(installed).toContain("testwarden/dist/LICENSES.txt");

  const { root } = createBranch(
    { "a.py": "def f():\n    return 'x'\n", "b.py": "def g():\n    return 1\n" },
    { "a.py": 'def f():\n    return "x"\n', "b.py": "def g():\n    return 2\n" },
  ).write({ "lcov.info": lcov({ "a.py": { 2: 0 }, "b.py": { 2: 1 } }) });
  const printed = JSON.parse(
    execSync(`"${join(user.root, "node_modules/.bin/testwarden")}" --json`, { cwd: root, encoding: "utf8" }),
  );
  expect(printed.files.map(({ gate }) => gate)).toEqual(["inert", "covered"]);

  const library = await startNode("use.js", [root], { cwd: user.root }).ended;
  expect(library).toMatchObject({ status: 0, stdout: `${JSON.stringify(printed)}\n`, stderr: "" });

  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", "use.ts"];
  const types = await startNode(resolve("node_modules/typescript/bin/tsc"), flags, { cwd: user.root }).ended;
  expect(types).toMatchObject({ status: 0, stdout: "" });
});

test("importing the library starts nothing, and offers five names", async () => {
  const script = `const state = () => JSON.stringify([process.eventNames(), process.getActiveResourcesInfo().filter((kind) => !/Req|Pipe/.test(kind)), process.env, process.exitCode]);
const before = state();
const library = await import(${JSON.stringify(pathToFileURL("dist/library.mjs"))});
console.log(before === state(), Object.keys(library).join());
`;
  const { root } = new Repo(tempFolder()).write({ "import.mjs": script });
  expect(await startNode("import.mjs", [], { cwd: root }).ended).toMatchObject({
    stdout: "true InputError,check,coverage,rank,tests\n",
    stderr: "",
  });
});
