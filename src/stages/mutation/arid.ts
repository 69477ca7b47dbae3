// Code that nobody should be asked to test: logging, pauses, metrics, debug assertions, hints and the words of messages.
import type { Node } from "../../syntax/node.js";
import { isVerbatim, type Statement } from "../../syntax/statement.js";

const wordsIn = (list: string): RegExp => new RegExp(`^(?:${list.trim().split(/\s+/).join("|")})$`);

/** A word of what a statement calls. */
const ARID_WORD = wordsIn(`[gksz]?log[f]? logger logging logrus syslog zap console e?print(?:f|ln)? puts perror stderr
  warn(?:ings?)? debug(?:f|ln)? dbg trace tracing deprecat(?:e|ed|ion) u?sleep nanosleep backoff metrics? statsd gauge
  histogram telemetry tracer assert dcheck invariant flush close reserve grow`);
const CALLEE = /^(?:(?:await|void|defer|try|go)[!?]? |_ = )*([\w$@:.>?!-]+)/;
const NOT_LOGGING = /^(?:math|np|numpy)\b/i;
/** Tried on a statement's own code. */
const ARID_CODE =
  /\b(?:set(?:Timeout|Interval)|[sS]leep|[dD]elay|with_capacity|ensureCapacity|DEBUG|__DEV__|NODE_ENV)\b|\bmake\([^)]*, 0, |\btime\.(?:\w+s|S)econd\b/;

const THROW = /^(?:throw|raise|panic!?|error|unreachable!|bail!)[ (]/;
const ERROR_MAKER = /^(?:new )?[\w.:\\]*(?:Error|Exception|Errorf|errors\.New)\(/;

const ownCodeOf = ({ tokens }: Statement): string =>
  tokens
    .filter(({ node }) => !isVerbatim(node.type))
    .map(({ text, start }, index, all) => (start > (all[index - 1]?.end ?? start) ? ` ${text}` : text))
    .join("");

export const isThrow = ({ text }: Statement): boolean => THROW.test(text);

/** A branch or loop is arid if all that it holds is. */
export function isArid(statement: Statement): boolean {
  const { text, children } = statement;
  const callee = CALLEE.exec(text)?.[1] ?? "";
  const isCall = !/^\s*[-+*|&]?=/.test(text.slice(text.indexOf(callee) + callee.length)) && !NOT_LOGGING.test(callee);
  const words = callee.split(/[\W_]+|(?<=[a-z])(?=[A-Z])/).map((word) => word.toLowerCase());
  if ((isCall && words.some((word) => ARID_WORD.test(word))) || ARID_CODE.test(ownCodeOf(statement))) return true;
  return children.length > 0 && children.every(isArid);
}

/** Whether an expression only goes into a text. */
export function isWording(node: Node, statement: Statement): boolean {
  const holder = node.parent?.closest(
    (outer) =>
      outer.start < statement.start ||
      isVerbatim(outer.type) ||
      (/argument/.test(outer.type) && ERROR_MAKER.test(outer.parent?.text ?? "")),
  );
  return holder !== undefined && holder.start >= statement.start;
}
