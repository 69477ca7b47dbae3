import { expect, test } from "vitest";
import { filesAt, matcherOf } from "../../support/matching.js";

const suggest = (paths: string, options = {}) => matcherOf(filesAt(paths), options).suggestTest(paths.split(" ")[0]);

test("a source with a test is sent to that test", () => {
  expect(suggest("src/cart.js test/cart.test.js")).toEqual({ path: "test/cart.test.js", exists: true });
});

test("an end-to-end test is neither extended nor imitated while there are unit tests", () => {
  const rest = "src/pay/card.js test/e2e/card.test.js src/ui/cart.js test/e2e/cart.test.js test/unit/ui/cart.test.js";
  expect(suggest(`src/ui/cart.js ${rest}`).path).toBe("test/unit/ui/cart.test.js");
  expect(suggest(`src/pay/tax.js ${rest}`).path).toBe("test/unit/pay/tax.test.js");
});

test.each([
  ["src/pay/tax.tsx src/cart.ts src/cart.spec.ts", "src/pay/tax.spec.tsx"],
  ["src/pay/tax.js src/ui/cart.js src/ui/__tests__/cart.js", "src/pay/__tests__/tax.js"],
  ["src/pay/tax.js src/ui/cart.js test/ui/cart.test.js", "test/pay/tax.test.js"],
  ["src/pay/tax.js src/cart.js test/cart.test.js", "test/tax.test.js"],
  ["src/pay/index.js src/cart.js test/cart.test.js", "test/pay.test.js"],
  ["src/pay/index.js src/ui/index.js src/ui/index.test.js", "src/pay/index.test.js"],
  ["src/tax.js src/a.js src/a.spec.js src/b.js test/b.test.js src/c.js test/c.test.js", "test/tax.test.js"],
  ["packages/b/src/tax.ts packages/a/src/cart.ts packages/a/test/cart.test.ts", "packages/b/test/tax.test.ts"],
  ["b/src/tax.ts a/src/x.ts a/test/x.test.ts b/src/y.ts b/src/y.spec.ts", "b/src/tax.spec.ts"],
  ["shop/pay/tax.py shop/ui/cart.py tests/test_cart.py", "tests/test_tax.py"],
  ["src/tax.rs src/cart.rs tests/cart.rs tests/tax/rates.rs", "tests/tax.rs"],
  ["shop/tax.py shop/cart.py tests/test_cart.py tests/test_tax/test_rates.py", "tests/test_tax/test_tax.py"],
  ["shop/pay/tax.py shop/ui/cart.py tests/shop/ui/test_cart.py", "tests/shop/pay/test_tax.py"],
  [
    "src/main/java/pay/Tax.java src/main/java/ui/Cart.java src/test/java/ui/CartTests.java",
    "src/test/java/pay/TaxTests.java",
  ],
  ["src/Shop/Pay/Tax.cs src/Shop/Ui/Cart.cs test/Shop.Tests/Ui/CartTests.cs", "test/Shop.Tests/Pay/TaxTests.cs"],
  ["lib/pay/tax.ex lib/ui/cart.ex test/ui/cart_test.exs", "test/pay/tax_test.exs"],
  ["lib/tax.rb spec/checkout_spec.rb", "spec/tax_spec.rb"],
  ["pay/tax.go api/flow_test.go", "pay/tax_test.go"],
])("in %s, the repository's convention gives %s", (paths, path) => {
  expect(suggest(paths)).toEqual({ path, exists: false });
});

test.each([
  ["src/tax.ts", "src/tax.test.ts"],
  ["shop/tax.py", "tests/test_tax.py"],
  ["pay/tax.go", "pay/tax_test.go"],
  ["app/src/main/kotlin/pay/Tax.kt", "app/src/test/kotlin/pay/TaxTest.kt"],
  ["lib/pay/tax.ex", "test/pay/tax_test.exs"],
  ["include/tax.h", "tests/tax_test.c"],
])("with no test to go by, %s gets its language's usual %s", (source, path) => {
  expect(suggest(source)).toEqual({ path, exists: false });
});

test("a Rust source with no test to go by takes its tests inline", () => {
  expect(suggest("src/tax.rs")).toEqual({ path: "src/tax.rs", exists: true });
});

test("a language with no convention gets no suggestion", () => {
  expect(suggest("bin/deploy.sh")).toBeNull();
});

test.each([
  ["src/** => qa/**/{name}.check.js", "qa/tax.check.js"],
  ["src/** => **/{name}.check.js", "src/tax.check.js"],
  ["src/** => qa/*-{name}.js", "src/tax.test.js"],
])("the mapping %s gives %s", (pattern, path) => {
  expect(suggest("src/tax.js", { testPatterns: [pattern] })).toEqual({ path, exists: false });
});
