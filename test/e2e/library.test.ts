// The built library, called by a program of its own.
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { bundlePath, startNode } from "../support/process.js";
import { createBranch, Repo, tempFolder } from "../support/repo.js";
import { hangingWhenReverted, priceChange, treeState } from "../support/revert.js";

const onWindows = process.platform === "win32";

function startProgram(cwd: string, script: string, input = "") {
  const library = JSON.stringify(pathToFileURL(bundlePath("library.mjs")));
  const folder = new Repo(tempFolder()).write({
    "use.mjs": `import { check, InputError } from ${library};\n${script}`,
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
    const { child, ended } = startProgram(repo.root, `await check({ testCommand: ${JSON.stringify(tests.command)} });`);
    await tests.started();
    child.kill(signal);
    expect(await ended).toMatchObject({ signal });
    expect(treeState(repo)).toEqual(before);
  },
);
