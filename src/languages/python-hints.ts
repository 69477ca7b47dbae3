// Python's annotations, and where the running program reads them.
import type { Node } from "../syntax/node.js";
import { attributesOf } from "../syntax/outline.js";
import type { Part } from "../syntax/rules.js";
import { memoize } from "../util/collections.js";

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

function isRead(annotated: Node, hint: Node): boolean {
  if (annotated.type === "assignment") return isFieldOfModel(annotated) && !/^(?:\w+\.)?ClassVar\b/.test(hint.text);
  const owner = ownerOf(annotated);
  return hint.text.includes("(") || !owner || isDecorated(owner) || readsSignatures(hint.source);
}

export function withoutHints(node: Node): readonly Part[] | undefined {
  if (!/^(?:assignment|function_definition|(?:typed_)?(?:default_)?parameter)$/.test(node.type)) return undefined;
  if (node.type === "assignment" && TYPE_VARIABLE.test(node.text)) return [];
  const hint = node.field(node.type === "function_definition" ? "return_type" : "type");
  if (!hint || isRead(node, hint)) return node.children;
  if (node.type === "assignment" && !node.field("right")) return [];
  return node.children.filter((child) => child !== hint && child !== hint.previous);
}
