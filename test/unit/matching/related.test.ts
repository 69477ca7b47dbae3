import { expect, test } from "vitest";
import { relatedTests } from "../../../src/matching/related.js";
import { matcherOf } from "../../support/matching.js";

const changed = (path, addedCode, changedInSubstance = true) => ({
  change: { path },
  analysis: { changedInSubstance, written: [{ code: addedCode }] },
});

/** The tests of `src/cart.js` when the change touches `symbol` and adds `added` to the test at `path`. */
function relatedWhen(symbol: string, path: string, added: string, files = {}) {
  const matcher = matcherOf({ "src/cart.js": "", [path]: added, ...files });
  return relatedTests(matcher, { path: "src/cart.js", symbols: [symbol] }, [changed(path, added)]);
}

test("a linked test counts as changed only if it changed in substance", () => {
  const matcher = matcherOf({ "cart.js": "", "cart.test.js": "" });
  const related = (inSubstance) =>
    relatedTests(matcher, { path: "cart.js", symbols: [] }, [changed("cart.test.js", "", inSubstance)]);
  expect(related(true)).toEqual([{ path: "cart.test.js", changed: true, linked: true, evidence: ["name"] }]);
  expect(related(false)[0].changed).toBe(false);
});

test.each(["refund", "Cart.refund"])("a test whose added lines use the changed %s is linked, and first", (symbol) => {
  expect(relatedWhen(symbol, "test/flow.test.js", "shop.refund(3);", { "src/cart.test.js": "" })).toEqual([
    { path: "test/flow.test.js", changed: true, linked: true, evidence: ["changed-symbol"] },
    { path: "src/cart.test.js", changed: false, linked: true, evidence: ["name"] },
  ]);
});

test("without a link, the likeliest candidates are listed as unlinked", () => {
  const matcher = matcherOf({ "cart.js": "item", "cart-item.js": "", "cart-item.test.js": "item", "user.test.js": "" });
  expect(relatedTests(matcher, { path: "cart.js", symbols: [] }, [])).toEqual([
    { path: "cart-item.test.js", changed: false, linked: false, evidence: ["similar-name", "content"] },
  ]);
});

test("a longer name, or a test in another language, is no use of the symbol", () => {
  expect(relatedWhen("refund", "test/flow.test.js", "refundAll();")).toEqual([]);
  expect(relatedWhen("refund", "tests/test_flow.py", "refund()")).toEqual([]);
});

test("an everyday name links only a test that imports the source", () => {
  expect(relatedWhen("get", "test/flow.test.js", "map.get(1);")).toEqual([]);
  const [test] = relatedWhen("get", "src/user.test.js", 'import c from "./cart.js";\nc.get(1);', { "src/user.js": "" });
  expect(test).toMatchObject({ linked: true, evidence: ["import", "changed-symbol"] });
});

test("a name that the test's own subject also declares is that subject's", () => {
  const files = { "src/order.js": "export function refund() {}" };
  expect(relatedWhen("refund", "src/order.test.js", "refund();", files)).toEqual([]);
});

test("a plain word that many tests use links none of them, but a compound name does", () => {
  const others = Object.fromEntries([1, 2, 3, 4].map((n) => [`test/t${n}.test.js`, "price(); netPrice();"]));
  expect(relatedWhen("price", "test/flow.test.js", "price();", others)).toEqual([]);
  expect(relatedWhen("netPrice", "test/flow.test.js", "netPrice();", others)).toHaveLength(1);
});

test("a symbol that a sweeping change adds to every test links only the source's own", () => {
  const paths = ["cart", ...Array.from({ length: 60 }, (_, n) => `t${n}`)].map((name) => `${name}.test.js`);
  const matcher = matcherOf({ "cart.js": "", ...Object.fromEntries(paths.map((path) => [path, "setUser();"])) });
  const tests = paths.map((path) => changed(path, "setUser();"));
  const related = relatedTests(matcher, { path: "cart.js", symbols: ["setUser"] }, tests);
  expect(related.map(({ path }) => path)).toEqual(["cart.test.js"]);
});
