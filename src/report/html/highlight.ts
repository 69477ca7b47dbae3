// Colours comments, strings, numbers and keywords. One rough pattern serves all languages: a highlighting library would
// double the bundle, and a wrong colour costs nothing.
import { familyOf } from "../../languages/registry.js";
import { clip } from "../../util/text.js";
import { escapeHtml } from "./text.js";

export const MAX_LINE_CHARACTERS = 1000;

const KEYWORDS = `and as async await break case catch class const continue def default defer do elif else elsif end enum except export
  extends false finally fn for from fun func function guard if impl import in interface let match mut new nil None not null or
  package private pub public raise return static struct switch then throw true True False try type unless use val var when while yield`;

const STRING = /"{3}[\s\S]*?"{3}|'{3}[\s\S]*?'{3}|`[^`]*`|"(?:\\.|[^"\\\n])*"|(?<![\w&<])'(?:\\.|[^'\\\n])*'/;

/** Each line as HTML. */
export function highlighted(path: string, whole: readonly string[]): string[] {
  const family = familyOf(path);
  const lines = whole.map((line) => clip(line, MAX_LINE_CHARACTERS));
  if (!family || lines.length === 0) return lines.map(escapeHtml);
  const comment = family.lineComment ? `${family.lineComment}.*` : "//.*|/\\*[^]*?(?:\\*/|$)";
  const tokens = new RegExp(
    `(${comment})|(${STRING.source})|\\b(\\d[\\w.]*)|(?<![.$])\\b(${KEYWORDS.split(/\s+/).join("|")})\\b`,
    "g",
  );
  // Splitting gives the text between tokens, and then one place for each kind of token.
  const styles = [null, "comment", "string", "number", "keyword"];
  const pieces = lines
    .join("\n")
    .split(tokens)
    .map((piece: string | undefined, index) => {
      const style = styles[index % styles.length];
      const parts = (piece ?? "").split("\n").map(escapeHtml);
      return parts.map((part) => (style && part ? `<span class="${style}">${part}</span>` : part)).join("\n");
    });
  return pieces.join("").split("\n");
}
