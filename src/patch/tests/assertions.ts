// Finds the assertions among a test's statements.
import type { Statement } from "../../syntax/statement.js";
import type { Assertion } from "./model.js";
import { codeOf, withoutStrings } from "./test-case.js";

const ASSERTS =
  /(?<![\w$])(?:(?:debug_|prop_|XCT|X?[A-Z]*_|BOOST_|TEST_|[cg]_)?(?:[aA]ssert(?!ion|er)|ASSERT|EXPECT|REQUIRE|CHECK)\w*|XCT(?:Fail|Unwrap)|expect(?!ed|ation|\("[^"]*"\)[.;]?$)(?:[A-Z_]\w*)?|[sS]hould(?:[A-Z_]\w*)?(?=[ .(])|(?:must|wont)(?:_\w+|(?= be))|refute\w*|[vV]erify(?:[A-Z]\w*)?(?=[ .(!])|raises|warns|require(?=\.[A-Z])|fail(?:Unless\w*|If\w*)?(?=\())/;
/** Methods of the object that a runner hands to a test. */
const ON_CONTEXT =
  /^(?:await )?(?:t|tt|s|c|b|f|suite|tap)\.(?:(?:Require|T)\(\)\.)?(?:(?:strict|deep|not|Not|No|does)\w+|(?:[eE]qual|[sS]ame|[mM]atch|[eE]rror|[fF]a(?:il|tal|ls)|[tT]hrows|rejects|resolves|Contains|Greater|Less|Panics|Elements)\w*|ok|is|not|has|type|[tT]rue|truthy|Nil|Len|Empty|Zero|Check|IsType|Regexp|snapshot)\(/;
/** It fails whenever it is reached, so the condition around it is the assertion. */
const FAILS = /^(?:\w+\.(?:T\(\)\.)?(?:Error|Fatal|Fail)(?:f|Now)?|(?:\w+\.|\$this->)?fail|XCTFail|panic!|FAIL)\(/;

const LITERAL = `(?:[Tt]rue|1|-?\\d+|"[^"]*"|'[^']*')`;
const VACUOUS = [
  /^(?:[\w$.>:#-]*[.>:#])?(?:\w*[aA]ssert(?:_?[tT]rue)?|ASSERT_TRUE|EXPECT_TRUE|ok|True|expect)!?[ (](?:t, )?(?:[Tt]rue|1)(?:, ["'].*)?\)?;?$/,
  new RegExp(`^(?:expect|assertThat)\\(${LITERAL}\\)\\.(?:to[ .]?[bB]e[ _.]?(?:[Tt]ruthy|true|Defined)|isTrue)\\W*$`),
  // Both sides are the same name or literal.
  /^(?:expect|assertThat)\(([\w."']+)\)\.(?:to(?:Be|(?:Strict)?Equal)|isEqualTo|to[ .](?:eq|equal|be))[ (]\1\)?;?$/,
  /^[\w$.>:-]*(?:[eE]quals?|_eq!|_EQ|Same|expect)[ (](?:t, )?([\w$."']+), \1\)?;?$/,
  /^assert!?[ (]([\w."']+) ===? \1\)?;?$/,
  /^assert .* or True$|^(?:assert(?:\.ok|True)?)\(.* \|\| true\);?$/,
];
/** In Python, `assert (claim, "why")` asks whether a pair is empty. */
const assertsTuple = ({ node }: Statement): boolean =>
  node.type === "assert_statement" && node.operands[0]?.type === "tuple";
/** Jest's and RSpec's `expect` does nothing until a matcher is called. */
const hasNoMatcher = ({ node }: Statement, bare: string): boolean =>
  /^(?:await )?(?:expect|assertThat)\(/.test(bare) &&
  (/\)(?:\.not)?\.to[A-Z]\w*;?$/.test(bare) ||
    /^(?:await )?\w+\((?:[^(),]|\((?:[^()]|\([^()]*\))*\))*\);?$/.test(bare)) &&
  node.type !== "macro_invocation";

/** It looks like an assertion, and cannot fail. */
export function isVacuous(statement: Statement): boolean {
  const code = codeOf(statement);
  return (
    statement.children.length === 0 &&
    (VACUOUS.some((form) => form.test(code)) ||
      assertsTuple(statement) ||
      hasNoMatcher(statement, withoutStrings(code)))
  );
}

export const calleeOf = (statement: Statement): string =>
  /^(?:try |await |return )*(?:(?:this|self|s)\.|\$this->|self::)?(\w+)\(/.exec(codeOf(statement))?.[1] ?? "";

/** @param isHelper Whether a name is that of a function of the file that asserts. */
export function isAssertion(statement: Statement, isHelper: (name: string) => boolean = () => false): boolean {
  const bare = withoutStrings(codeOf(statement));
  const looksSo = ASSERTS.test(bare) || ON_CONTEXT.test(bare) || FAILS.test(bare) || isHelper(calleeOf(statement));
  return looksSo && statement.role === "code" && !/= require\b/.test(bare) && !isVacuous(statement);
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

export function assertionOf(statement: Statement, unit: Statement, isHelper: (name: string) => boolean): Assertion {
  const { parent } = statement;
  const isGuarded =
    parent !== null && parent !== unit && FAILS.test(codeOf(statement)) && CONDITION.test(codeOf(parent));
  const own = isGuarded ? parent : statement;
  return {
    line: own.line,
    code: codeOf(own),
    shape: own.shape,
    words: wordsIn([own]),
    isHelperCall: isHelper(calleeOf(own)),
    muted: mutingOf(own, unit),
  };
}

function mutingOf(statement: Statement, unit: Statement): Assertion["muted"] {
  const swallows = (handler: Statement): boolean =>
    CATCH.test(handler.text) &&
    CATCHES_FAILURE.test(codeOf(handler)) &&
    !handler
      .flatten()
      .slice(1)
      .some((inner) => isAssertion(inner) || /\b(?:throw|raise|done|reject)\b/.test(inner.text));
  let muted: Assertion["muted"] = null;
  for (let inner = statement; inner !== unit && inner.parent; inner = inner.parent) {
    const outer = inner.parent;
    const code = codeOf(outer);
    if (!CATCH.test(inner.text) && outer.children.some(swallows)) return "swallowed";
    if (/\bsuppress\(.*(?:Assertion|Exception)|\.catch\(\(\w*\) => \{ ?\}\)/.test(code)) return "swallowed";
    if (outer !== unit && CONDITION.test(code) && !/\bels(?:e|if)\b|\belif\b/.test(outer.text)) muted = "conditional";
  }
  return muted;
}
