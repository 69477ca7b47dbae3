// Python's string literals, spelled so that those of one value are equal.
import type { Node } from "../syntax/node.js";
import type { Part } from "../syntax/rules.js";

/** An escape spelled one way, whichever quotes surround it and whether or not the string is raw. */
export function canonicalText(content: string, isRaw: boolean): string {
  const escaped = isRaw
    ? content.replaceAll("\\", "\\\\")
    : content.replace(/\\(.)/gs, (sequence, character) => {
        if (character === "\n") return "";
        if (`'"`.includes(character)) return character;
        return /[\\abfnrtv0-7xNuU]/.test(character) ? sequence : `\\${sequence}`;
      });
  // Black writes the digits of an escape in lower case.
  const digits = /\\(?:\\|x\w{2}|u\w{4}|U\w{8})/g;
  return escaped.replace(digits, (found) => found.slice(0, 2) + found.slice(2).toLowerCase()).replaceAll("\n", "\\n");
}

export const prefixOf = (string: Node): string => /^\w*/.exec(string.text)?.[0].toLowerCase() ?? "";

/** Adjacent literals are one string, wherever a formatter splits them. */
export function stringParts(node: Node, strings: readonly Node[]): Part[] {
  const prefix = [...new Set(strings.map(prefixOf).join("").replace(/[ru]/g, ""))].sort().join("");
  const parts: Part[] = [];
  let [text, start] = [`${prefix}"`, node.start];
  for (const string of strings) {
    const own = prefixOf(string);
    for (const child of string.children) {
      if (child.type === "interpolation") {
        parts.push({ text, node, start, end: Math.max(child.start, start + 1) }, child);
        [text, start] = ['"', child.end];
      } else if (child.type === "string_content") {
        const content = canonicalText(child.text, own.includes("r"));
        // `"\1" "2"` is not `"\12"`.
        const seam = /\\[0-7]{1,2}$/.test(text.slice(-3)) ? '"' : "";
        text += seam + (/[ft]/.test(own) ? content.replace(/([{}])\1/g, "$1") : content);
      }
    }
  }
  return [...parts, { text, node, start, end: node.end }];
}
