// The text of JSX, as its compiler reads it.
import type { Node } from "../syntax/node.js";
import { kinds, type Part } from "../syntax/rules.js";

const TEXT = kinds("jsx_text html_character_reference");
const SPACE = /^\{(["']) \1\}$/;

/** Blanks around a line break vanish at either end of a text, and become one space inside it. */
function rendered(text: string): string {
  const lines = text.split("\n");
  return lines
    .map((line, index) => (index > 0 ? line.replace(/^[ \t]+/, "") : line))
    .map((line, index) => (index < lines.length - 1 ? line.replace(/(?<![ \t])[ \t]+$/, "") : line))
    .filter(Boolean)
    .join(" ");
}

/** The children of a JSX element as its compiler sees them, so that re-wrapped text compares equal. */
export function jsxParts(element: Node): Part[] {
  const parts: Part[] = [];
  let [text, start, position] = ["", element.start, element.start];
  for (const child of element.children.filter(({ type }) => !TEXT.has(type))) {
    text += rendered(element.source.text.slice(position, child.start));
    position = child.end;
    // Formatters write `{" "}` for a space that a line break would swallow.
    if (SPACE.test(child.text)) text += " ";
    else if (child.type !== "jsx_expression" || child.operands.length > 0) {
      const raw = element.source.text.slice(start, child.start);
      const from = raw.trim() ? start + raw.length - raw.trimStart().length : start;
      if (text) parts.push({ text, node: element, start: from, end: from + (raw.trim().length || raw.length) });
      parts.push(child);
      [text, start] = ["", child.end];
    }
  }
  return parts;
}
