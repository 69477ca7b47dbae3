// Where local variables are declared, and how far they reach.
import type { Node } from "./node.js";
import { type Declaration, kinds } from "./rules.js";

/** Each list names places in the tree, as `parent` or `parent.field`, with blanks between them. */
interface Places {
  /** A name here is declared for the block, loop or function around it. */
  binders: string;
  /** A name here is declared for its whole function, unless a scope in between declares it. */
  assignments?: string;
  /** What may stand between a name and such a place. */
  patterns?: string;
  /** A declaration holds in all its scope, and not only below itself. */
  hoists?: true;
}

const BEFORE_VALUE = kinds("= in <-");

/** Where a node stands, as `parent` or `parent.field`. */
export function placeOf({ parent, fieldName }: Node): string {
  return fieldName ? `${parent?.type}.${fieldName}` : (parent?.type ?? "");
}

/** Gives a `declarationOf` for a language whose node types name its scopes. */
export function declaredAt({ hoists, ...places }: Places): (name: Node) => Declaration | undefined {
  const [binders, assignments, patterns] = [places.binders, places.assignments, places.patterns].map((list) =>
    kinds(list ?? "none"),
  );
  return (name) => {
    const bound = name.closest((node) => !patterns?.has(placeOf(node)));
    const owner = bound?.parent;
    // Some grammars keep a declaration's value in the same place as its name.
    if (!bound || !owner || BEFORE_VALUE.has(name.previous?.type ?? "")) return undefined;
    const isAssignment = Boolean(assignments?.has(placeOf(bound)));
    if (!isAssignment && !binders?.has(placeOf(bound))) return undefined;
    // A function's own name belongs to what is around it.
    const start = owner.is("functionScope") && bound.fieldName === "name" ? owner.parent : owner;
    const scope = start?.closest(
      (node) => node.is("functionScope") || node.is("typeScope") || (!isAssignment && node.is("blockScope")),
    );
    if (!scope || scope.is("typeScope")) return undefined;
    return { scope, from: hoists ? scope.start : scope === owner ? name.end : owner.end, isAssignment };
  };
}
