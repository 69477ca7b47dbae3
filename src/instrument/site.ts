// A switch lets one build of a file behave as any of its variants. A site says where one goes, and what it does.
import type { Node } from "../syntax/node.js";
import type { Syntax } from "../syntax/rules.js";

/** Offsets in a file's text. */
export interface Span {
  start: number;
  end: number;
}

export type Change =
  /** An expression is forced to true or false. Of a condition, nothing else about its value matters. */
  | { kind: "truth"; forced: boolean; isCondition: boolean }
  /** The operator between two operands becomes another. `code` is the whole expression with that one. */
  | { kind: "operator"; operator: Span; to: string; code: string }
  /** Other code is evaluated in place of an expression. */
  | { kind: "expression"; code: string }
  /** A constant is returned in place of an expression. */
  | { kind: "value"; value: string }
  /** A statement does not run. */
  | { kind: "skip" }
  /** A function's body returns at once: this value or, without one, nothing. */
  | { kind: "return"; value?: string }
  /** Another body runs in place of a function's. */
  | { kind: "body"; code: string }
  /** Nothing changes. It only shows which tests reach a statement. */
  | { kind: "mark" };

export type Site = Span & Change;

/** The text that goes around a span, and in place of a part of it. */
export interface Wrapper extends Span {
  before: string;
  after: string;
  middle?: Span & { text: string };
}

export interface SourceFile {
  path: string;
  text: string;
  syntax: Syntax;
  /** Reads another file of the repository. */
  read(path: string): string | null;
}

/** How switches are written in one language. */
export interface Dialect {
  /**
   * Null for a site that cannot have a switch, so that its variant needs an edit.
   * @param node The outermost node that starts at the site and lies inside it.
   * @param otherBody For a `body` site, the same node in the file with that body in place.
   */
  wrap(site: Site, id: number, node: Node, file: SourceFile, otherBody?: Node): Wrapper | null;
  /** What the file needs besides, such as a switch that shows who loads it. */
  frame(root: Node, loadId: number, file: SourceFile): Wrapper[];
  /** Files that go beside it, by path. */
  companions?(file: SourceFile): [path: string, text: string][];
  /** The text is handed to an import hook, which corrects its line numbers, and the file stays as it is. */
  isServed?: true;
}

/** Stands for the folder of the probes, which differs from tree to tree. */
export const PROBE_FOLDER = "@@testwarden-probes@@";

export const around = ({ start, end }: Span, before: string, after = ""): Wrapper => ({ start, end, before, after });

/**
 * Two bodies in one function share their variables. That changes nothing unless one declares a name that the other
 * takes from outside.
 */
export function sharesNoVariable(syntax: Syntax, bodies: readonly [Node, Node]): boolean {
  const [first, second] = bodies.map((body) => {
    const variablesIn = (node: Node): Node[] => (node.is("variable") ? [node] : node.children.flatMap(variablesIn));
    // Some grammars give the member in `a.b` the same node type as a variable.
    const all = variablesIn(body.parent ?? body).filter(({ previous }) => previous?.type !== ".");
    const declarations = all.filter((name) => syntax.names.declarationOf(name));
    return { used: new Set(all.map(({ text }) => text)), declared: new Set(declarations.map(({ text }) => text)) };
  });
  const hides = (one = first, other = second): boolean =>
    [...(one?.declared ?? [])].some((name) => other?.used.has(name) && !other.declared.has(name));
  return !hides(first, second) && !hides(second, first);
}
