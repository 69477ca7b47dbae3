// Small projects for the revert check.
import { existsSync, lstatSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runCheck } from "../../src/pipeline/check.js";
import { openContext } from "../../src/pipeline/context.js";
import { shellWord } from "../../src/process/shell.js";
import { createBranch, type Files, hostAt, type Repo, tempFolder } from "./repo.js";
import { eventually } from "./waiting.js";

/** A CommonJS module with these functions, given as `name: body`. Each takes `x`. */
export function moduleOf(functions: Record<string, string>, top = "") {
  const definitions = Object.entries(functions).map(([name, body]) => `function ${name}(x) {\n  ${body};\n}\n`);
  return `${top}${definitions.join("\n")}\nmodule.exports = { ${Object.keys(functions).join(", ")} };\n`;
}

/** A node:test file for `src/<name>.js`, which its statements know by that name. */
export function testOf(name: string, ...statements: string[]) {
  const tests = statements.map((statement, index) => `test("case ${index}", () => {\n  ${statement};\n});\n`);
  const imports = `const { test } = require("node:test");\nconst { equal, ok } = require("node:assert");\n`;
  return `${imports}const ${name} = require("../src/${name}.js");\n${tests.join("")}`;
}

export const OLD_PRICE = moduleOf({ total: "return x" });
export const NEW_PRICE = moduleOf({ total: "return x * 2" });
const SMOKE = "ok(price.total(1) > 0)";

/** `src/price.js` changes, with a test that notices or one that only runs it. */
export function priceChange({ noticed = true, base = {} as Files, change = {} as Files } = {}) {
  const added = noticed ? "equal(price.total(2), 4)" : "ok(price.total(2) > 0)";
  return createBranch(
    { "src/price.js": OLD_PRICE, "test/price.test.js": testOf("price", SMOKE), ...base },
    { "src/price.js": NEW_PRICE, "test/price.test.js": testOf("price", SMOKE, added), ...change },
  );
}

/** A test command that runs a script kept outside the repository. In it, `reverted` says how `src/price.js` stands, and `load` loads it. */
export function scripted(script: string) {
  const file = join(tempFolder(), "command.cjs");
  const prelude = `const fs = require("fs"); const reverted = !fs.readFileSync("src/price.js", "utf8").includes("* 2");
    const load = () => require(process.cwd() + "/src/price.js");`;
  writeFileSync(file, `${prelude}\n${script}`);
  return `node ${shellWord(file)}`;
}

/** A test command that passes on the change and, once it is reverted, runs `script` and hangs until released. */
export function hangingWhenReverted(script = "") {
  const folder = tempFolder();
  const [mark, gate] = [join(folder, "pid"), join(folder, "gate")];
  const [markText, gateText] = [JSON.stringify(mark), JSON.stringify(gate)];
  const command = scripted(`if (reverted) {
    ${script};
    fs.writeFileSync(${markText} + ".new", String(process.pid));
    fs.renameSync(${markText} + ".new", ${markText});
    setInterval(() => fs.existsSync(${gateText}) && process.exit(1), 20);
  }`);
  const started = () => eventually(() => existsSync(mark) && Number(readFileSync(mark, "utf8")));
  return { command, started, release: () => writeFileSync(gate, "") };
}

/** The whole pipeline, in this process, with the revert check on. */
export async function revertCheck(repo: Repo, given: Record<string, unknown> = {}, signal?: AbortSignal) {
  const settings = { "test-command": "node --test {tests}", ...given };
  const project = await openContext(settings, "cli", { ...hostAt(repo.root), signal });
  const [base, head] = repo.git("rev-parse", "main", "HEAD").split("\n");
  const { result } = await runCheck(project, {
    comparison: { base, head, against: "worktree" },
  });
  return {
    ...result,
    outcomes: Object.fromEntries(result.files.map((file) => [file.path, file.revert])),
    noticeIds: result.notices.map(({ id }) => id),
  };
}

/** The same, with the tests run in the repository's own files and not in a copy. */
export const revertCheckInPlace = (repo: Repo, given: Record<string, unknown> = {}, signal?: AbortSignal) =>
  revertCheck(repo, { isolation: "in-place", ...given }, signal);

/** Every file's bytes and mode, every folder, and the index. */
export function treeState({ root }: Repo) {
  const paths = readdirSync(root, { recursive: true, encoding: "utf8" }).filter(
    (path) => !/^\.git($|[\\/])/.test(path),
  );
  const describe = (path: string) => {
    const stats = lstatSync(join(root, path));
    return [path, stats.mode, stats.isFile() && readFileSync(join(root, path), "latin1")];
  };
  return [...paths.sort(), ...(existsSync(join(root, ".git/index")) ? [".git/index"] : [])].map(describe);
}
