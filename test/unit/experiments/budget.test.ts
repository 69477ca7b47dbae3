import { expect, test } from "vitest";
import { jointly, StageBudget } from "../../../src/experiments/budget.js";

function withClock(...totals: number[]) {
  let now = 0;
  const pass = async (ms: number) => {
    now += ms;
  };
  return { pass, budgets: totals.map((ms) => new StageBudget(ms, () => now)) };
}

test("a budget runs only while its stage is at work, and nested work counts once", async () => {
  const { pass, budgets } = withClock(100);
  const [budget] = budgets;
  await pass(50);
  await budget.spendOn(async () => {
    await budget.spendOn(() => pass(10));
    await pass(20);
    expect(budget.leftMs()).toBe(70);
  });
  expect(budget.leftMs()).toBe(70);
});

test("joint work ends with the shorter budget, and costs both the whole time", async () => {
  const { pass, budgets } = withClock(100, 40);
  const joint = jointly(budgets[0], budgets[1]);
  expect(joint.leftMs()).toBe(40);
  await joint.spendOn(() => pass(10));
  expect(budgets.map((budget) => budget.leftMs())).toEqual([90, 30]);
});
