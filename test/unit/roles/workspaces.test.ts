import { expect, test } from "vitest";
import { findPackages, packageAt, withDependencies, withDependents } from "../../../src/roles/workspaces.js";
import { workspaceOf } from "../../support/model.js";

const json = JSON.stringify;
const foldersOf = (packages) => packages.map(({ folder }) => folder);

/** By folder: the workspace that lists the package, and the folders that it depends on. */
const graphOf = (files) =>
  Object.fromEntries(
    findPackages(workspaceOf(files)).map((each) => [each.folder, [each.workspace, ...foldersOf(each.dependencies)]]),
  );

const NPM_PACKAGES = {
  "packages/core/package.json": json({ name: "@shop/core", dependencies: { react: "19" } }),
  "packages/web/package.json": json({ name: "web", peerDependencies: { "@shop/core": "^1" } }),
  "packages/test/package.json": json({ name: "test", devDependencies: { site: "workspace:web@*" } }),
};

test.each([
  ["npm", { "package.json": json({ workspaces: ["./packages/*/", "!packages/test"] }) }],
  ["Yarn", { "package.json": json({ workspaces: { packages: ["packages\\{core,web}"] } }) }],
  ["pnpm", { "package.json": "{}", "pnpm-workspace.yaml": "packages:\n  - packages/**\n  - '!**/test/**'" }],
])("%s's members, and their dependencies of any kind", (_, top) => {
  expect(graphOf({ ...top, ...NPM_PACKAGES })).toEqual({
    "": [null],
    "packages/core": [""],
    "packages/web": ["", "packages/core"],
    "packages/test": [null, "packages/web"],
  });
});

test("a workspace may lie in a subfolder, whatever that is called", () => {
  const files = { "[é]/package.json": json({ workspaces: ["*"] }), "[é]/a/package.json": json({ name: "a" }) };
  expect(graphOf(files)).toEqual({ "[é]": [null], "[é]/a": ["[é]"] });
});

test("a module marker and what is installed are no packages, and a broken manifest still is one", () => {
  const files = {
    "esm/package.json": '{"type":"module"}',
    "node_modules/a/package.json": json({ name: "a" }),
    "shop/setup.py": "",
    "shop/__init__.py": "",
    "a/package.json": "{",
    "b/Cargo.toml": "[",
    "c/pyproject.toml": "project = 1",
    "d/package.json": json({ name: "d", dependencies: [], workspaces: 1 }),
    "d/pnpm-workspace.yaml": "a: [",
  };
  expect(graphOf(files)).toEqual({ a: [null], b: [null], c: [null], d: [null] });
});

test("a member wins over a fixture with its name", () => {
  const fixture = { "packages/web/fixtures/core/package.json": json({ name: "@shop/core" }) };
  const graph = graphOf({ "package.json": json({ workspaces: ["packages/*"] }), ...NPM_PACKAGES, ...fixture });
  expect(graph["packages/web"]).toEqual(["", "packages/core"]);
});

test("Python projects name each other in any spelling, and under any tool", () => {
  const graph = graphOf({
    "pyproject.toml": '[tool.uv.workspace]\nmembers = ["libs/*"]\nexclude = ["libs/old"]',
    "libs/core/pyproject.toml": '[project]\nname = "Shop.Core"',
    "libs/web/pyproject.toml": '[project]\nname = "web"\ndependencies = ["shop_core[fast]>=1"]',
    "libs/cli/pyproject.toml": '[dependency-groups]\ndev = [{ include-group = "x" }, "web"]',
    "libs/old/setup.py": 'setup(name="old", install_requires=["shop-core ~= 1.0"])',
    "poet/pyproject.toml": '[tool.poetry.group.dev.dependencies]\nold = { path = "../libs/old" }',
    "cfg/setup.py": "setup()",
    "cfg/setup.cfg": "[options]\ninstall_requires =\n    web>=1\n",
  });
  expect(graph).toEqual({
    "": [null],
    "libs/core": [""],
    "libs/web": ["", "libs/core"],
    "libs/cli": ["", "libs/web"],
    "libs/old": [null, "libs/core"],
    poet: [null, "libs/old"],
    cfg: [null, "libs/web"],
  });
});

test("Go modules require each other, under a go.work with or without a module of its own", () => {
  const files = {
    "go.work": 'go 1.24\nuse (\n\t./core // the core\n\t"./web"\n)',
    "core/go.mod": "module example.com/core\n",
    "web/go.mod": "module example.com/web\nrequire (\n\texample.com/core v1.0.0 // (indirect)\n)",
    "cli/go.mod": "module example.com/cli\nrequire example.com/web v1.0.0\n// require example.com/core v1",
  };
  expect(graphOf(files)).toEqual({ core: [""], web: ["", "core"], cli: [null, "web"] });
  expect(graphOf({ ...files, "go.mod": "module example.com/top" })).toMatchObject({ "": [null], core: [""] });
});

test("crates depend on each other by name, renamed, and for one target", () => {
  const graph = graphOf({
    "Cargo.toml": '[workspace]\nmembers = ["crates/*"]',
    "crates/core/Cargo.toml": '[package]\nname = "core"',
    "crates/web/Cargo.toml": '[package]\nname = "web"\n[dependencies]\ncore.workspace = true\nserde = "1"',
    "crates/cli/Cargo.toml": '[target.\'cfg(unix)\'.dev-dependencies]\nsite = { package = "web", path = "../web" }',
  });
  expect(graph).toEqual({
    "": [null],
    "crates/core": [""],
    "crates/web": ["", "crates/core"],
    "crates/cli": ["", "crates/web"],
  });
});

test("dependents and dependencies are followed to the end, through a cycle too", () => {
  const needing = (name: string, ...others: string[]) => [
    `${name}/package.json`,
    json({ name, dependencies: Object.fromEntries(others.map((other) => [other, "*"])) }),
  ];
  const files = [needing("a", "b"), needing("b", "c"), needing("c", "d"), needing("d", "c"), needing("ab")];
  const packages = findPackages(workspaceOf(Object.fromEntries(files)));
  expect(foldersOf(withDependents(packages, [packageAt(packages, "d/src/x.js")]))).toEqual(["a", "b", "c", "d"]);
  expect(foldersOf(withDependencies([packageAt(packages, "a/x.js")]))).toEqual(["d", "c", "b", "a"]);
  expect([packageAt(packages, "ab/x.js").name, packageAt(packages, "x.js")]).toEqual(["ab", undefined]);
});
