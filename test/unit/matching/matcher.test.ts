import { describe, expect, test } from "vitest";
import { filesAt, linkedIn, matcherOf } from "../../support/matching.js";

describe("by name", () => {
  test.each([
    "src/cart.js src/cart.test.js",
    "src/cart.jsx src/__tests__/cart.jsx",
    "src/cart/index.ts src/cart/__tests__/index.spec.ts src/user/index.ts src/user/__tests__/index.spec.ts",
    "src/Cart/index.tsx test/cart.test.tsx",
    "shop/cart.py tests/test_cart.py",
    "shop/utils/url.py tests/test_utils_url.py tests/test_http_url.py shop/http/url.py",
    "src/Cart.php tests/CartTest.php",
    "cart.go cart_test.go",
    "src/user.js test/user.test.js src/users.js test/users.test.js",
    "src/main/java/shop/Cart.java src/test/java/shop/CartTests.java",
    "src/main/java/shop/Cart.java src/test/kotlin/shop/CartTest.kt",
    "src/main/scala/Cart.scala src/test/scala/CartSuite.scala",
    "lib/shop/line_item.rb spec/line_items_spec.rb",
    "src/io/util/chain.rs tests/io_chain.rs",
    "src/Shop/Cart.cs test/Shop.Tests/CartTests.cs",
    "Sources/Shop/Cart.swift Tests/ShopTests/CartTests.swift",
    "src/cart.c test/test-cart.c",
    "shop/cart.h shop/cart_test.cc shop/cart.cc",
    "lib/shop/cart.ex test/shop/cart_test.exs",
    "lib/src/cart.dart test/cart_test.dart",
    "lua/cart.lua spec/cart_spec.lua",
    "src/caf\u00e9.js test/cafe\u0301.test.js",
    "packages/a/src/cart.ts packages/a/test/cart.test.ts packages/b/src/cart.ts packages/b/test/cart.test.ts",
  ])("in %s the second file alone is linked to the first", (paths) => {
    expect(linkedIn(filesAt(paths))).toEqual([paths.split(" ")[1]]);
  });

  test.each([
    "src/money/utils.js src/text/utils.js src/text/utils.test.js",
    "src/money/utils.js src/text/utils.test.js",
    "money/utils.py text/utils.py tests/text/test_utils.py",
    "src/cart.js src/cart-item.js src/cart-item.test.js",
    "src/cart.py test/cart.test.js",
  ])("in %s nothing is linked to the first file", (paths) => expect(linkedIn(filesAt(paths))).toEqual([]));

  test("a namesake's test stays unlinked even if both files declare the same function", () => {
    const utils = "export function formatValue(value) { return String(value); }";
    const files = {
      "src/money/utils.js": utils,
      "src/text/utils.js": utils,
      "test/utils.test.js": 'import { formatValue } from "../src/text/utils.js";\nformatValue(value);',
    };
    expect(linkedIn(files)).toEqual([]);
    expect(matcherOf(files).testsFor("src/text/utils.js")[0]).toMatchObject({ linked: true });
  });

  test("a test that imports the plural of its subject is still its subject's", () => {
    const files = {
      "src/main/java/dom/Element.java": "",
      "src/main/java/select/Elements.java": "",
      "src/test/java/dom/ElementTest.java": "import select.Elements;",
    };
    expect(linkedIn(files)).toEqual(["src/test/java/dom/ElementTest.java"]);
    expect(matcherOf(files).testsFor("src/main/java/select/Elements.java")[0].linked).toBe(false);
  });

  test("a test that imports two namesakes is the nearer one's", () => {
    const text = "from ..models import Page\nfrom shop.models import Cart\n";
    expect(linkedIn({ "shop/models.py": "", "blog/models.py": "", "blog/tests/test_models.py": text })).toEqual([]);
  });

  test("among hundreds of namesakes each source gets its own test", () => {
    const paths = Array.from({ length: 300 }, (_, n) => `src/area${n}/utils.js test/area${n}/utils.test.js`);
    const tests = matcherOf(filesAt(paths.join(" "))).testsFor("src/area299/utils.js");
    expect(tests.filter(({ linked }) => linked).map(({ path }) => path)).toEqual(["test/area299/utils.test.js"]);
  });

  test("a test that git lists but the working tree lacks is no candidate", () => {
    const matcher = matcherOf({ "a.js": "" }, {}, { paths: ["a.js", "a.test.js"] });
    expect(matcher.testsFor("a.js")).toEqual([]);
  });
});

describe("by import", () => {
  const imports = (files) => {
    const tests = matcherOf(files).testsFor(Object.keys(files)[0]);
    return tests.some(({ linked, evidence }) => linked && evidence.includes("import"));
  };

  test.each([
    ["src/cart.ts", "test/flow.test.ts", 'import {\n  a,\n} from "../src/cart.js";'],
    ["src/cart/index.js", "test/flow.test.js", "const { a } = require('../src/cart');"],
    ["index.js", "test/flow.test.js", "const a = require('..');"],
    ["src/cart.ts", "test/flow.test.ts", 'await import("@/cart");'],
    ["src/shop/cart.py", "tests/test_flow.py", "from shop.cart import a"],
    ["shop/cart.py", "tests/test_flow.py", "from shop import (\n  cart,\n)"],
    ["shop/cart.py", "shop/tests/test_flow.py", "from ..cart import a"],
    ["cart.py", "tests/test_flow.py", "import cart"],
    ["src/main/java/shop/Cart.java", "src/test/java/it/FlowTest.java", "import static shop.Cart.of;"],
    ["src/Shop/Cart.php", "tests/FlowTest.php", "use Shop\\Cart;"],
    ["src/Model/Cart.php", "tests/FlowTest.php", "use Acme\\Shop\\Model\\Cart;"],
    ["src/cart.c", "test/test_flow.c", '#include "cart.h"'],
    ["lib/shop/cart.rb", "test/flow_test.rb", "require 'shop/cart'"],
    ["lib/cart.rb", "test/flow_test.rb", "require_relative '../lib/cart'"],
    ["lua/shop/cart.lua", "spec/flow_spec.lua", 'local cart = require "shop.cart"'],
    ["lib/src/cart.dart", "test/flow_test.dart", "import 'package:shop/src/cart.dart';"],
    ["lib/shop/line_item.ex", "test/flow_test.exs", "  alias Shop.LineItem"],
    ["src/cart.rs", "tests/flow.rs", "use shop::cart::total;"],
  ])("%s is linked to %s, which holds %j", (source, path, text) => {
    expect(imports({ [source]: "", [path]: text })).toBe(true);
  });

  test.each([
    ["src/cart.ts", "test/flow.test.ts", 'import type { A } from "../src/cart.js";'],
    ["src/cart.ts", "test/flow.test.ts", '// import { a } from "../src/cart.js";'],
    ["src/path.ts", "test/flow.test.ts", 'import { join } from "path";'],
    ["shop/codecs/json.py", "tests/test_flow.py", "import json"],
  ])("%s is not imported by %s, which holds %j", (source, path, text) => {
    expect(imports({ [source]: "", [path]: text })).toBe(false);
  });

  test("aliases come from a tsconfig with comments, and from the one that it extends", () => {
    expect(
      imports({
        "libs/shop/cart.ts": "",
        "base.json": '{ /* shared */ "compilerOptions": { "baseUrl": "libs", "paths": { "@shop/*": ["shop/*"], }, } }',
        "web/tsconfig.json": '{ "extends": ["../base", "./tsconfig.json"] } // end',
        "web/flow.test.ts": 'import { a } from "@shop/cart";',
      }),
    ).toBe(true);
  });

  test("a broken tsconfig costs only its aliases", () => {
    const text = 'import { a } from "@shop/user";\nimport { b } from "./cart";';
    expect(imports({ "cart.ts": "", "tsconfig.json": "{", "flow.test.ts": text })).toBe(true);
  });

  test("through a package's barrels, a test imports only the source whose name it takes", () => {
    const rest = {
      "shop/package.json": '{ "name": "@acme/shop" }',
      "shop/src/index.ts": 'export * from "./model";',
      "shop/src/model/index.ts": 'export * from "./cart.js";\nexport * from "./user.js";\nexport * from "..";',
      "test/flow.test.ts": 'import { total } from "@acme/shop";',
    };
    const cart = { "shop/src/model/cart.ts": "export const total = () => 0;" };
    const user = { "shop/src/model/user.ts": "export function login() {}" };
    expect(imports({ ...cart, ...user, ...rest })).toBe(true);
    expect(imports({ ...user, ...cart, ...rest })).toBe(false);
  });

  test("another source's test is not linked for an import alone", () => {
    const text = 'import { LIMIT } from "./limits.js";\nimport { total } from "./cart.js";';
    expect(linkedIn({ "limits.js": "", "cart.js": "", "cart.test.js": text })).toEqual([]);
  });
});

describe("by content", () => {
  test("a Go test of the same package is linked by the symbols that it uses, and comes first", () => {
    const tests = matcherOf({
      "shop/refund.go": "package shop\nfunc (c *Cart) IssueRefund(amount Money) Receipt {}",
      "shop/flow_test.go": "package shop\nfunc TestFlow(t *testing.T) { receipt := cart.IssueRefund(amount) }",
      "shop/login_test.go": "package shop\nfunc TestLogin(t *testing.T) { session := Login(user) }",
    }).testsFor("shop/refund.go");
    expect(tests.filter(({ linked }) => linked)).toEqual([tests[0]]);
    expect(tests[0]).toEqual({ path: "shop/flow_test.go", linked: true, evidence: ["package", "symbols", "content"] });
  });

  test.each([
    ["a.js", "flow.test.js", "export function* issueRefund() {}", true],
    ["a.py", "tests/test_flow.py", "async def issueRefund():", true],
    ["a.rb", "spec/flow_spec.rb", "def self.issueRefund", true],
    ["a.rs", "tests/flow.rs", "pub(crate) fn issueRefund() {}", true],
    ["A.kt", "src/test/FlowTest.kt", "fun <T> issueRefund() = 1", true],
    ["A.swift", "Tests/FlowTests.swift", "protocol issueRefund {}", true],
    ["a.ex", "flow_test.exs", "defmacro issueRefund do", true],
    ["a.lua", "spec/flow_spec.lua", "function M.issueRefund()", true],
    ["a.rb", "spec/flow_spec.rb", "record issueRefund", false],
    ["a.ex", "flow_test.exs", "fn issueRefund -> 1 end", false],
  ])("only the keywords of %s declare a name for %s: %j", (source, path, text, isDeclared) => {
    const tests = matcherOf({ [source]: text, [path]: "issueRefund(1)" }).testsFor(source);
    expect(tests.some(({ evidence }) => evidence.includes("symbols"))).toBe(isDeclared);
  });

  test("a copy of a class is not linked to the test of the original", () => {
    const handler = (name) => `public class ${name} {\n  public void SendRecord(Record record) {}\n}`;
    expect(
      linkedIn({
        "src/MailHandler.cs": handler("MailHandler"),
        "src/ChatHandler.cs": handler("ChatHandler"),
        "tests/ChatHandlerTests.cs": "public class ChatHandlerTests { void Sends() { handler.SendRecord(record); } }",
      }),
    ).toEqual([]);
  });

  test("names with the same hash are told apart", () => {
    const matcher = matcherOf({ "a.test.js": "Aa(); valid(); größe();" });
    const names = ["Aa", "BB", "Cart.valid?", "größe", "val"];
    expect(names.map(matcher.isNamedInTests)).toEqual([true, false, true, true, false]);
  });
});

describe("by test-patterns", () => {
  test("a mapped test is linked and first, whatever its language", () => {
    const files = filesAt("src/[id].js src/[id].test.js qa/check_[id].py qa/check_i.py");
    const tests = matcherOf(files, { testPatterns: ["src/*.js => qa/check_{name}.py"] }).testsFor("src/[id].js");
    expect(tests.map(({ path, evidence }) => [path, evidence])).toEqual([
      ["qa/check_[id].py", ["pattern"]],
      ["src/[id].test.js", ["name"]],
    ]);
  });

  test("a mapping without {name} ties all its sources to the same tests", () => {
    expect(linkedIn(filesAt("db/pool.js qa/db.js"), { testPatterns: ["db/** => qa/db.js"] })).toEqual(["qa/db.js"]);
  });
});

test("nothing is read before a question, and then each test of that language once", () => {
  const reads: string[] = [];
  const read = (path) => reads.push(path) && "";
  const matcher = matcherOf(filesAt("x/a.js x/b.js x/a.test.js x/b.test.js c.py tests/test_c.py"), {}, { read });
  expect(reads).toEqual([]);
  for (const source of ["x/a.js", "x/b.js", "x/a.js"]) matcher.suggestTest(source);
  expect(reads.sort()).toEqual(["x/a.js", "x/a.test.js", "x/b.js", "x/b.test.js"]);
});

test("the tests named after a source are found without reading any, and a namesake's is not among them", () => {
  const files = filesAt("money/utils.js money/utils.test.js text/utils.js text/utils.test.js date/utils.js");
  const sizes: number[] = [];
  const read = (_, maxBytes) => sizes.push(maxBytes) && "";
  const matcher = matcherOf(files, {}, { read });
  expect(matcher.namedTestsFor("money/utils.js")).toEqual([
    { path: "money/utils.test.js", linked: true, evidence: ["name"] },
  ]);
  expect(matcher.namedTestsFor("date/utils.js")).toEqual([]);
  expect(sizes).toEqual([0]);
});
