import { expect, test } from "vitest";
import { check } from "../../support/check.js";
import { createBranch, lcov } from "../../support/repo.js";

const money = (name: string, rate = 1) =>
  `export class Money {\n  ${name}(x) {\n    return Math.${name}(x);\n  }\n}\nexport const RATE = ${rate};\n`;

async function judge(after: string, ran?: Record<number, number>) {
  const repo = createBranch({ "src/money.js": money("floor") }, { "src/money.js": after });
  if (ran) repo.write({ "lcov.info": lcov({ "src/money.js": ran }) });
  return (await check({ cwd: repo.root, base: "main" })).files[0];
}

test("a likely refactoring warns, and says what it rests on", async () => {
  expect(await judge(money("ceil"))).toMatchObject({
    gate: "refactoring",
    verdict: "warning",
    reason: expect.stringMatching(/^Likely a refactoring: .* a renamed use of `floor` may refer to something else/),
  });
});

test.each([
  [1, "skip"],
  [0, "warning"],
])("if its lines ran %d times, it is a %s", async (hits, verdict) => {
  expect(await judge(money("ceil"), { 1: 1, 2: 1, 3: hits, 6: 1 })).toMatchObject({ gate: "refactoring", verdict });
});

test("it warns beside a change that is covered", async () => {
  expect(await judge(money("ceil", 2), { 1: 1, 3: 0, 6: 1 })).toMatchObject({ gate: "covered", verdict: "warning" });
});
