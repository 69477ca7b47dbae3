// Where a file mentions a name, and which local variable each mention means.
import { addTo, memoize, once } from "../util/collections.js";
import { IDENTIFIER } from "../util/text.js";
import type { Node } from "./node.js";
import type { Declaration, Syntax } from "./rules.js";
import { placeOf } from "./scopes.js";

export interface Mention {
  /** The name, or the string or macro that holds it. */
  node: Node;
  /** `label`: the name of an argument or a key. `text`: a string that may be read as the name. */
  kind: "variable" | "member" | "label" | "text";
  /** Null unless it means a local variable. */
  local: Local | null;
}

export interface Local extends Declaration {
  /** The first mention that declares it. */
  binder: Node;
  mentions: Node[];
}

const NAME =
  /identifier$|^(?:name|constant|alias|crate|(?:instance|class)_variable|simple_symbol|implicit_parameter|identifier_dollar_escaped)$/;
const VARIABLE = /^(?:(?:simple_|shorthand_\w+_)?identifier|implicit_parameter)/;
/** Such a mention is a key as well as a variable, or reaches into another scope. It cannot simply be renamed. */
const HAS_SECOND_MEANING = /^(?:shorthand_|global_|nonlocal_|by_ref$|anonymous_object)/;
const CALLED_MEMBERS = /^(?:method_invocation\.name|call\.(?:method|target)|method_index_expression\.method)$/;
const MEMBER_SIGN = /(?:(?<!\.)\.|->|::)\s*$/;
const HOLDS_LABELS = /argument|label|keyed_element|^field$|token_tree|initializer_expression|element_value_pair/;

/** Whether a node is a name that a rename could change. */
export function isName({ type, parent, isNamed, children }: Node): boolean {
  const isPlain = !HAS_SECOND_MEANING.test(type) && !HAS_SECOND_MEANING.test(parent?.type ?? "");
  return isNamed && NAME.test(type) && isPlain && children.length === 0;
}

/** Without the sign by which Ruby tells a field or a symbol from the method of the same name. */
export const nameOf = ({ text }: Node): string => text.replace(/^[@:]+/, "");

function kindOf(node: Node): Mention["kind"] {
  const { type, parent, source, start, end } = node;
  const isVariable = VARIABLE.test(type) || parent?.type === "variable_name" || type === "hash_key_symbol";
  const [before, after] = [source.text.slice(Math.max(0, start - 4), start), source.text.slice(end, end + 4)];
  const follows = MEMBER_SIGN.test(before.replace(/\$$/, "")) && Boolean(node.previous ?? parent?.previous);
  const isInLabelled = [parent, parent?.parent].some((outer) => HOLDS_LABELS.test(outer?.type ?? ""));
  // Ruby's `{ total: }` is short for `{ total: total }`.
  if (type === "hash_key_symbol") return parent?.field("value") ? "label" : "variable";
  if (isInLabelled && /^ ?(?::(?!:)|=(?![=>]))/.test(after) && parent?.type !== "variable_name" && !follows)
    return "label";
  return !isVariable || CALLED_MEMBERS.test(placeOf(node)) || (follows && isAccessed(node)) ? "member" : "variable";
}

/** Lua's `..` and the arrow of a lambda look like an access, and are none. */
const isAccessed = ({ parent }: Node): boolean =>
  !/lambda|binary|arrow|range|_rule$|when_entry|body/.test(parent?.type ?? "");

/** A format string, a macro, or a string that is nothing but the name. */
function mayBeReadAsName({ type, text, source }: Node, name: string, offset: number): boolean {
  return type === "preproc_arg" || /[{$]/.test(source.text[offset - 1] ?? "") || text.replace(/["'`]/g, "") === name;
}

export class Names {
  private readonly offsets = once(() => {
    const byName = new Map<string, number[]>();
    for (const { 0: name, index } of this.root.source.text.matchAll(IDENTIFIER)) addTo(byName, name, index);
    return byName;
  });
  private readonly resolved = memoize((name: string) => this.resolve(name));

  constructor(
    private readonly syntax: Syntax,
    private readonly root: Node,
  ) {}

  mentionsOf(name: string): Mention[] {
    return [...this.resolved(wordIn(name)).values()];
  }

  mentionAt(node: Node): Mention {
    return this.resolved(wordIn(node.text)).get(node) ?? { node, kind: "member", local: null };
  }

  /** The mentions of the variable that a name means, be it a local or one of the file. */
  usesOf(name: Node): Node[] {
    const isOfFile = ({ kind, local }: Mention): boolean => kind === "variable" && !local;
    return (
      this.mentionAt(name).local?.mentions ??
      this.mentionsOf(name.text)
        .filter(isOfFile)
        .map(({ node }) => node)
    );
  }

  private resolve(name: string): Map<Node, Mention> {
    const mentions = new Map<Node, Mention>();
    for (const offset of this.offsets().get(name) ?? []) {
      const node = this.root.at(offset);
      if (node.closest(({ isComment }) => isComment)) continue;
      if (NAME.test(node.type) || /^shorthand_|^hash_key/.test(node.type))
        mentions.set(node, { node, kind: kindOf(node), local: null });
      else if (mayBeReadAsName(node, name, offset)) mentions.set(node, { node, kind: "text", local: null });
    }
    this.bind([...mentions.values()]);
    return mentions;
  }

  private bind(mentions: readonly Mention[]): void {
    const byScope = new Map<Node, Local[]>();
    for (const mention of mentions.filter(({ kind }) => kind !== "text")) {
      const declared = this.syntax.names.declarationOf(mention.node);
      if (!declared) continue;
      const last = byScope.get(declared.scope)?.at(-1);
      const local = last?.from === declared.from ? last : { ...declared, binder: mention.node, mentions: [] };
      if (local !== last) addTo(byScope, declared.scope, local);
      mention.kind = "variable";
      if (!declared.isAssignment) mention.local = local;
    }
    for (const mention of mentions) {
      const { node, kind } = mention;
      const mayBeLocal =
        kind === "variable" || (kind === "text" && (node.type === "preproc_arg" || /[{$]/.test(node.text)));
      for (let scope = node.parent; scope && mayBeLocal && !mention.local; scope = scope.parent)
        mention.local = byScope.get(scope)?.findLast(({ from }) => from <= node.start) ?? null;
      mention.local?.mentions.push(node);
    }
  }
}

/** The part of a name by which it is found in the text: `empty?` has `empty`. */
export const wordIn = (name: string): string => name.match(IDENTIFIER)?.[0] ?? name;
