import { expect, test } from "vitest";
import { createTestLocator } from "../../../src/matching/test-names.js";

const paths = [
  "tests/test_cart.py",
  "tests/api/test_cart.py",
  "tests/test_tax.py",
  "src/test/java/shop/CartTest.java",
  "web/cart.test.ts",
  "tests/api.rs",
];
const { byName } = createTestLocator({ paths } as never, () => ({ role: "test", why: "" }));

test.each([
  ["tests/test_cart.py::TestTax::test_tax[a|b::c]", "tests/test_cart.py"],
  ["tests.api.test_cart.TestCart", "tests/api/test_cart.py"],
  ["test_tax.TestCart.test_rate", "tests/test_tax.py"],
  ["tests_test_tax_py", "tests/test_tax.py"],
  ["shop.CartTest$Inner", "src/test/java/shop/CartTest.java"],
  ["C:\\build\\web\\cart.test.ts", "web/cart.test.ts"],
  ["shop::api", "tests/api.rs"],
])("%s is in %s", (name, path) => {
  expect(byName(name)).toEqual([path]);
});
