// What keeps a test from running or from failing, in every spelling.
import { anyOf } from "../../languages/language.js";
import type { Syntax } from "../../syntax/rules.js";
import type { Statement } from "../../syntax/statement.js";
import { memoize } from "../../util/collections.js";
import type { Switch } from "./model.js";
import { codeOf, focuses, skips, skipsOnCondition, testTitleOf, titleOf, withoutStrings } from "./test-case.js";

/** A statement without one of these words is no switch. The check spares reading every statement of a file closely. */
const SWITCH_WORDS = /skip|pending|fail|assum|return|cancel|incomplete/i;
const CONDITION_IN_HEAD = /(?<![a-z])(?:skip|ignore|disable|pending|todo)|Skip|Ignore|Disable/;
const ALWAYS_SKIPS = /\b(?:skip_?if|skip:)[( ]+(?:true|1)\b|\bskip_?unless\((?:false|0)\b/i;
const BRANCH = /^#?\s*(?:if|ifn?def|unless)\b/;
const NEVER = /^#?\s*if ?\(?(?:false|0)\b/i;
const SUBTEST = /^(?:await )?(?:it|test)\b/;

/** The patterns that hold in every language, each joined with the language's own. */
const patternsFor = memoize(({ tests: { switches: own = {} } }: Syntax) => {
  const either = (common: RegExp, extra?: RegExp) => (code: string) => common.test(code) || Boolean(extra?.test(code));
  const orOwn = (common: RegExp, extra?: RegExp): string => (extra ? anyOf(common, extra) : common).source;
  return {
    mayBeSwitch: either(SWITCH_WORDS, own.words),
    alwaysSkips: either(ALWAYS_SKIPS, own.alwaysSkips),
    isSubtest: either(SUBTEST, own.subtest),
    expectsFailure: own.expectsFailure,
    conditionOnFile: own.conditionOnFile,
    conditionInHead: new RegExp(orOwn(CONDITION_IN_HEAD, own.conditionInHead), "g"),
    passes: new RegExp(`^(?:${orOwn(/return ?/, own.passes)});?(?: (?:if|unless) .*)?$`),
  };
});

type Kind = Switch["kind"];

/** What stands before a definition's body, less its name and parameters, or the call that declares a test. */
function headOf(statement: Statement): string {
  const bare = withoutStrings(codeOf(statement)).replace(/\w+/g, (word) => (word === titleOf(statement) ? "" : word));
  return bare.replace(/\b(?:def|func?|fn|void|function|class) .*|\.parametrize\(.*|\.each\b.*/, "");
}

function kindsInHead(statement: Statement): Kind[] {
  const { alwaysSkips, expectsFailure, conditionInHead } = patternsFor(statement.syntax);
  const head = headOf(statement);
  const focus: Kind[] = focuses(statement) ? ["focus"] : [];
  if (skips(statement) || alwaysSkips(head) || NEVER.test(head)) return ["skip"];
  if (expectsFailure?.test(head)) return ["expected-failure", ...focus];
  const conditions = BRANCH.test(head) ? 1 : head.split(conditionInHead).length - 1;
  return [...Array<Kind>(conditions).fill("condition"), ...focus];
}

/** The kind of switch, if any, of a statement that stands directly in a test, a group or a file. */
function kindOfStatement(statement: Statement, isInTest: boolean): Kind | undefined {
  const { mayBeSwitch, alwaysSkips, expectsFailure, conditionOnFile, passes } = patternsFor(statement.syntax);
  if (!mayBeSwitch(statement.text)) return undefined;
  const bare = withoutStrings(codeOf(statement));
  const { children } = statement;
  if (children.length > 0) {
    const inner = BRANCH.test(bare)
      ? children.map((child) => kindOfStatement(child, isInTest)).find(Boolean)
      : undefined;
    if (!inner || (inner === "return" && children.length > 1)) return undefined;
    return /^if ?\(?true\b/i.test(bare) ? inner : "condition";
  }
  if (titleOf(statement) !== undefined) return undefined;
  if (skips(statement) || alwaysSkips(bare)) return "skip";
  if (expectsFailure?.test(bare)) return "expected-failure";
  if (skipsOnCondition(statement) || conditionOnFile?.test(bare)) return "condition";
  const isEarly = isInTest && passes.test(bare) && statement !== lastIn(statement);
  return isEarly ? (/ (?:if|unless) /.test(bare) ? "condition" : "return") : undefined;
}

/** A return is early if anything follows it, in its block or after that. */
const lastIn = ({ parent }: Statement): Statement | undefined =>
  parent && !BRANCH.test(codeOf(parent)) ? parent.children.at(-1) : undefined;

/** A condition has no name, so the first test or group under it stands for it. */
function ownerOf(scope: Statement): string | null {
  if (!scope.parent) return null;
  const named = BRANCH.test(scope.text) ? scope.flatten().find((inner) => testTitleOf(inner) !== undefined) : scope;
  return (named && titleOf(named)) ?? null;
}

function ownSwitches(scope: Statement, isTest: boolean): Switch[] {
  const owner = ownerOf(scope);
  const isOnGroup = !isTest && !(BRANCH.test(scope.text) && scope.children.length === 1);
  const at = (place: Statement, kind: Kind): Switch => {
    const { line, shape } = place;
    return { kind, line, shape, code: codeOf(place), owner, isOnGroup };
  };
  const inHead = scope.parent ? kindsInHead(scope).map((kind) => at(scope, kind)) : [];
  const inBody = scope.children.flatMap((child) => {
    const kind = kindOfStatement(child, isTest);
    return kind ? at(child, kind) : [];
  });
  return [...inHead, ...inBody];
}

const around: (scope: Statement) => Switch[] = memoize(
  (scope: Statement) => [...ownSwitches(scope, false), ...(scope.parent ? around(scope.parent) : [])],
  new WeakMap(),
);

export const switchesAround = ({ parent }: Statement): Switch[] => (parent ? around(parent) : []);

export const subtestsOf = (test: Statement): Statement[] =>
  test.flatten().filter((inner) => inner !== test && patternsFor(test.syntax).isSubtest(codeOf(inner)));

/** The switches of a test, of its subtests, and of all that is around it. */
export function switchesOf(test: Statement): Switch[] {
  const partial = subtestsOf(test)
    .flatMap((inner) => ownSwitches(inner, true))
    .map(
      (each): Switch => ({
        ...each,
        kind: each.kind === "focus" ? each.kind : "condition",
        owner: each.owner || ownerOf(test),
      }),
    );
  return [...ownSwitches(test, true), ...partial, ...switchesAround(test)];
}
