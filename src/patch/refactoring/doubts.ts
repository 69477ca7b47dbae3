// Cases in which a name matters although no code mentions it, as when a framework calls a function by its name.
import type { Node } from "../../syntax/node.js";
import { attributesOf } from "../../syntax/outline.js";
import type { NameRules, Syntax } from "../../syntax/rules.js";
import type { Statement } from "../../syntax/statement.js";
import { memoize } from "../../util/collections.js";

/** Names that languages and frameworks of all kinds call. Each language adds its own `specialNames`. */
const SPECIAL_NAME = /^(?:__\w+|main|init|initialize|call|equals|to_?(?:string|json))$/i;
const HTTP_METHOD = /^(?:GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/;

/** `override` and `deprecated` mean the same in every language. A namespace may come before the name. */
const plainAttributeOf = memoize(({ plainAttributes }: NameRules) => {
  const names = ["override", "deprecated", plainAttributes?.source ?? []].flat().join("|");
  return new RegExp(String.raw`^\W+(?:[\w.]+[.:])?(?:${names})\b`, "i");
});

/** Whether an attribute may hand a definition to a framework, which goes by its name or its place. */
export const hasActiveAttribute = ({ names }: Syntax, node: Node): boolean =>
  attributesOf(node).some(({ text }) => !plainAttributeOf(names).test(text));

export const isSpecialName = ({ names }: Syntax, name: string): boolean =>
  [SPECIAL_NAME, HTTP_METHOD, names.specialNames].some((pattern) => pattern?.test(name));

const mixesIn = memoize(
  ({ children, syntax }: Statement) => children.some(({ text }) => syntax.names.mixesIn?.test(text)),
  new WeakMap(),
);

/** Whether a type inherits, implements or mixes in members that another file defines. */
export function hasBase(type: Statement): boolean {
  const head = type.tokens.map(({ text }) => text).join(" ");
  return mixesIn(type) || Boolean(type.syntax.names.inherits?.test(head));
}
