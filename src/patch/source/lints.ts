// Attributes that only a linter or a documentation tool reads.
import { align } from "../../syntax/align.js";
import { isAttribute } from "../../syntax/outline.js";
import type { Lens, Statement } from "../../syntax/statement.js";
import type { EditsInPlace } from "../edits.js";

const LINT =
  /^(?:#!?\[|@|\[\[?)(?:file:|assembly: ?|module: ?|cfg_attr\(\w+, ?)?(?:\w+\.)*(?:allow|warn|deny|forbid|expect|doc|must_use|[dD]eprecated|rustfmt::skip|(?:Unconditional)?Suppress(?:Warnings|Message|Lint|FBWarnings)?|nowarn|maybe_unused|nodiscard)(?:\([\s\S]*\)| ?=[\s\S]*)?\]{0,2}$/;
const LINT_PRAGMA = /^#\s*pragma\s+(?:(?:GCC|clang)\s+diagnostic|warning)\b/;

const isOneAttribute = (text: string): boolean => !/\)\s*,\s*\w/.test(text.replace(/"(?:\\.|[^"\\])*"/g, ""));

const withoutLints: Lens = (node) => {
  const isLint =
    isAttribute(node) && LINT.test(node.text) && (node.type !== "attribute_list" || isOneAttribute(node.text));
  return isLint || (node.type === "preproc_call" && LINT_PRAGMA.test(node.text)) ? [] : undefined;
};

/** The edited statements that are as they were, but for such attributes. */
export function lintEdits({ replacements }: EditsInPlace): Set<Statement> {
  const shapeOf = (statement: Statement): string => statement.seenThrough(withoutLints).shape;
  const hasLint = (statement: Statement): boolean =>
    !statement.syntax.runsAtTopLevel &&
    statement.tokens.some(({ text }) => /^[#@[]|^preproc_call$/.test(text)) &&
    statement.seenThrough(withoutLints).tokens.length < statement.tokens.length;
  return new Set(
    replacements
      .filter(({ olds, news }) => [...olds, ...news].some(hasLint))
      .flatMap((run) => [
        ...align(run, shapeOf)
          .pairs.filter(([old, fresh]) => old.shape !== fresh.shape)
          .flat(),
        ...[...run.olds, ...run.news].filter((statement) => shapeOf(statement) === ""),
      ]),
  );
}
