// Python's annotations, and where the running program reads them.
import type { Node } from "../syntax/node.js";
import { attributesOf, declaredName } from "../syntax/outline.js";
import type { Part } from "../syntax/rules.js";
import { memoize } from "../util/collections.js";
import { identifiersOf } from "../util/text.js";

const PLAIN_DECORATOR =
  /^@(?:[\w.]+\.)?(?:(?:cached_|abstract)?property|[sg]etter|deleter|(?:static|class|abstract)method|(?:async)?contextmanager|(?:lru_)?cache|wraps|overload|override|final|deprecated|total_ordering|inlineCallbacks)\b/;
const PLAIN_BASE =
  /^(?:[\w.]+\.)?(?:object|ABC|Generic|Protocol|dict|list|set|str|int|\w*(?:Error|Exception|Warning|Mixin))\b|^metaclass=(?:abc\.)?ABCMeta$/;
/** These read the signatures of plain functions too. */
const READS_SIGNATURES =
  /^\s*(?:from|import) (?:fastapi|typer|litestar|injector)\b|\bget_type_hints\b|\b__annotations__\b/m;
const TYPE_VARIABLE = /^\w+ = (?:\w+\.)?(?:TypeVar|ParamSpec|TypeVarTuple)\(/;

const isDecorated = (definition: Node): boolean =>
  attributesOf(definition).some(({ text }) => !PLAIN_DECORATOR.test(text));

const readsSignatures = memoize(({ text }: Node["source"]) => READS_SIGNATURES.test(text), new WeakMap());

/** A dataclass, or a class with a base that could make it a model. A base in the same file is looked up. */
function mayBeModel(definition: Node): boolean {
  const siblings = definition.parent?.children ?? [];
  const isPlain = ({ text }: Node): boolean => {
    const base = siblings.find(
      (other) =>
        other.type === "class_definition" && other.end <= definition.start && other.field("name")?.text === text,
    );
    return base ? !mayBeModel(base) : PLAIN_BASE.test(text);
  };
  return isDecorated(definition) || !(definition.field("superclasses")?.operands ?? []).every(isPlain);
}

const ownerOf = (node: Node): Node | undefined =>
  node.closest(({ type }) => /^(?:class|function)_definition$/.test(type));

export function isFieldOfModel(statement: Node): boolean {
  const owner = ownerOf(statement);
  return owner?.type === "class_definition" && owner !== statement && mayBeModel(owner);
}

const BUILT_IN =
  /^(?:None|bool|bytes|bytearray|complex|dict|float|frozenset|int|list|memoryview|object|range|set|slice|str|tuple|type|\w*(?:Error|Exception|Warning))$/;

/** For each name, the offset from which the running module has it. Null if hints are not evaluated, or any name may be there. */
const knownIn = memoize((module: Node): Map<string, number> | null => {
  if (/^from (?:__future__ import .*annotations|\S+ import \*)/m.test(module.text)) return null;
  const known = new Map<string, number>();
  for (const statement of module.operands.toReversed()) {
    const name = declaredName(statement);
    const isImport = /^(?:import|from|try|if(?! (?:\w+\.)?TYPE_CHECKING))\b/.test(statement.text);
    for (const each of isImport ? identifiersOf(statement.text) : name ? [name] : []) known.set(each, statement.end);
  }
  return known;
}, new WeakMap());

/** Evaluating it would raise a NameError as the module loads. */
function hasUnknownName(hint: Node): boolean {
  const known = knownIn(hint.closest(({ parent }) => !parent) ?? hint);
  const roots = identifiersOf(hint.text.replace(/"[^"]*"|'[^']*'|\.\w+/g, ""));
  return known !== null && roots.some((name) => !BUILT_IN.test(name) && !((known.get(name) ?? hint.end) <= hint.start));
}

function isRead(annotated: Node, hint: Node): boolean {
  const isEvaluatedOnLoad = annotated.type !== "assignment" || ownerOf(annotated)?.type !== "function_definition";
  if (isEvaluatedOnLoad && hasUnknownName(hint)) return true;
  if (annotated.type === "assignment") return isFieldOfModel(annotated) && !/^(?:\w+\.)?ClassVar\b/.test(hint.text);
  const owner = ownerOf(annotated);
  return /[\w\]]\(/.test(hint.text) || !owner || isDecorated(owner) || readsSignatures(hint.source);
}

/** What a file calls `typing.cast`. SQLAlchemy and ctypes have a `cast` too, which acts. */
const namesOfCast = memoize(({ text }: Node["source"]): Set<string> => {
  const modules = Array.from(
    text.matchAll(/^import (typing(?:_extensions)?)(?: as (\w+))?/gm),
    (found) => found[2] ?? found[1],
  );
  const isImported = /^from typing(?:_extensions)? import (?:\([^)]*|.*)\bcast\b(?! as)/m.test(text);
  return new Set([...modules.map((module) => `${module}.cast`), ...(isImported ? ["cast"] : [])]);
}, new WeakMap());

/** `cast(T, value)` returns `value`. */
function withoutCast(call: Node): Part[] | undefined {
  if (!namesOfCast(call.source).has(call.field("function")?.text ?? "")) return undefined;
  const [hint, value] = call.field("arguments")?.operands ?? [];
  const isPlain = hint && value && value.type !== "keyword_argument" && !hint.text.includes("(");
  return isPlain ? [value] : undefined;
}

export function withoutHints(node: Node): readonly Part[] | undefined {
  if (node.type === "call") return withoutCast(node);
  if (!/^(?:assignment|function_definition|(?:typed_)?(?:default_)?parameter)$/.test(node.type)) return undefined;
  if (node.type === "assignment" && TYPE_VARIABLE.test(node.text)) return [];
  const hint = node.field(node.type === "function_definition" ? "return_type" : "type");
  if (!hint || isRead(node, hint)) return node.children;
  if (node.type === "assignment" && !node.field("right")) return [];
  return node.children.filter((child) => child !== hint && child !== hint.previous);
}
