// Finds the assertions among a test's statements.
import type { Statement } from "../../syntax/statement.js";
import { memoize } from "../../util/collections.js";
import { claimsOf, claimsOfGuard } from "./claims/parse.js";
import { isTautology } from "./claims/strength.js";
import type { Assertion } from "./model.js";
import { codeOf, withoutStrings } from "./test-case.js";

/** For helpers, and for matchers that no table knows. */
const NAMED_AS_ASSERTION =
  /(?<![\w$])(?:(?:debug_|prop_|XCT|X?[A-Z]*_|BOOST_|TEST_|[cg]_)?(?:[aA]ssert(?!ion|er)|ASSERT|EXPECT|REQUIRE|CHECK)\w*|XCT(?:Fail|Unwrap)|expect(?!ed|ation|\("[^"]*"\)[.;]?$)(?:[A-Z_]\w*)?|[sS]hould(?:[A-Z_]\w*)?(?=[ .(])|(?:must|wont)(?:_\w+|(?= be))|refute\w*|[vV]erify(?:[A-Z]\w*)?(?=[ .(!])|raises|warns|require(?=\.[A-Z])|fail(?:Unless\w*|If\w*)?(?=\())/g;

/** It fails whenever it is reached, so the condition around it is the assertion. */
export const alwaysFails = (statement: Statement): boolean =>
  Boolean(statement.syntax.tests.assertions.fails?.test(codeOf(statement)));

/** It looks like an assertion, and cannot fail. */
export function isVacuous(statement: Statement): boolean {
  const claims = statement.children.length === 0 ? claimsOf(statement) : [];
  return claims.length > 0 && claims.every(isTautology);
}

export const calleeOf = (statement: Statement): string =>
  /^(?:try |await |return )*(?:(?:this|self|s)\.|\$this->|self::)?(\w+)\(/.exec(codeOf(statement))?.[1] ?? "";

/** What a test file says of the names that it calls. */
export interface Callees {
  /** It is a function of the file that asserts. */
  isHelper(name: string): boolean;
  /** It is imported from the code under test. */
  isProduct(name: string): boolean;
}

const UNKNOWN_CALLEES: Callees = { isHelper: () => false, isProduct: () => false };

export function isAssertion(statement: Statement, { isHelper, isProduct }: Callees = UNKNOWN_CALLEES): boolean {
  if (statement.role !== "code" || isVacuous(statement)) return false;
  if (claimsOf(statement).length > 0 || alwaysFails(statement) || isHelper(calleeOf(statement))) return true;
  const bare = withoutStrings(codeOf(statement));
  return !/= require\b/.test(bare) && (bare.match(NAMED_AS_ASSERTION) ?? []).some((name) => !isProduct(name));
}

/** The names and literals of some statements, without the words of the language and of asserting. */
export function wordsIn(statements: readonly Statement[]): string[] {
  const texts = statements.flatMap(({ tokens }) => tokens.filter(({ node }) => node.isNamed).map(({ text }) => text));
  return [...new Set(texts.map((text) => text.replace(/^\w{0,2}(["'`])([\s\S]*?)\1?$/, "$2")))].filter(
    (text) => /\w/.test(text) && !/^(?:assert|expect|to[A-Z]|should|must_|XCT|(?:self|this|t|require)$)/i.test(text),
  );
}

const CONDITION = /^(?:if|unless|guard)\b/;
const CATCH = /^(?:catch|except|rescue)\b/;
/** A handler for any error, or for the one that a failed assertion raises. */
const CATCHES_FAILURE =
  /^catch ?(?:\((?:\w+(?:: (?:any|unknown))?|\.\.\.)\))? ?\{|^except:|^rescue(?: => \w+)?$|Assertion|Throwable|\b(?:Base)?Exception\b|\bError\b/;

/** The assertions among the statements of a test or helper. */
export function assertionsIn(statements: readonly Statement[], unit: Statement, callees: Callees): Assertion[] {
  let step = 0;
  return statements.flatMap((statement) => {
    if (isAssertion(statement, callees)) return { ...describeAssertion(statement, unit, callees), step };
    if (!CONDITION.test(statement.text)) step++;
    return [];
  });
}

function describeAssertion(statement: Statement, unit: Statement, { isHelper }: Callees): Omit<Assertion, "step"> {
  const { parent } = statement;
  const isGuarded = parent !== null && parent !== unit && alwaysFails(statement) && CONDITION.test(codeOf(parent));
  const own = isGuarded ? parent : statement;
  const callee = calleeOf(own);
  return {
    line: own.line,
    code: codeOf(own),
    shape: own.shape,
    words: wordsIn([own]),
    claims: isGuarded ? claimsOfGuard(own) : isHelper(callee) ? [] : claimsOf(own),
    callee,
    guard: guardsOf(own, unit).map(codeOf).join(" "),
    isDangling: Boolean(own.syntax.tests.assertions.needsAwait?.test(codeOf(own))),
    muted: isSwallowed(own, unit) ? "swallowed" : guardsOf(own, unit).length > 0 ? "conditional" : null,
  };
}

/** The conditions around a statement that have no other branch. */
function guardsOf({ parent }: Statement, unit: Statement): Statement[] {
  if (!parent || parent === unit || parent.depth < unit.depth) return [];
  const isGuard = CONDITION.test(codeOf(parent)) && !/\bels(?:e|if)\b|\belif\b/.test(parent.text);
  return [...(isGuard ? [parent] : []), ...guardsOf(parent, unit)];
}

function endsQuietly(handler: Statement): boolean {
  if (!CATCH.test(handler.text) || !CATCHES_FAILURE.test(codeOf(handler))) return false;
  const [, ...body] = handler.flatten();
  return !body.some((inner) => isAssertion(inner) || /\b(?:throw|raise|done|reject)\b/.test(inner.text));
}

const hasQuietHandler = memoize(({ children }: Statement) => children.some(endsQuietly), new WeakMap());
const swallowsItself = memoize(
  ({ syntax, text }: Statement) => Boolean(syntax.tests.assertions.swallows?.test(text)),
  new WeakMap(),
);

function isSwallowed(statement: Statement, unit: Statement): boolean {
  const { parent } = statement;
  if (statement === unit || !parent) return false;
  return (
    swallowsItself(statement) || (!CATCH.test(statement.text) && hasQuietHandler(parent)) || isSwallowed(parent, unit)
  );
}
