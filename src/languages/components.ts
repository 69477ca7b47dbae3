// Vue, Svelte and Astro components. Their scripts are TypeScript, and each line of their markup is a statement.
import type { Node } from "../syntax/node.js";
import { javascript } from "./javascript.js";
import { javascriptFamily } from "./javascript-family.js";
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

/** The markup as a browser lays it out, in which a run of blanks is one and those next to a tag's edge hardly count. */
function markupOf(text: string): string {
  const markup = text.replace(BLOCK, (block) => (block.startsWith("<!--") ? "" : " "));
  if (/<(?:pre|textarea)\b/.test(markup)) return markup;
  return markup.replace(/\s+/g, " ").replace(/ ?(\/?>|<) ?|(\{\{) | (\}\})/g, "$1$2$3");
}

/** `prepare` makes a bare name of each line of markup. */
const isMarkup = ({ parent, children }: Node): boolean =>
  parent?.type === "program" && children.length === 1 && children[0]?.type === "identifier";

const TAG = new RegExp(`<(/?)([a-z][\\w.:-]*)${ATTRIBUTES}>`, "gi");
const VOID_ELEMENT = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const SVELTE_BLOCK = /\{#\w[\s\S]*\{\/\w+\}/;
/** A clause of a Svelte block, or an attribute that holds code. */
const LOGIC = /(?<!\S)(?:\{[#:/]|v-\w|[@:][\w.:-]+=|[\w:|-]+=\{)/;

/** Whether neighbouring lines of markup hold logic without all that it governs, as a `v-if` or an `{:else}` alone does. */
function isFragment(lines: readonly Node[]): boolean {
  const markup = lines.flatMap((line) => (isMarkup(line) ? line.text : [])).join("\n");
  let depth = 0;
  for (const [tag, closes, name = ""] of markup.matchAll(TAG))
    if (!tag.endsWith("/>") && !VOID_ELEMENT.test(name)) depth += closes ? -1 : 1;
  return LOGIC.test(depth > 0 ? markup : markup.replace(SVELTE_BLOCK, "").replace(TAG, ""));
}

export const components: Language = {
  id: "component",
  extensions: [".vue", ".svelte", ".astro"],
  family: javascriptFamily,
  isMeasuredApart: true,
  emptyBody: javascript.emptyBody,
  syntax: {
    ...typescript.syntax,
    grammarFor: (text) => (JSX_SCRIPT.test(text) ? tsx.syntax.grammar : undefined),
    prepare,
    unchangedIn: (before, after) => (markupOf(before) === markupOf(after) ? isMarkup : () => false),
    isFragment,
    roleOf: (node) => (FRAME.test(node.text) ? "declaration" : typescript.syntax.roleOf(node)),
    // Their reports pass through source maps, which lose and misplace lines.
    listsEveryStatement: undefined,
    listsLinesPastEnd: true,
  },
};
