// The built library, called by a program of its own.
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { bundlePath, startNode } from "../support/process.js";
import { createBranch, lcov, Repo, tempFolder } from "../support/repo.js";
import { hangingWhenReverted, priceChange, treeState } from "../support/revert.js";

const onWindows = process.platform === "win32";

function startProgram(cwd: string, script: string, input = "") {
  const library = JSON.stringify(pathToFileURL(bundlePath("library.mjs")));
  const folder = new Repo(tempFolder()).write({
    "use.mjs": `import { check, coverage, InputError, rank, tests } from ${library};\n${script}`,
  });
  return startNode(`${folder.root}/use.mjs`, [], { cwd, input });
}

test("Swift is parsed, and the caller's V8 flags and memory stay as they were", async () => {
  const swift = (comment) => `// ${comment}\nfunc total() -> Int {\n  return 1\n}\n`.repeat(2000);
  const { root } = createBranch({ "a.swift": swift("old") }, { "a.swift": swift("new") });
  // The tag changes with any flag.
  const script = `import { cachedDataVersionTag } from "node:v8";
const tag = cachedDataVersionTag();
const { files } = await check();
console.log(files[0].gate, tag === cachedDataVersionTag(), process.memoryUsage().rss < 200e6);`;
  expect(await startProgram(root, script).ended).toMatchObject({ stdout: "inert true true\n", stderr: "" });
});

test("misuse rejects with an InputError", async () => {
  const script = `await check({ coverageThreshold: NaN }).catch((error) => console.log(error instanceof InputError, error.id));`;
  expect(await startProgram(priceChange().root, script).ended).toMatchObject({ stdout: "true bad-option\n" });
});

test("a diff is read from the caller's standard input", async () => {
  const repo = priceChange();
  const script = `console.log((await check({ diff: "-" })).files.map(({ path }) => path).join());`;
  const { stdout } = await startProgram(repo.root, script, `${repo.git("diff", "main")}\n`).ended;
  expect(stdout).toBe("src/price.js\n");
});

test.skipIf(onWindows).each(["SIGTERM", "SIGKILL"] as const)(
  "after %s to the caller the files are back",
  async (signal) => {
    const [repo, tests] = [priceChange(), hangingWhenReverted()];
    const before = treeState(repo);
    const { child, ended } = startProgram(
      repo.root,
      `await check({ testCommand: ${JSON.stringify(tests.command)}, isolation: "in-place" });`,
    );
    await tests.started();
    child.kill(signal);
    expect(await ended).toMatchObject({ signal });
    expect(treeState(repo)).toEqual(before);
  },
);

test("the other use cases answer as their commands do", async () => {
  const repo = priceChange().write({ "lcov.info": lcov({ "src/price.js": { 1: 1, 2: 0 } }) });
  const script = `const paths = ["src/price.js"];
console.log((await coverage({ paths })).totals.lines.total, (await tests({ paths }))[0].tests[0].path, (await rank({ top: 1 })).files[0].path);`;
  expect((await startProgram(repo.root, script).ended).stdout).toBe("2 test/price.test.js src/price.js\n");
});

test("an aborted call rejects with the reason, once the files are back", async () => {
  const script = `import { readFileSync } from "node:fs";
const isBack = () => readFileSync("src/price.js", "utf8").includes("* 2");
const controller = new AbortController();
setInterval(() => isBack() || controller.abort("enough"), 20).unref();
const testCommand = ${JSON.stringify(hangingWhenReverted().command)};
await check({ testCommand, isolation: "in-place", signal: controller.signal }).catch((reason) => console.log(reason, isBack()));`;
  expect((await startProgram(priceChange().root, script).ended).stdout).toBe("enough true\n");
});
