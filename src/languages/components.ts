// Vue, Svelte and Astro components. Their scripts are TypeScript, and each line of their markup is a statement.
import { emptiedWith, javascriptFamily } from "./javascript.js";
import type { Language } from "./language.js";
import { tsx, typescript } from "./typescript.js";

const ATTRIBUTES = `(?:"[^"]*"|'[^']*'|[^>"'])*`;

/** The parts that are not markup. A comment counts only at the end of a line, so that no line is cut in two. */
const BLOCK = new RegExp(
  [
    `(?<open><script\\b(?![^>]*\\btype=["'](?!module|text/(?:java|type)script))${ATTRIBUTES}(?<!/)>)(?<script>[\\s\\S]*?)</script\\s*>`,
    `(?<![^\\n])<style\\b${ATTRIBUTES}>(?:(?!v-bind\\()[\\s\\S])*?</style\\s*>`,
    `<!--(?:(?!-->)[\\s\\S])*-->(?=[ \\t]*(?:\\n|$))`,
    `^\\s*---\\n(?<frontMatter>[\\s\\S]*?\\n)??---(?=\\n|$)`,
  ].join("|"),
  "g",
);

/** Each line becomes one name of its own length. Nodes read the original text, so that is what gets compared. */
const asNames = (markup: string): string => markup.replace(/\S(?:.*\S)?/g, (line) => "x".repeat(line.length));

const asComment = (text: string): string => `/*${text.slice(2, -2).replace(/./g, " ")}*/`;

/** The component as TypeScript with the same offsets. */
function prepare(text: string): string {
  let prepared = "";
  for (const { 0: block, index, groups: { open, script = "", frontMatter = "" } = {} } of text.matchAll(BLOCK)) {
    prepared += asNames(text.slice(prepared.length, index));
    if (open)
      prepared += `${asNames(open.slice(0, -1))};${script}${asComment(block.slice(open.length + script.length))}`;
    else if (block.startsWith("<")) prepared += asComment(block);
    else prepared += `${block.slice(0, block.indexOf("-"))}// \n${frontMatter}// `;
  }
  return prepared + asNames(text.slice(prepared.length));
}

const JSX_SCRIPT = /<script\b[^>]*\blang=["'][jt]sx["']/;
/** The tags around a component's parts run nothing. */
const FRAME = /^<script\b|^<\/?template>$/;

export const components: Language = {
  id: "component",
  extensions: [".vue", ".svelte", ".astro"],
  family: javascriptFamily,
  isMeasuredApart: true,
  emptyBody: emptiedWith("return;", "undefined"),
  syntax: {
    ...typescript.syntax,
    grammarFor: (text) => (JSX_SCRIPT.test(text) ? tsx.syntax.grammar : undefined),
    prepare,
    roleOf: (node) => (FRAME.test(node.text) ? "declaration" : typescript.syntax.roleOf(node)),
    // Their reports pass through source maps, which lose and misplace lines.
    listsEveryStatement: undefined,
    listsLinesPastEnd: true,
  },
};
