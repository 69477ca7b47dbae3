import { expect, test } from "vitest";
import { readersOf } from "../../../src/stages/harnesses.js";

const TESTS = {
  "test/cart.test.js": 'import { cart } from "./support/cart-builder.js";',
  "test/clock.test.js": 'import { clock } from "./support/clock.js";',
  "test/parse.test.js": 'for (const name of readdirSync("test/samples")) parse(name);',
  "test/rates.test.js": 'load("rates.json");',
};

test.each([
  ["test/data/rates.json", ["test/rates.test.js"]],
  ["test/samples/nested.json", ["test/parse.test.js"]],
  ["test/samples/arrow.js", ["test/parse.test.js"]],
  ["test/support/cart-builder.js", ["test/cart.test.js"]],
  ["test/unread.json", []],
])("%s is read by %j", (path, readers) => {
  expect(readersOf([path], { testFiles: () => Object.keys(TESTS), read: (test) => TESTS[test] })).toEqual(readers);
});
