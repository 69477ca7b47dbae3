// Edits that only reword a message for people: an error's, a warning's or a log's.
import { align } from "../../syntax/align.js";
import type { Token } from "../../syntax/rules.js";
import type { Statement } from "../../syntax/statement.js";
import type { EditsInPlace } from "../edits.js";

/** Tried on the code that leads up to a text. Every language and library names these things alike. */
const TAKES_MESSAGE =
  /(?:error|exception|warning|message|msg)f?\b|\b(?:throw|raise|panic|fail|fatal|abort|die|bail|anyhow|err|errors|expect|warn|log|logger|logging|console|e?print(?:f|ln)?|puts|stderr)\b/i;
/** These only build the text, so what is around them says what it is for. */
const FORMATS = /(?:\b(?:s?n?printf|format|_|t|gettext)|^)[ !]*$/i;
const COMPARES = /[=!]=/;

const isText = ({ node }: Token): boolean =>
  [node, node.parent].some((each) => each?.is("verbatim") && !each.is("patternOrSymbol")) && !node.is("name");

/** The code before a token in its statement or, inside a call, the callee. */
function leadOf(tokens: readonly Token[], index: number): string {
  const levels = [""];
  for (const token of tokens.slice(0, index).filter((each) => !isText(each))) {
    if (token.text === "(") levels.push("");
    else if (token.text === ")") levels.pop();
    else levels.push(`${levels.pop() ?? ""} ${token.text}`);
  }
  if (COMPARES.test(levels.at(-1) ?? "")) return "";
  const callees = levels.slice(0, -1).map((code) => code.replace(/.*[,=]/, "").trim());
  return callees.findLast((callee) => !FORMATS.test(callee)) ?? levels[0] ?? "";
}

function isReworded(old: Statement, fresh: Statement): boolean {
  const newTexts = ({ tokens }: Statement, other: Statement): number[] => {
    const known = new Set(other.tokens.map(({ text }) => text));
    return tokens.flatMap((token, index) => (isText(token) && !known.has(token.text) ? index : []));
  };
  const changed = [old, fresh].flatMap((statement, side) =>
    newTexts(statement, side === 0 ? fresh : old).map((index) => ({ tokens: statement.tokens, index })),
  );
  // A single word may be a code or a key, which a program reads.
  const isProse = changed.some(({ tokens, index }) => /\S\s/.test(tokens[index]?.text ?? ""));
  return isProse && changed.every(({ tokens, index }) => TAKES_MESSAGE.test(leadOf(tokens, index)));
}

/** Past this many tokens, a statement is data and no message. */
const MAX_TOKENS = 200;

/** The new forms of the statements in which only the words of a message change. */
export function findRewordings({ replacements }: EditsInPlace): Set<Statement> {
  const codeOf = ({ tokens }: Statement): string =>
    tokens.flatMap((token) => (isText(token) ? [] : token.text)).join(" ");
  return new Set(
    replacements
      .flatMap((run) => align(run, codeOf).pairs)
      .filter(([old, fresh]) => fresh.tokens.length <= MAX_TOKENS && isReworded(old, fresh))
      .map(([, fresh]) => fresh),
  );
}
