// Switches in Python. They call `probes/python/testwarden_switches.py`. An `if` needs a line of its own, so the import
// hook there gives each statement its line number back.
import type { Node } from "../syntax/node.js";
import type { Dialect, Site, SourceFile, Wrapper } from "./site.js";
import { around, sharesNoVariable } from "./site.js";

const SWITCHES = "_testwarden";

const choose = (site: Site, test: string, variant: string, original = ""): Wrapper =>
  around(site, `(${variant} if ${SWITCHES}.${test} else ${original}(`, `)${original && ")"})`);

const capitalised = (value: boolean): string => (value ? "True" : "False");

function wrap(site: Site, id: number, node: Node, { text, syntax }: SourceFile, otherBody?: Node): Wrapper | null {
  const [isOn, runs] = [`is_on(${id})`, `runs(${id})`];
  const lineStart = text.slice(text.lastIndexOf("\n", site.start - 1) + 1, site.start);
  // Null for a statement that does not start its line.
  const indent = /^[ \t]*$/.test(lineStart) ? lineStart : null;
  switch (site.kind) {
    case "truth": {
      const forced = capitalised(site.forced);
      return choose(site, isOn, forced, `${SWITCHES}.truth(${id}, ${forced}, ${capitalised(site.isCondition)}, `);
    }
    case "value":
      return choose(site, isOn, site.value, `${SWITCHES}.value(${id}, ${site.value}, `);
    case "expression":
      return choose(site, runs, `(${site.code})`);
    case "operator": {
      // In `a < b < c`, `b` belongs to two comparisons.
      if (node.operands.length !== 2) return choose(site, runs, `(${site.code})`);
      const from = text.slice(site.operator.start, site.operator.end);
      const call = around(site, `${SWITCHES}.operate(${id}, "${from}", "${site.to}", (`, "))");
      return { ...call, middle: { ...site.operator, text: "), (" } };
    }
    case "skip":
      return indent === null || /^[ \t]*;/.test(text.slice(site.end, site.end + 40))
        ? null
        : around(site, `if not ${SWITCHES}.${runs}: `);
    case "mark":
      if (/_clause$/.test(node.type) || node.operands[0]?.type === "case_clause") return null;
      return around(site, `${SWITCHES}.${runs}${indent === null ? "; " : `\n${indent}`}`);
    case "return":
      return indent === null ? null : around(site, `if ${SWITCHES}.${runs}: return ${site.value ?? ""}\n${indent}`);
    case "body": {
      const [body, other] = [node, otherBody].map((first) => first?.closest(({ type }) => type === "block"));
      if (
        indent === null ||
        !body ||
        !other ||
        !isInterchangeable(body, other) ||
        !sharesNoVariable(syntax, [body, other])
      )
        return null;
      const step = indent.includes("\t") ? "\t" : " ";
      const isInString = (offset: number): boolean =>
        other.at(site.start + offset).closest(({ type }) => type === "string") !== undefined;
      const nested = site.code.replace(/\n/g, (_, offset: number) => (isInString(offset) ? "\n" : `\n${step}`));
      return around(site, `if ${SWITCHES}.${runs}:\n${step}${indent}${nested}\n${step}${indent}return\n${indent}`);
    }
  }
}

/** These words change what the whole function is, wherever they stand in it. */
function isInterchangeable(body: Node, other: Node): boolean {
  const has = (node: Node, word: RegExp): boolean => word.test(node.text);
  return (
    ![body, other].some((each) => has(each, /^\s*(?:global|nonlocal|import|from) /m)) &&
    has(body, /\byield\b/) === has(other, /\byield\b/) &&
    (!has(other, /\b(?:await|async)\b/) || body.parent?.text.startsWith("async") === true)
  );
}

export const pythonDialect: Dialect = {
  wrap,
  frame: (_, loadId, { text }) => [around({ start: text.length, end: text.length }, `\n${SWITCHES}.runs(${loadId})\n`)],
  isServed: true,
};
