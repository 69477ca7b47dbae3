import { describe, expect, test } from "vitest";
import { createRoles } from "../../../src/roles/classify.js";
import { optionsWith, workspaceOf } from "../../support/model.js";

const empty = (paths: string[]) => Object.fromEntries(paths.map((path) => [path, ""]));

/** The role of the first path, in a repository that holds them all and some ordinary source. */
function roleIn(paths: string, options = {}, rest = {}) {
  const [path, ...others] = paths.split(" ");
  const workspace = workspaceOf(empty([path, ...others, "src/ordinary.js"]), rest);
  return createRoles(workspace, optionsWith(options)).classify(path).role;
}

function roleOfText(path: string, text: string) {
  return createRoles(workspaceOf({ [path]: text }), optionsWith()).classify(path).role;
}

describe("convention", () => {
  test.each([
    "index.js",
    "contest.py",
    "src/latest.ts",
    "src/ab-test.ts",
    "src/i18n/messages.cy.ts",
    "include/cart.h",
    "src/app/app.config.ts",
    "src/build/plan.ts",
    "src/docs/render.ts",
    "src/examples/list.tsx",
    "src/scripts/main.js",
    "src/fixtures/league.ts",
    "src/testing/harness.ts src/testing/harness.test.ts",
    "src/spec/parser.ts src/spec/parser.spec.ts",
    "spec/parser.go spec/parser_test.go",
    "build/driver.go",
    "packages/build/index.js packages/build/package.json",
    "packages/test/src/run.ts packages/test/package.json",
    "packages/test-utils/src/mount.ts packages/test-utils/package.json",
    "src/commands/test.ts",
    "src/commands/test/run.ts src/commands/test/run.test.ts",
    "src/features/tests/TestList.tsx src/features/tests/__tests__/TestList.test.tsx",
    "src/commands/test/mod.rs",
    "app/test/page.tsx",
    "app/.well-known/keys/route.ts",
    "app/vendor/account.rb",
    "app/helpers/ab_test_helper.rb",
    "pkg/pods/list.go",
    "src/thirdparty/billing.ts",
    "web/test/client.py web/__init__.py web/test/__init__.py",
    "web/db/migrations/executor.py",
    "web/commands/setup.py web/commands/__init__.py",
    "docs/views.py docs/apps.py",
    "vendor/models.py vendor/apps.py",
    "scripts/deploy.py scripts/test_deploy.py",
    "shop/settings/views.py",
    "src/main/java/com/example/demo/test/LoadTest.java",
    "src/main/java/com/acme/config/PodSpec.java",
    "src/abTest/variant.ts src/abTest/variant.test.ts",
    "config/load.go",
  ])("%s is a source", (paths) => expect(roleIn(paths)).toBe("source"));

  test.each([
    "src/cart.test.ts",
    "src/cart.spec.jsx",
    "src/__tests__/cart.js",
    "test/cart.js",
    "test.js",
    "cart_test.go",
    "tests/test_cart.py",
    "tests/test_utils.py",
    "shop/test_cart.py shop/cart.py",
    "shop/tests/test_models.py shop/__init__.py",
    "base/cart_test.cc base/cart.cc",
    "test/test-cart.c",
    "src/test/java/CartTests.java",
    "src/it/java/CartIT.java",
    "app/src/androidTest/kotlin/CartTest.kt",
    "tests/shared/src/test/scala/CartSuite.scala",
    "src/Shop.Tests/CartTests.cs",
    "ShopTests/CartTests.swift",
    "Tests/ShopTests/CartTests+Totals.swift Tests/ShopTests/ATests.swift Tests/ShopTests/BTests.swift",
    "spec/models/cart_spec.rb",
    "spec/helpers/cart_helper_spec.rb",
    "test/cart_test.exs",
    "tests/cart.rs",
    "src/cart/tests.rs",
    "src/sync/tests/queue.rs",
    "cypress/e2e/cart.cy.ts",
    "test/deploy.bats",
  ])("%s is a test", (paths) => expect(roleIn(paths)).toBe("test"));

  test.each([
    "conftest.py",
    "tests/conftest.py",
    "tests/factories.py",
    "test/test_helper.rb",
    "test/config/server.rb",
    "features/step_definitions/cart_steps.rb",
    "test/helpers/server.js",
    "test/fixtures/project/a.test.js",
    "test/server.js test/a.test.js test/b.test.js test/c.test.js",
    "test/expected.json",
    "test/cases.h",
    "tests/common/mod.rs",
    "src/__mocks__/fs.js",
    "src/cart.mock.ts",
    "src/setupTests.ts",
    "src/test/setup.ts",
    "parser/testdata/broken_test.go",
    "fixtures/project/index.js",
    "src/testFixtures/java/Carts.java",
  ])("%s supports tests", (paths) => expect(roleIn(paths)).toBe("test-support"));

  test.each([
    "README.md",
    "docs/conf.py",
    "examples/basic.js",
    "examples/basic.test.js",
    "demo/main.py",
    "packages/ui/examples/button.tsx packages/ui/package.json",
    "scripts/release.mjs",
    "benches/copy.rs",
    "test/benchmark-spawn.c",
    "src/cart.bench.ts",
    "src/Button.stories.tsx",
    "vite.config.ts",
    "libs/cart/jest.config.ts",
    ".eslintrc.js",
    ".github/label.js",
    "setup.py",
    "src/manage.py",
    "build.rs",
    "app/build.gradle.kts",
    "project/Boilerplate.scala build.sbt",
    "site/settings.py site/wsgi.py",
    "site/settings/prod.py site/wsgi.py",
    "config/environments/production.rb",
    "shop/migrations/0002_price.py",
    "db/migrate/20240101_add_price.rb",
    "vendor/left/pad.go",
    "third_party/zlib/inflate.c",
    "web/node_modules/pad/index.js",
  ])("%s owes no test", (paths) => expect(roleIn(paths)).toBe("other"));

  test.each([
    "api/cart.pb.go",
    "api/cart_pb2.py",
    "lib/cart.g.dart",
    "dist/index.js",
    "src/__generated__/api.ts",
    "db/schema.rb",
    "go.sum",
  ])("%s is generated", (path) => expect(roleIn(path)).toBe("generated"));

  test("a folder called demo is the product when there is no other code", () => {
    expect(roleOfText("demo/views.py", "")).toBe("source");
  });

  test.each([
    ["blog/tests.py", "from django.test import TestCase\n", "def is_odd(value): ...\n"],
    ["shop/ab_test.py", "def test_split(): ...\n", "def split(users): ...\n"],
    ["app/models/ab_test.rb", "class AbTest < Minitest::Test\n", "class AbTest < ApplicationRecord\n"],
    ["kube/PodSpec.kt", "import io.kotest.core.spec.style.FunSpec\n", "data class PodSpec(val name: String)\n"],
    ["src/test.rs", "#[test]\nfn runs() {}\n", "fn run() {}\n#[cfg(test)]\nmod tests {\n#[test]\nfn runs() {}\n}\n"],
  ])("outside a test folder, the text of %s says whether it is a test", (path, asTest, asSource) => {
    expect([roleOfText(path, asTest), roleOfText(path, asSource)]).toEqual(["test", "source"]);
  });

  test("in a test folder, the text says whether a leading Test makes a test or a stand-in", () => {
    expect(roleOfText("src/test/java/TestCart.java", "import org.junit.Test;\n")).toBe("test");
    expect(roleOfText("src/test/java/TestServer.java", "class TestServer {}\n")).toBe("test-support");
  });

  test("a package's __init__.py in a test folder is a test only if it holds tests", () => {
    expect(roleOfText("tests/test_cli/__init__.py", "def test_help(): ...\n")).toBe("test");
    expect(roleOfText("tests/test_cli/__init__.py", "")).toBe("test-support");
  });

  test("a deleted file, which the repository no longer lists, still has its role", () => {
    const classify = createRoles(workspaceOf({}), optionsWith()).classify;
    expect(["src/a.py", "tests/test_a.py"].map((path) => classify(path).role)).toEqual(["source", "test"]);
  });
});

test("a file of another language is a source once a report measures its kind", () => {
  const paths = ["bin/deploy.sh", "bin/undo.sh", "examples/demo.sh", "contracts/Vault.sol"];
  const measured = new Map([["bin/deploy.sh", { totals: { lines: { covered: 1, total: 1 } } }]]);
  const { classify } = createRoles(workspaceOf(empty(paths)), optionsWith(), measured);
  expect(paths.map((path) => classify(path).role)).toEqual(["source", "source", "other", "other"]);
});

test(".gitattributes marks files as generated or vendored, and takes the mark back", () => {
  const marked = (path, mark) => roleIn(path, {}, { marks: new Map([[path, mark]]) });
  expect(marked("src/api.ts", "generated")).toBe("generated");
  expect(marked("src/api.ts", "vendored")).toBe("other");
  expect(marked("src/api.gen.ts", "not-generated")).toBe("source");
});

describe("exclude-patterns and include-patterns", () => {
  test.each([
    ["src/legacy/a.js", ["legacy"], "other"],
    ["src/legacy/keep.js", ["src/legacy/**", "!keep.js"], "source"],
    ["scripts/release.js", ["!scripts/**"], "source"],
    ["scripts/notes.md", ["!scripts/**"], "other"],
    ["examples/a.test.js", ["!examples/**"], "test"],
    ["src/mocks/server.js", ["!src/mocks"], "source"],
    ["test/a.test.js", ["test/**"], "test"],
    ["apps/shop/admin/users.py", ["*/admin/*"], "other"],
  ])("%s under exclusions %j is %s", (path, excludePatterns, role) => {
    expect(roleIn(path, { excludePatterns })).toBe(role);
  });

  test.each([
    ["src/a.js", ["src/**"], "source"],
    ["tools/a.js", ["src/**"], "other"],
    ["test/a.test.js", ["src/**"], "test"],
    ["src/a.js", ["!tools"], "source"],
  ])("%s under inclusions %j is %s", (path, includePatterns, role) => {
    expect(roleIn(path, { includePatterns })).toBe(role);
  });
});

describe("test-patterns", () => {
  const testGuard = JSON.stringify(
    { vue: { src_pattern: "src/*.vue", test_template: "checks/{name}.check.js" } },
    null,
    2,
  );

  test.each([
    ["qa/login.js", ["auto", "qa/**"], "test"],
    ["qa/users.json", ["qa/**"], "test-support"],
    ["features/cart.feature", ["*.feature"], "test"],
    ["examples/smoke.js", ["examples/smoke.js"], "test"],
    ["src/openapi.spec.ts", ["!src/openapi.spec.ts"], "source"],
    ["checks/cart.js", ["src/** => checks/{name}.js"], "test"],
    ["src/logo.svg", ["src/** => checks/{name}.js"], "other"],
    ["checks/Cart.check.js", [testGuard], "test"],
    ["src/shop/Cart.vue", [testGuard], "source"],
  ])("%s under %j is %s", (path, testPatterns, role) => expect(roleIn(path, { testPatterns })).toBe(role));

  test.each([
    ["src/** =>", "is not a mapping"],
    ["checks/{name}.js", "is not a mapping"],
    ['{"vue": {"src_pattern": "*.vue"}}', "`test_template`"],
    ['{"vue": ', "is not a JSON object"],
    ["lib/** => **/{name}.js", "every file of its language"],
  ])("%s is refused", (entry, message) => {
    expect(() => roleIn("a.js", { testPatterns: [entry] })).toThrow(message);
  });
});
