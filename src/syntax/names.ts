// Where a file mentions a name, and which local variable each mention means.
import { addTo, memoize, once, sortedIndex } from "../util/collections.js";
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

const MEMBER_SIGN = /(?:(?<!\.)\.|->|::)\s*$/;
const LABEL_SIGN = /^ ?(?::(?!:)|=(?![=>]))/;

/** Whether a node is a name that a rename could change. */
export function isName(node: Node): boolean {
  return node.is("name") && !node.is("unrenamable") && !node.parent?.is("unrenamable") && node.children.length === 0;
}

/** Without the sign by which Ruby tells a field or a symbol from the method of the same name. */
export const nameOf = ({ text }: Node): string => text.replace(/^[@:]+/, "");

function kindOf({ names }: Syntax, node: Node): Mention["kind"] {
  const { parent, source, start, end } = node;
  if (node.is("keyOrVariable")) return parent?.field("value") ? "label" : "variable";
  const isWrapped = Boolean(parent?.is("variableWrapper"));
  const [before, after] = [source.text.slice(Math.max(0, start - 4), start), source.text.slice(end, end + 4)];
  const followsSign = MEMBER_SIGN.test(before.replace(/\$$/, "")) && Boolean(node.previous ?? parent?.previous);
  const mayBeLabel = [parent, parent?.parent].some((outer) => outer?.is("arguments") || outer?.is("labelHolder"));
  if (mayBeLabel && LABEL_SIGN.test(after) && !isWrapped && !followsSign) return "label";
  const isMember = names.calledMembers?.has(placeOf(node)) || (followsSign && !parent?.is("nonAccess"));
  return (node.is("variable") || isWrapped) && !isMember ? "variable" : "member";
}

/** A format string, a macro, or a string that is nothing but the name. */
function mayBeReadAsName(node: Node, name: string, offset: number): boolean {
  const isInterpolated = /[{$]/.test(node.source.text[offset - 1] ?? "");
  return node.is("macroBody") || isInterpolated || node.text.replace(/["'`]/g, "") === name;
}

export class Names {
  private readonly offsets = once(() => {
    const byName = new Map<string, number[]>();
    for (const { 0: name, index } of this.root.source.text.matchAll(IDENTIFIER)) addTo(byName, name, index);
    return byName;
  });
  private readonly resolvedIn = memoize((part: Node) => memoize((name: string) => this.resolve(name, part)));

  constructor(
    private readonly syntax: Syntax,
    private readonly root: Node,
  ) {}

  mentionsOf(name: string): Mention[] {
    return [...this.resolvedIn(this.root)(wordIn(name)).values()];
  }

  mentionAt(node: Node): Mention {
    return this.resolvedIn(this.root)(wordIn(node.text)).get(node) ?? { node, kind: "member", local: null };
  }

  /** The mentions of the variable that a name means, be it a local or one of the file. */
  usesOf(name: Node): Node[] {
    // Other top-level statements cannot see a local of this one, and visiting their nodes takes long.
    const statement = name.closest(({ parent }) => parent === this.root) ?? this.root;
    const inner = this.resolvedIn(statement)(wordIn(name.text)).get(name)?.local;
    if (inner && inner.scope !== this.root) return inner.mentions;
    const isOfFile = ({ kind, local }: Mention): boolean => kind === "variable" && !local;
    return (
      this.mentionAt(name).local?.mentions ??
      this.mentionsOf(name.text)
        .filter(isOfFile)
        .map(({ node }) => node)
    );
  }

  private resolve(name: string, { start, end }: Node): Map<Node, Mention> {
    const mentions = new Map<Node, Mention>();
    const offsets = this.offsets().get(name) ?? [];
    const indexAt = (place: number): number => sortedIndex(offsets, (offset) => offset >= place);
    for (const offset of offsets.slice(indexAt(start), indexAt(end))) {
      const node = this.root.at(offset);
      if (node.closest(({ isComment }) => isComment)) continue;
      if (node.is("name") || node.is("keyOrVariable"))
        mentions.set(node, { node, kind: kindOf(this.syntax, node), local: null });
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
      const mayBeLocal = kind === "variable" || (kind === "text" && (node.is("macroBody") || /[{$]/.test(node.text)));
      for (let scope = node.parent; scope && mayBeLocal && !mention.local; scope = scope.parent)
        mention.local = byScope.get(scope)?.findLast(({ from }) => from <= node.start) ?? null;
      mention.local?.mentions.push(node);
    }
  }
}

/** The part of a name by which it is found in the text: `empty?` has `empty`. */
export const wordIn = (name: string): string => name.match(IDENTIFIER)?.[0] ?? name;
