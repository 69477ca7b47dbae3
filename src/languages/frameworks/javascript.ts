// JavaScript's test frameworks and assertion libraries.

import { type AssertionRules, type Framework, matchers } from "../../syntax/frameworks.js";
import type { SwitchRules } from "../../syntax/rules.js";

const EXPECT = /^(?:chai\.)?expect(?:\.(?:soft|poll))?$/;

/** Also Vitest's, Jasmine's, Bun's and Playwright's. */
const jest: Framework = {
  style: "fluent",
  opens: EXPECT,
  needsCall: true,
  matchers: matchers({
    equal: `toBe toEqual toStrictEqual toMatchSnapshot toMatchInlineSnapshot toMatchFileSnapshot toHaveBeenCalledWith
      toBeCalledWith toHaveBeenLastCalledWith toHaveBeenNthCalledWith toHaveBeenCalledOnceWith toHaveReturnedWith
      toHaveBeenCalledExactlyOnceWith toHaveText toHaveValue toHaveURL toHaveTitle`,
    null: "toBeNull toBeUndefined",
    true: "toBeTrue",
    false: "toBeFalse",
    truthy: "toBeTruthy",
    falsy: "toBeFalsy",
    defined: "toBeDefined toHaveBeenCalled toBeCalled toHaveReturned",
    digits: "toBeCloseTo",
    part: "toContain toContainEqual toMatch toMatchObject toHaveProperty toContainText toHaveTextContent",
    oneOf: "toBeOneOf",
    above: "toBeGreaterThan toBeGreaterThanOrEqual",
    below: "toBeLessThan toBeLessThanOrEqual",
    length: "toHaveLength toHaveSize toHaveCount toHaveBeenCalledTimes toBeCalledTimes toHaveBeenCalledOnce",
    type: "toBeTypeOf toBeInstanceOf",
    throws: "rejects toThrow toThrowError toThrowErrorMatchingSnapshot toThrowErrorMatchingInlineSnapshot",
  }),
  wildcards: matchers({
    defined: "expect.anything jasmine.anything",
    type: "expect.any jasmine.any",
    digits: "expect.closeTo",
    part: `expect.objectContaining expect.arrayContaining expect.stringContaining expect.stringMatching
      jasmine.objectContaining jasmine.arrayContaining jasmine.stringMatching`,
  }),
};

const CHAI = matchers({
  equal: "equal equals eq eql eqls exactly members calledWith calledWithExactly calledOnceWith",
  null: "null undefined",
  true: "true",
  false: "false",
  empty: "empty",
  truthy: "ok",
  defined: "exist exists called",
  close: "closeTo approximately",
  part: "include includes contain contains containEql match matches string property keys within startWith endWith",
  oneOf: "oneOf",
  above: "above gt greaterThan least gte",
  below: "below lt lessThan most lte",
  length: "length lengthOf callCount calledOnce",
  type: "a an instanceOf",
  throws: "throw throws rejected rejectedWith",
});

/** node:assert, Chai's `assert`, QUnit, AVA, tap and tape. */
const ASSERT = matchers({
  equal: `equal equals strictEqual deepEqual deepEquals deepStrictEqual is same strictSame snapshot matchSnapshot
    sameMembers calledWith`,
  differs: "not",
  null: "isNull isUndefined ifError error",
  true: "true isTrue",
  false: "false isFalse",
  empty: "isEmpty",
  truthy: "ok isOk truthy assert",
  falsy: "falsy",
  defined: "exists isDefined called",
  close: "closeTo approximately",
  part: "match include deepInclude regex like has hasStrict property partialDeepStrictEqual",
  oneOf: "oneOf",
  above: "isAbove isAtLeast",
  below: "isBelow isAtMost",
  length: "lengthOf",
  type: "type typeOf instanceOf isArray isString isNumber isObject isFunction isBoolean",
  throws: "throws throw throwsAsync rejects reject",
});

/** A handler at the end of a chain that neither throws, asserts nor tells the runner. */
const CATCHES_QUIETLY =
  /\.catch\((?![\s\S]*\b(?:throw|done|reject|expect|assert|should|fail|t)\b)(?:[^()]|\((?:[^()]|\([^()]*\))*\))*\);?$/;

export const javascriptAssertions: AssertionRules = {
  frameworks: [
    jest,
    { style: "fluent", opens: EXPECT, matchers: CHAI },
    { style: "call", opens: /^(?:\w+\.)?assert(?:\.strict)?(?:\.(?<matcher>\w+))?$/, matchers: ASSERT, bare: "truthy" },
    { style: "call", opens: /^(?:t|tt|tap|should)\.(?<matcher>[\w.]+)$/, matchers: ASSERT },
    { style: "call", opens: /^(?<matcher>(?:not)?(?:[dD]eep)?(?:[sS]trict)?[eE]qual|ok|throws)$/, matchers: ASSERT },
    { style: "postfix", opens: /^should$/, matchers: CHAI },
    // SuperTest.
    { style: "postfix", opens: /^(?<matcher>expect)$/, matchers: matchers({ equal: "expect" }) },
  ],
  predicates: matchers({
    equal: "equals isEqual isDeepStrictEqual",
    part: "includes has startsWith endsWith test match some",
    length: "length size",
    type: "typeof isArray",
  }),
  fails: /^(?:\w+\.)*fail\(/,
  swallows: CATCHES_QUIETLY,
  needsAwait: /^expect\(.*\)\.(?:resolves|rejects)\b|^assert\.(?:rejects|doesNotReject)\(/,
};

export const javascriptSwitches: SwitchRules = {
  expectsFailure: /\.(?:fails|failing)\b|^test\.fail\(|\bfails: true/,
  conditionInHead: /\brunIf|\.if\(/,
  alwaysSkips: /\brunIf\((?:false|0)\b/,
  passes: /return ?(?:done\(\)|t\.end\(\))/,
  subtest: /^(?:await )?\w+\.test\(/,
};
