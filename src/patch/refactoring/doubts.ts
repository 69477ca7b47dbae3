// Cases in which a name matters although no code mentions it, as when a framework calls a function by its name.
import type { Node } from "../../syntax/node.js";
import { attributesOf } from "../../syntax/outline.js";
import type { Statement } from "../../syntax/statement.js";
import { memoize } from "../../util/collections.js";

/** Any other attribute may hand the definition to a framework, which goes by its name or its place. */
const PLAIN_ATTRIBUTE =
  /^\W+(?:[\w.]+[.:])?(?:override|deprecated|obsolete|suppress\w*|(?:non|not)?null(?:able)?|(?:static|class|abstract)method|(?:cached_)?property|[sg]etter|(?:async)?contextmanager|(?:lru_)?cache|wraps|final|tailrec|jvm\w+|throws|inlin\w+|discardableResult|escaping|available|methodimpl|must_use|cold|track_caller|cfg|allow|doc|non_exhaustive|nodiscard|maybe_unused|derive(?![^\]]*(?:erialize|Parser|Args|Row|Schema)))\b/i;
/** Names by which a language or its library calls a definition. */
const SPECIAL_NAME =
  /^(?:__\w+|main|init|initialize|constructor|call|then|equals|hashCode|to_?(?:s|str|string|json|h|a)|valueOf|String|Error|(?:Un)?[mM]arshal\w+|method_missing)$/i;
/** The same for frameworks: routes, streams, Go's interfaces, and queries that are derived from a name. */
const HOOK_NAME =
  /^(?:GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|get\w+Props|generateMetadata|_(?:read|write|transform|flush|final|destroy)|Unwrap|Is|As|ServeHTTP|(?:find|count|exists|delete)\w*By[A-Z]\w*)$/;
const READS_VARIABLES =
  /\b(?:include|require)(?:_once)? ['"$_]|\b(?:locals|vars|eval|compact|extract|get_defined_vars)\(|\bbinding\b[.)]|\$\$\w/;

export const hasActiveAttribute = (node: Node): boolean =>
  attributesOf(node).some(({ text }) => !PLAIN_ATTRIBUTE.test(text));

export const isSpecialName = (name: string): boolean => SPECIAL_NAME.test(name) || HOOK_NAME.test(name);

export const readsVariablesByName = (scope: Node): boolean => READS_VARIABLES.test(scope.text);

const mixesIn = memoize(
  ({ children, syntax }: Statement) => children.some(({ text }) => syntax.names.mixesIn?.test(text)),
  new WeakMap(),
);

/** Whether a type inherits, implements or mixes in members that another file defines. */
export function hasBase(type: Statement): boolean {
  const head = type.tokens.map(({ text }) => text).join(" ");
  return mixesIn(type) || Boolean(type.syntax.names.inherits?.test(head));
}
