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

const FUNCTION =
  /^(?:(?:generator_|anonymous_|arrow_|local_)?function(?:_(?:definition|declaration|expression|item|statement))?|(?:singleton_)?method(?:_declaration|_definition)?|(?:constructor|operator|init)_declaration|secondary_constructor|lambda(?:_expression|_literal)?|func_literal|closure_expression)$/;
const BLOCK =
  /(?:block|_comprehension|_case)$|^(?:statements|compound_statement|constructor_body|generator_expression|(?:catch|case)_clause|match_arm|switch_entry)$|^(?:for|enhanced_for|if|while|(?:type_)?switch|try|using)\w*_(?:statement|expression|loop)$/;
/** What is declared directly in these is a member, and no local. */
const TYPE_BODY =
  /^(?:class|module$|record_declaration|template_body|interface_|enum_|protocol_body)|declaration_list$/;

export function placeOf({ parent, fieldName }: Node): string {
  return fieldName ? `${parent?.type}.${fieldName}` : (parent?.type ?? "");
}

export function declaredAt({ hoists, ...places }: Places): (name: Node) => Declaration | undefined {
  const [binders, assignments, patterns] = [places.binders, places.assignments, places.patterns].map((list) =>
    kinds(list ?? "none"),
  );
  return (name) => {
    const bound = name.closest((node) => !patterns?.has(placeOf(node)));
    const owner = bound?.parent;
    // Some grammars keep a declaration's value in the same place as its name.
    if (!bound || !owner || /^(?:=|in|<-)$/.test(name.previous?.type ?? "")) return undefined;
    const isAssignment = Boolean(assignments?.has(placeOf(bound)));
    if (!isAssignment && !binders?.has(placeOf(bound))) return undefined;
    // A function's own name belongs to what is around it.
    const start = FUNCTION.test(owner.type) && bound.fieldName === "name" ? owner.parent : owner;
    const scope = start?.closest(
      ({ type }) => FUNCTION.test(type) || TYPE_BODY.test(type) || (!isAssignment && BLOCK.test(type)),
    );
    if (!scope || TYPE_BODY.test(scope.type)) return undefined;
    return { scope, from: hoists ? scope.start : scope === owner ? name.end : owner.end, isAssignment };
  };
}
