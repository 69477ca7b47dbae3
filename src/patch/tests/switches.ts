// What keeps a test from running or from failing, in every spelling.
import type { Statement } from "../../syntax/statement.js";
import { memoize } from "../../util/collections.js";
import type { Switch } from "./model.js";
import { codeOf, focuses, skips, skipsOnCondition, testTitleOf, titleOf, withoutStrings } from "./test-case.js";

const EXPECTS_FAILURE =
  /\.(?:fails|failing)\b|\bx(?:fail)\b(?!\((?!\)|reason|strict|raises|run))|expectedFailure|^test\.fail\(|XCTExpectFailure|withKnownIssue|\bfails: true/;
/** In the head of a test or suite, or on a file. */
const HAS_CONDITION =
  /(?<![a-z])(?:skip|ignore|xfail|disable|pending|todo)|Skip|Ignore|Disable|Explicit|\brunIf|\.if\(|[.@]enabled|@Enabled|@Requires?|#\[Requires|#!?\[cfg\((?!test\))|^\/\/go:build|, (?:if|unless): /;
const ALWAYS =
  /\b(?:skip_?if|xfail|XCTSkipIf|skip:)[( ]+(?:true|1)\b|\b(?:runIf|skip_?unless|assume(?:True)?)\((?:false|0)\b|\bcfg\((?:any\(\)|false)\)|^\/\/go:build ignore/i;
const BRANCH = /^#?\s*(?:if|ifn?def|unless)\b/;
const NEVER = /^#?\s*if ?\(?(?:false|0)\b/i;
const RETURNS = /^(?:return|next)\b ?(?:Ok\(\(\)\)|None|nil|done\(\)|t\.end\(\))?;?(?: (?:if|unless) .*)?$/;

type Kind = Switch["kind"];

/** What stands before a definition's body, less its name and parameters, or the call that declares a test. */
function headOf(statement: Statement): string {
  const bare = withoutStrings(codeOf(statement)).replace(/\w+/g, (word) => (word === titleOf(statement) ? "" : word));
  return bare.replace(/\b(?:def|func?|fn|void|function|class) .*|\.parametrize\(.*|\.each\b.*/, "");
}

function kindsInHead(statement: Statement): Kind[] {
  const head = headOf(statement);
  const focus: Kind[] = focuses(statement) ? ["focus"] : [];
  if (skips(statement) || ALWAYS.test(head) || NEVER.test(head)) return ["skip"];
  if (EXPECTS_FAILURE.test(head)) return ["expected-failure", ...focus];
  const conditions = BRANCH.test(head) ? 1 : head.split(new RegExp(HAS_CONDITION, "g")).length - 1;
  return [...Array<Kind>(conditions).fill("condition"), ...focus];
}

/** Of a statement that stands directly in a test, a suite or a file. */
function kindOfStatement(statement: Statement, isInTest: boolean): Kind | undefined {
  // The words spare reading every statement of the file.
  if (!/skip|pending|fail|assum|return|next|cancel|incomplete|known|cfg|go:build|omit/i.test(statement.text))
    return undefined;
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
  if (skips(statement) || ALWAYS.test(bare)) return "skip";
  if (EXPECTS_FAILURE.test(bare)) return "expected-failure";
  if (
    skipsOnCondition(statement) ||
    /^(?:pytestmark = .*(?:skip|xfail)|#!\[cfg\((?!test\))|\/\/go:build(?! go1))/.test(bare)
  )
    return "condition";
  const isEarly = isInTest && RETURNS.test(bare) && statement !== lastIn(statement);
  return isEarly ? (/ (?:if|unless) /.test(bare) ? "condition" : "return") : undefined;
}

/** A return is early if anything follows it, in its block or after that. */
const lastIn = ({ parent }: Statement): Statement | undefined =>
  parent && !BRANCH.test(codeOf(parent)) ? parent.children.at(-1) : undefined;

/** A condition has no name, so the first test or suite under it stands for it. */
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
  test
    .flatten()
    .filter((inner) => inner !== test && /^(?:await )?(?:\w+\.(?:Run|test)\(|(?:it|test)\b)/.test(codeOf(inner)));

/** Those of a test, of its subtests, and of all that is around it. */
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
