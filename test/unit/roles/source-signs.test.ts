// What outranks a file's name, and what does not.
import { expect, test } from "vitest";
import { createRoles } from "../../../src/roles/classify.js";
import { optionsWith, workspaceOf } from "../../support/model.js";

const PROJECT = { "package.json": "{}", "src/main.js": "", "test/main.test.js": "" };

/** The role of the first file. `ran` gives the lines that ran for each file that a report lists. */
function roleOf(files: Record<string, string>, { ran = {}, project = PROJECT, ...options } = {}) {
  const measured = new Map(Object.entries(ran).map(([path, covered]) => [path, { totals: { lines: { covered } } }]));
  const { classify } = createRoles(workspaceOf({ ...project, ...files }), optionsWith(options), measured);
  return classify(Object.keys(files)[0]).role;
}
const imports = (path: string) => `import { a } from "${path}";\n`;
const A_TEST = 'test("a", () => {});\n';

test.each([
  ["ends in -min but is written by hand", { "src/arg-min.js": "export function argMin(list) {\n  return 0;\n}\n" }],
  ["is called test and imported", { "src/test.js": "", "src/main.js": imports("./test.js") }],
  ["is called a fixture and imported", { "src/light.fixture.ts": "", "src/main.js": imports("./light.fixture") }],
  [
    "is imported through another such file",
    { "scripts/b.js": "", "scripts/a.js": imports("./b.js"), "src/main.js": imports("../scripts/a.js") },
  ],
  ["is a script with a test of its own", { "scripts/release.js": "", "test/release.test.js": A_TEST }],
  ["is a script that a test imports", { "scripts/release.js": "", "test/main.test.js": imports("../scripts/release") }],
  ["is a package's command", { "scripts/shop.js": "", "package.json": '{ "bin": { "shop": "./scripts/shop.js" } }' }],
  ["is an entry point", { "scripts/cli.py": "", "pyproject.toml": '[project.scripts]\nshop = "scripts.cli:main"\n' }],
  ["is a route that is called as seeds are", { "app/api/db/seed/route.js": "" }],
  ["lies in a part that is about tests", { "src/patch/tests/model.ts": "", "src/patch/tests/test-case.ts": "" }],
  ["is a script that ran", { "scripts/release.js": "" }, { ran: { "scripts/release.js": 3 } }],
  ["is the only code of a tested project", { "scripts/run.py": "", "tests/test_all.py": "" }, { project: {} }],
  ["is vendored by name and tested here", { "vendor/api.py": "", "tests/test_api.py": "from vendor import api\n" }],
  ["is vendored and asked for", { "vendor/left-pad.js": "" }, { includePatterns: ["src/**", "vendor/**"] }],
  ["is a sample that the product imports", { "samples/rate.py": "", "app.py": "from samples.rate import a\n" }],
  [
    "is a shipped test helper with a test",
    { "src/test-utils.ts": "", "test/test-utils.test.ts": imports("../src/test-utils") },
  ],
  [
    "is in a Go package that the product imports",
    {
      "scripts/run.go": "package scripts\n",
      "go.mod": "module x.dev/shop\n",
      "main.go": 'package main\nimport "x.dev/shop/scripts"\n',
    },
  ],
])("a file that %s is a source", (_, files, rest = {}) => {
  expect(roleOf(files, rest)).toBe("source");
});

test.each([
  ["a minified bundle", { "src/lib-min.js": `${"var a=1;".repeat(200)}\n` }, "generated"],
  ["a script that is merely listed", { "scripts/release.js": "" }, "other", { ran: { "scripts/release.js": 0 } }],
  ["a script that imports the product", { "scripts/release.js": imports("../src/main.js") }, "other"],
  [
    "vendored code that is imported and runs",
    { "vendor/left-pad.js": "", "src/main.js": imports("../vendor/left-pad.js") },
    "other",
    { ran: { "vendor/left-pad.js": 5 } },
  ],
  ["vendored code with its upstream's test", { "vendor/pad/pad.js": "", "vendor/pad/pad.test.js": A_TEST }, "other"],
  ["a story below an included folder", { "src/a.stories.tsx": "" }, "other", { includePatterns: ["src/**"] }],
  [
    "a fixture that only a test imports",
    { "src/user.fixture.ts": "", "test/main.test.js": imports("../src/user.fixture") },
    "test-support",
  ],
  [
    "a mock that the application starts in development",
    { "src/mocks/server.ts": "", "src/main.js": imports("./mocks/server") },
    "test-support",
  ],
  ["a test that a source imports", { "src/a.test.js": A_TEST, "src/main.js": imports("./a.test.js") }, "test"],
])("%s stays exempt", (_, files, role, rest = {}) => {
  expect(roleOf(files, rest)).toBe(role);
});

test.each([
  ["test/utils.js", A_TEST, "test"],
  ["checks.js", A_TEST, "test"],
  ["test/utils.js", `export function shared() {\n  ${A_TEST}}`, "test-support"],
  ["runtests.py", "", "test-support"],
  ["jest.polyfills.js", "", "other"],
  ["build.mjs", "", "other"],
  ["prisma/seed.ts", "", "other"],
  ["public/jquery-3.7.1.js", "", "generated"],
  ["src/app/generated/page.tsx", "", "source"],
  ["app/mocks/page.tsx", "", "source"],
  ["src/test/java/CartTester.java", "", "test"],
])("%s with %j is %s", (path, text, role) => {
  expect(roleOf({ [path]: text })).toBe(role);
});

test.each([
  ["src/jmh/java/A.java", "build.gradle", "other"],
  ["src/jvmMain/kotlin/A.kt", "build.gradle", "source"],
  ["src/free/java/A.java", "build.gradle src/main/AndroidManifest.xml", "source"],
  ["apps/demo/src/a.js", "apps/demo/package.json", "other"],
  ["Shop.Sample/A.cs", "Shop.Sample/Shop.Sample.csproj", "other"],
])("%s beside %s is %s", (path, others, role) => {
  expect(roleOf(Object.fromEntries([path, ...others.split(" ")].map((each) => [each, ""])))).toBe(role);
});

test.each([
  ["scripts/seed.js", "{ broken"],
  ["build/index.js", '{ "main": "build/index.js" }'],
  ["scripts/seed.js", '{ "scripts": { "main": "scripts/seed.js" } }'],
])("%s is no source for standing in %s", (path, manifest) => {
  expect(roleOf({ [path]: "", "package.json": manifest })).toBe("other");
});

test.each([
  ["app/__mocks__/route.js", "test-support"],
  ["app/shop/route.generated.js", "generated"],
  ["src/shop/tests/data.py", "test-support"],
])("%s stays %s", (path, role) => {
  expect(roleOf({ [path]: "", "src/shop/tests/test_a.py": "" })).toBe(role);
});

const goPackage = (folder: string, importer: string) => ({
  [`${folder}/compare.go`]: "package shoptest\n",
  "go.mod": "module x.dev/shop\n",
  [importer]: `package shop\nimport "x.dev/shop/${folder}"\n`,
});
const npmPackage = (importer: string) => ({
  "packages/test-kit/src/cart.js": "",
  "packages/test-kit/package.json": "{}",
  [importer]: imports("@shop/test-kit"),
});
const BASE_CLASS = "from unittest import TestCase\nclass ShopTestCase(TestCase):\n    def login(self):\n        pass\n";
const shipped = (text: string) => ({ "shop/test.py": text, "shop/__init__.py": "" });

test.each([
  ["a timing script", "other", { "performance/total.py": "" }],
  ["a script named as a benchmark", "other", { "misc/bench_total.rb": "" }],
  ["a module named as a benchmark", "source", { "shop/benchmark.py": "", "shop/__init__.py": "" }],
  ["a benchmark that the product imports", "source", { "benchmark.js": "", "src/main.js": imports("../benchmark.js") }],
  ["a Go package about performance", "source", { "perf/counter.go": "" }],
  ["a Go package that only tests import", "test-support", goPackage("internal/shop-test", "shop_test.go")],
  ["the same, with a test of its name elsewhere", "test-support", goPackage("internal/shop-test", "compare_test.go")],
  ["the same under Go's own convention", "test-support", goPackage("internal/shoptest", "shop_test.go")],
  ["the same, which the product imports", "source", goPackage("internal/shop-test", "shop.go")],
  ["a Go package whose name merely ends in test", "source", goPackage("backtest", "shop_test.go")],
  ["a workspace package that only tests import", "test-support", npmPackage("test/main.test.js")],
  ["the same, which the product imports", "source", npmPackage("src/main.js")],
  ["the same, which nothing imports", "source", npmPackage("README.md")],
  ["a shipped base class that is measured", "source", shipped(BASE_CLASS), { ran: { "shop/test.py": 1 } }],
  [
    "a measured test",
    "test",
    shipped(`${BASE_CLASS}    def test_a(self):\n        pass\n`),
    { ran: { "shop/test.py": 1 } },
  ],
  ["Cargo's test of a module called util", "test", { "tests/util.rs": "#[test]\nfn keeps() {}\n" }],
  ["Cargo's helper of that name", "test-support", { "tests/util.rs": "pub fn cart() {}\n" }],
  ["GoogleTest's test of that name", "test", { "tests/util.cc": "TEST(Util, Keeps) {\n}\n" }],
  ["a module about new tests", "source", { "src/patch/tests/new-tests.ts": "" }],
  [
    "a module beside those that the product imports from a folder called tests",
    "source",
    {
      "src/patch/tests/skip-test.ts": "",
      "src/patch/tests/a.ts": imports("./b.js"),
      "src/patch/tests/b.ts": "",
      "src/main.js": imports("./patch/tests/a.js"),
    },
  ],
])("%s is %s", (_, role, files, rest = {}) => {
  expect(roleOf(files, rest)).toBe(role);
});
