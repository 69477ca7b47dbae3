// What `init` makes of a repository with several packages.
import { expect, test } from "vitest";
import yaml from "yaml";
import { localFlags, placeTestSetups } from "../../../src/commands/init/commands.js";
import { detectStacks } from "../../../src/commands/init/detect.js";
import { renderWorkflow } from "../../../src/commands/init/workflow.js";
import { splitCommandLine } from "../../../src/options/runs-tests.js";
import { globMatcher } from "../../../src/util/paths.js";
import { node, UV_WORKSPACE, workspace } from "../../support/init-projects.js";
import { workspaceOf } from "../../support/model.js";

function init(files: Record<string, string>) {
  const stacks = detectStacks(workspaceOf(files));
  const { steps } = yaml.parse(renderWorkflow({ ...stacks, branch: "main", uses: "a/b@v1" })).jobs.tested;
  const inputs = steps.at(-1).with;
  const rules = (inputs["test-commands"] ?? "").trim().split("\n").filter(Boolean).map(splitCommandLine);
  const testSetups = placeTestSetups(stacks);
  return {
    inputs,
    folders: testSetups.map(({ folder }) => folder),
    script: steps.map(({ run }) => run ?? "").join("\n"),
    doubts: stacks.recipes.flatMap(({ doubts = [] }) => doubts),
    local: Object.fromEntries(localFlags(testSetups)),
    commandFor: (path: string) => rules.find(({ glob }) => globMatcher(glob)(path))?.command ?? inputs["test-command"],
  };
}

const manifest = (fields: object) => JSON.stringify(fields);

test.each([
  "nx run-many -t test",
  "turbo run test",
  "lerna run test",
  "pnpm -r test",
  "pnpm --filter './packages/*' test",
  "npm test -ws",
  "yarn workspaces foreach -A run test",
  "",
])("under `%s`, each package runs its own tests", (script) => {
  const { inputs, folders } = init(workspace(script, { a: "mocha", b: "mocha" }, { vitest: "4" }));
  expect(folders).toEqual(["packages/a", "packages/b"]);
  expect(inputs).toMatchObject({
    "coverage-file": "packages/*/coverage/lcov.info",
    "test-command": "cd {package} && npx mocha {tests}",
  });
});

test("a runner at the top runs all packages' tests, but not one that only tests the tooling", () => {
  expect(init(workspace("vitest", { a: "vitest", b: "vitest" })).folders).toEqual(["."]);
  const scripts = { test: "turbo test", "test:scripts": "vitest scripts" };
  const files = { ...workspace("", { a: "mocha" }), "package.json": manifest({ scripts, workspaces: ["packages/*"] }) };
  expect(init(files).folders).toEqual(["packages/a"]);
});

test("a package that differs gets its own command, also on a developer's machine", () => {
  const { commandFor, local } = init(workspace("", { a: "mocha", b: "mocha", c: "mocha", d: "ava", "é f": "ava" }));
  expect(["a", "d", "é f"].map((name) => commandFor(`packages/${name}/src/x.ts`))).toEqual([
    "cd {package} && npx mocha {tests}",
    "cd {package} && npx ava {tests}",
    "cd {package} && npx ava {tests}",
  ]);
  expect(local["--coverage-command"]).toMatch(
    /^cd \{package\} && case \{package\} in packages\/d\|'packages\/é f'\) .*ava;; \*\) .*mocha;; esac$/,
  );
});

test("a package without a script is known by its runner's config file", () => {
  const files = {
    ...workspace("nx run-many -t test", { a: "" }, { jest: "30", vitest: "4" }),
    "packages/a/jest.config.ts": "",
  };
  const { commandFor, doubts } = init(files);
  expect(commandFor("packages/a/x.js")).toBe("cd {package} && npx jest --runTestsByPath {tests}");
  expect(doubts).toEqual([expect.stringContaining("is a guess")]);
});

test("packages without tests and examples are passed over, and those that cannot be run are named", () => {
  const { folders, doubts, script } = init({
    ...workspace("", { a: "mocha", b: "ng test", "${{ x }}": "mocha", examples: "mocha" }),
    "packages/c/package.json": manifest({ scripts: { test: "mocha" } }),
    "packages/c/tsconfig.test.json": "",
  });
  expect(folders).toEqual(["packages/a"]);
  expect(doubts).toEqual([expect.stringContaining("`packages/${{ x }}`"), expect.stringContaining("`packages/b`")]);
  expect(script).not.toContain("${{");
});

test("a guess from the dependencies is called one", () => {
  expect(init({ ...node("nx run-many -t test", { jest: "30" }), "libs/a/a.test.js": "" }).doubts).toEqual([
    expect.stringContaining("`jest` is a guess"),
  ]);
});

test("what the tests import is built first, by the top script unless that builds only what changed", () => {
  const scriptWith = (build: string, exports: unknown) =>
    init({
      ...workspace("", { web: "mocha" }),
      "package.json": manifest({ scripts: { build }, workspaces: ["packages/*"] }),
      "packages/web/package.json": manifest({ scripts: { test: "mocha" }, dependencies: { ui: "*" } }),
      "packages/ui/package.json": manifest({ name: "ui", scripts: { build: "tsc" }, dependencies: { util: "*" } }),
      "packages/util/package.json": manifest({ name: "util", scripts: { build: "tsc" }, exports }),
      "packages/util/src/index.ts": "",
    }).script;
  expect(scriptWith("turbo build", "./dist/index.js")).toContain("npm install\nnpm run build\n");
  expect(scriptWith("nx affected -t build", "./dist/index.js")).toContain(
    "(cd packages/util && npm run build)\n(cd packages/ui && npm run build)\n",
  );
  expect(scriptWith("nx affected -t build", { source: "./src/index.ts", default: "./dist/index.js" })).not.toContain(
    "util",
  );
});

test("Yarn is told when a package's runner belongs to the top of the workspace", () => {
  const files = { ...workspace("", { a: "yarn run -T mocha" }, { mocha: "11" }), "yarn.lock": "", ".yarnrc.yml": "" };
  expect(init(files).commandFor("packages/a/x.js")).toBe("cd {package} && yarn run --top-level mocha {tests}");
});

test("packages outside any workspace are each installed by their own manager", () => {
  const { script, commandFor } = init({
    ...node(""),
    "api/package.json": node("mocha")["package.json"],
    "api/pnpm-lock.yaml": "",
    "api/a.test.js": "",
    "web/package.json": node("mocha")["package.json"],
    "web/package-lock.json": "",
    "web/a.test.js": "",
  });
  expect(script).toMatch(/pnpm install.*npm ci/s);
  expect(["api/x.js", "web/x.js"].map(commandFor)).toEqual([
    "cd {package} && pnpm exec mocha {tests}",
    "cd {package} && npx mocha {tests}",
  ]);
});

test("a workspace below a package.json for tools is installed once, from its own top", () => {
  const inner = Object.entries({ ...workspace("pnpm -r test", { a: "mocha", b: "mocha" }), "pnpm-lock.yaml": "" });
  const { script, folders } = init({
    ...node(""),
    ...Object.fromEntries(inner.map(([path, text]) => [`web/${path}`, text])),
  });
  expect([script.match(/^\w+ (?:install|ci)$/gm), folders]).toEqual([
    ["pnpm install"],
    ["web/packages/a", "web/packages/b"],
  ]);
});

test("a script that enters a folder gives one command for the whole repository", () => {
  expect(init({ ...node("cd server && mocha"), "server/a.test.js": "" }).inputs).toMatchObject({
    "coverage-file": "server/coverage/lcov.info",
    "test-command": "cd server && npx mocha {tests}",
  });
});

test("the top of a uv workspace runs only its own tests", () => {
  const { commandFor, folders, script } = init({ ...UV_WORKSPACE, "tests/test_all.py": "", "docs/test_doc.py": "" });
  expect(folders).toEqual([".", "libs/a", "libs/b"]);
  expect(script).toContain("uv sync --all-packages\n");
  expect(commandFor("tool.py")).toContain("-o 'testpaths=tests' {tests}");
  expect(commandFor("libs/b/b.py")).toContain("--no-cov {tests}");
});

test("a member's benchmarks are not run as tests", () => {
  const { inputs } = init({ ...UV_WORKSPACE, "libs/a/benchmarks/test_speed.py": "" });
  expect(inputs["test-command"]).toContain("--no-cov --ignore=benchmarks {tests}");
  expect(inputs["test-commands"]).toBeUndefined();
});

test("pip takes a sibling from the repository, and not from the index", () => {
  const { script, commandFor } = init({ ...UV_WORKSPACE, "pyproject.toml": "[tool.ruff]" });
  expect(script).toContain("pip install -e ../a -e . pytest-cov");
  expect(commandFor("libs/a/a.py")).toBe("cd {package} && python -m pytest --no-cov {tests}");
});

test("Go modules without one at the top share the newest Go", () => {
  const files = { "a/go.mod": "go 1.9", "a/a_test.go": "", "b/go.mod": "go 1.24.1", "b/b_test.go": "" };
  expect(detectStacks(workspaceOf(files)).recipes).toMatchObject([
    { setup: [{ with: { "go-version-file": "b/go.mod" } }] },
  ]);
});

test("with two languages, the local command runs every suite and names its report", () => {
  const { local, commandFor } = init({ ...workspace("", { a: "mocha" }), "go.mod": "" });
  expect(local["--coverage-command"]).toMatch(/^\(cd packages\/a && .*mocha\) && go test /);
  expect(["packages/a/x.js", "x.go"].map(commandFor)).toEqual(["cd {package} && npx mocha {tests}", "go test {dirs}"]);
});
