// Whether one assertion accepts more than another. Libraries differ, but they use the same few words.
import type { Assertion } from "./model.js";
import { STRING, withoutStrings } from "./test-case.js";

const ANYTHING = 1;
const TRUTH = 2;
const PART = 3;
const EXACT = 4;

/** The first that matches gives the strength. Each is tried on the code without its strings. */
const STRENGTHS: readonly [number, RegExp][] = [
  [
    ANYTHING,
    /not_?(?:be_?)?(?:null|nil|none|undefined|empty|equal|same|eq\b)|\.not\.(?:toBe|to\w*Equal|equal)|defined\b(?<!undefined)|truthy|\.exist|is not None|!==?(?!.*==)|_ne[!(]|wont_|refute_(?:nil|equal)|\.anything\(|called\(\)|\bANY\b|\.Error\((?:t, )?err/i,
  ],
  [
    PART,
    /contain(?!er|sExactly)|includ|match(?!(?:inline|file)?snapshot|es!)|reg(?:ex)|(?:start|end)s?_?with|has(?:pre|suf)fix|greater|less|above|below|at_?(?:least|most)|closeto|almost|approx|delta|within|subset|instance_?of|isinstance|kind_of|\.any\(|assert(?:In|Gt|Lt)\b|_[GL][ET]\(|=~| in | [<>]=? /i,
  ],
  [
    EXACT,
    /equal|same|\beql?\b|_eq!|_(?:STR)?EQ|toBe\(|\.is\(|assertIs\b|errorIs|==| is |snapshot|calledwith|calledtimes|called_once_with|length\(|hassize|\blen\(t/i,
  ],
  [TRUTH, /true\b|false\b|falsy|^(?:try )?(?:assert|refute|XCTAssert|#expect)!?[ (]|\.ok\(|assert_\(/i],
];

/** Comparing with one of these says no more than asking whether a value holds. */
const TRIVIAL_VALUE = /[ ,(](?:true|false|null|nil|none|undefined|0|\[\])\)*;?$|\((?:t, )?(?:true|false|null|nil|0),/i;

const THROWS = /throw|raise|reject|panics|warns|expectException/i;
const ANY_ERROR = /^(?:(?:Base|Runtime)?Exception|(?:Standard)?Error|Throwable|class|java)$/;

const TOLERANCE =
  /almost|approx|delta|epsilon|toleran|accuracy|within|[ar]tol|near|closeto|offset|equals?\(.*, .*, \d*\.\d+[fd]?\)/i;
/** Here the number counts digits, so that a smaller one accepts more. */
const DIGITS = /toBeCloseTo|places|decimal|AlmostEqual(?!.*delta)/;
const NUMBER = /(?<![\w.])\d[\d_]*\.?\d*(?:e-?\d+)?/gi;

const VAGUE = /\.any(?:thing)?\(|\bANY\b|approx\(|Containing\(|Matching\(|\.contains\(/;

const strengthIn = (code: string): number | null => STRENGTHS.find(([, pattern]) => pattern.test(code))?.[0] ?? null;

/** Null if it is unknown, as for a helper. */
function strengthOf({ code }: Assertion): number | null {
  const bare = withoutStrings(code);
  // The condition of `if got != want { t.Fail() }` says what must not be.
  const claim = /^if\b/.test(bare)
    ? bare.replace(/^if (?:.*; )?!?|\s*(?:\{.*|:)$/g, "").replace(/[!=]=/g, (sign) => (sign === "!=" ? "==" : "!="))
    : bare;
  const matcher =
    /^(?:await )?(?:expect|assertThat)\(.*?\)((?:\.not|\.resolves)?\.(?:to|is|has|contains|not_to).*)/.exec(claim)?.[1];
  // The names of what is compared say nothing, unless they make an equality vague.
  const outermost = (matcher ?? claim).replace(/\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)/g, "(_)");
  const isEquality = / ===? /.test(outermost) || strengthIn(outermost) === EXACT;
  return isEquality && !VAGUE.test(matcher ?? claim) ? EXACT : strengthIn(matcher ?? claim);
}

/** How much it says of the error: its type, and its message. */
function detailsOfError({ code }: Assertion): number {
  const said = code.slice(code.search(THROWS)).replace(/(?:\(\) ?[-=]>|\{|lambda).*/, "");
  const types = withoutStrings(said).match(/(?<=[(<, .])[A-Z]\w+/g) ?? [];
  return Number(types.some((type) => !ANY_ERROR.test(type))) + Number(/["'`/]/.test(said));
}

function widensTolerance(was: string, is: string): boolean {
  if (!TOLERANCE.test(is) || was.replace(NUMBER, "") !== is.replace(NUMBER, "")) return false;
  const [olds = [], news = []] = [was, is].map((code) =>
    (code.match(NUMBER) ?? []).map((text) => Number(text.replaceAll("_", ""))),
  );
  const [old = 0, fresh = 0] = [olds.at(-1), news.at(-1)];
  const hasTolerance = olds.length > 1 || /(?:delta|abs|rel|tol\w*|places|accuracy) ?[=:]/.test(is);
  return (
    hasTolerance &&
    olds.slice(0, -1).join() === news.slice(0, -1).join() &&
    (DIGITS.test(is) ? fresh < old : fresh > old)
  );
}

function shortensText(was: string, is: string): boolean {
  if (withoutStrings(was) !== withoutStrings(is)) return false;
  const [olds = [], news = []] = [was, is].map((code) => (code.match(STRING) ?? []).map((text) => text.slice(1, -1)));
  return (
    was !== is &&
    news.every((text, index) => olds[index]?.includes(text)) &&
    !/\bnot|refute|false|!/i.test(withoutStrings(is))
  );
}

export const expectsError = ({ code }: Assertion): boolean => THROWS.test(withoutStrings(code));

export function acceptsMore(was: Assertion, is: Assertion): boolean {
  const [claimed, claims] = [was, is].map(({ code }) => code.replace(/\.?not_?|[!=]/gi, "").toLowerCase());
  // The opposite claim is another expected value.
  if (was.isHelperCall || is.isHelperCall || claimed === claims) return false;
  const [threw, throws] = [was, is].map(expectsError);
  if (threw || throws) return Boolean(threw && throws) && detailsOfError(is) < detailsOfError(was);
  const [old, fresh] = [strengthOf(was), strengthOf(is)];
  if (old === null || fresh === null) return false;
  if (fresh < old) return !(fresh === TRUTH && [was, is].some(({ code }) => TRIVIAL_VALUE.test(code)));
  return widensTolerance(was.code, is.code) || (fresh === PART && old === PART && shortensText(was.code, is.code));
}
