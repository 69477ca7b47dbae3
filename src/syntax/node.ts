// A syntax tree that is copied out of WebAssembly only as far as it is visited, since each read crosses the boundary.

import type { Node as TreeSitterNode } from "web-tree-sitter";
import type { LineRange } from "../model/ranges.js";
import { sortedIndex } from "../util/collections.js";
import type { NodeCategory, NodeTypes } from "./node-types.js";
import type { SourceText } from "./source-text.js";

/** Deeper trees would overflow the stack of the functions that walk them. */
const MAX_DEPTH = 600;

export class TooDeepError extends Error {}

export class Node {
  readonly type: string;
  /** False for keywords and punctuation. */
  readonly isNamed: boolean;
  readonly isComment: boolean;
  /** Offsets in the text. */
  readonly start: number;
  readonly end: number;
  private readonly depth: number;
  private visited: readonly Node[] | undefined;

  constructor(
    private readonly raw: TreeSitterNode,
    readonly source: SourceText,
    private readonly types: NodeTypes,
    readonly parent: Node | null = null,
    private readonly index = 0,
  ) {
    this.type = raw.type;
    this.isNamed = raw.isNamed;
    this.isComment = this.is("comment");
    this.start = raw.startIndex;
    this.end = raw.endIndex;
    this.depth = parent ? parent.depth + 1 : 0;
    if (this.depth > MAX_DEPTH) throw new TooDeepError();
  }

  get text(): string {
    return this.source.text.slice(this.start, this.end);
  }

  get line(): number {
    return this.source.lineAt(this.start);
  }

  /** The last line, not counting a final line break that some grammars take into the node. */
  get endLine(): number {
    return this.source.lineAt(Math.max(this.start, this.end - 1));
  }

  get hasError(): boolean {
    return this.raw.hasError;
  }

  get children(): readonly Node[] {
    this.visited ??= this.raw.children.map((child, index) => new Node(child, this.source, this.types, this, index));
    return this.visited;
  }

  /** The children that are neither punctuation, keywords nor comments. */
  get operands(): Node[] {
    return this.children.filter((child) => child.isNamed && !child.isComment);
  }

  /** The neighbouring siblings, comments aside. */
  get next(): Node | undefined {
    return this.sibling(1);
  }

  get previous(): Node | undefined {
    return this.sibling(-1);
  }

  /** The name of the parent's field that holds it. */
  get fieldName(): string | null {
    return this.parent?.raw.fieldNameForChild(this.index) ?? null;
  }

  /** Whether its language lists its type under a category. Keywords and punctuation are in none. */
  is(category: NodeCategory): boolean {
    return this.isNamed && this.types.categoriesOf(this.type).has(category);
  }

  field(name: string): Node | undefined {
    const found = this.raw.childForFieldName(name);
    return found ? this.children.find((child) => child.raw.id === found.id) : undefined;
  }

  /** The first child of one of the types. */
  child(...types: string[]): Node | undefined {
    return this.children.find((child) => types.includes(child.type));
  }

  /** The nearest node that matches, from this one outwards. */
  closest(matches: (node: Node) => boolean): Node | undefined {
    let node: Node | null = this;
    while (node && !matches(node)) node = node.parent;
    return node ?? undefined;
  }

  /** The innermost node that holds an offset. */
  at(offset: number): Node {
    const child = this.children[sortedIndex(this.children, ({ end }) => end > offset)];
    return child && child.start <= offset ? child.at(offset) : this;
  }

  /** Of a root: the nodes of the types, in order, or only those that reach into some lines. */
  descendants(types: ReadonlySet<string>, lines?: LineRange): Node[] {
    const [from, to] = lines ? [lines.start - 1, lines.end].map((row) => ({ row, column: 0 })) : [];
    return this.raw
      .descendantsOfType([...types], from, to)
      .flatMap(({ id, startIndex }) => this.at(startIndex).closest((node) => node.raw.id === id) ?? []);
  }

  private sibling(step: 1 | -1): Node | undefined {
    const siblings = this.parent?.children ?? [];
    let index = this.index + step;
    while (siblings[index]?.isComment) index += step;
    return siblings[index];
  }
}
