// A program as nested statements. Each has a shape, which is equal for two statements that differ only in comments,
// layout or spelling. Nested statements are no part of it, so an edit changes the shape of just one.
import { memoize, sortedIndex } from "../util/collections.js";
import { Node } from "./node.js";
import { kinds, type Part, type StatementRole, type Syntax, spelled, type Token } from "./rules.js";

/** What some compilers take for the end of a line, and so of a comment, though the grammar reads on. */
const HIDDEN_LINE_BREAK = /(?:[\r\u2028\u2029]|\\u+000[ad])\s*\S/i;
const OPENERS = kinds("( [ { ,");
const CLOSERS = kinds(") ] } >");
const TERMINATORS = kinds("; :");

/** Like a language's `rewrite`, and asked before it. */
export type Lens = (node: Node) => readonly Part[] | undefined;

interface Content {
  shape: string;
  tokens: Token[];
  children: Statement[];
}

export class Statement {
  readonly start: number;
  readonly end: number;
  readonly depth: number;
  private read: Content | undefined;

  /**
   * @param node The statement proper.
   * @param nodes The same, with the attributes before it and the semicolon after it if the grammar keeps them apart.
   * @param slot How many of the parent's tokens come before it, which tells one block of the parent from another.
   */
  constructor(
    readonly syntax: Syntax,
    readonly node: Node,
    readonly nodes: readonly Node[] = [node],
    readonly parent: Statement | null = null,
    readonly slot = 0,
  ) {
    this.start = (nodes[0] ?? node).start;
    this.end = (nodes.at(-1) ?? node).end;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  get text(): string {
    return this.node.source.text.slice(this.start, this.end);
  }

  get line(): number {
    return this.node.source.lineAt(this.start);
  }

  get endLine(): number {
    return (this.nodes.at(-1) ?? this.node).endLine;
  }

  /** Which of its parent's blocks it is in. Unlike `slot`, that does not depend on the tokens before it. */
  get block(): number {
    return this.parent ? slotsIn(this.parent).indexOf(this.slot) : 0;
  }

  get role(): StatementRole {
    // A signature may run nothing, but an attribute on it acts.
    if (this.nodes[0] !== this.node) return "code";
    return this.syntax.roleOf(this.node) ?? (this.node.isComment ? "directive" : "code");
  }

  get shape(): string {
    return this.content.shape;
  }

  /** Its own tokens, without those of nested statements. */
  get tokens(): readonly Token[] {
    return this.content.tokens;
  }

  get children(): readonly Statement[] {
    return this.content.children;
  }

  /** Itself and all that it holds, in order. */
  flatten(): Statement[] {
    return [this, ...this.children.flatMap((child) => child.flatten())];
  }

  seenThrough(lens: Lens): Pick<Content, "shape" | "tokens"> {
    return new Reader(this, lens).read();
  }

  /** Its shape with all that it holds. */
  wholeShapeThrough(lens: Lens): string {
    return new Reader(this, lens, true).read().shape;
  }

  /** The innermost statement that holds an offset. */
  at(offset: number): Statement {
    const child = this.children[sortedIndex(this.children, ({ end }) => end > offset)];
    return child && child.start <= offset ? child.at(offset) : this;
  }

  private get content(): Content {
    this.read ??= new Reader(this).read();
    return this.read;
  }
}

const slotsIn = memoize(({ children }: Statement) => [...new Set(children.map(({ slot }) => slot))], new WeakMap());

class Reader {
  private readonly syntax: Syntax;
  private readonly tokens: Token[] = [];
  private readonly children: Statement[] = [];

  constructor(
    private readonly statement: Statement,
    private readonly lens?: Lens,
    private readonly isWhole = false,
  ) {
    this.syntax = statement.syntax;
  }

  read(): Content {
    const shape = this.statement.nodes.map((node) => this.shapeOf(node)).join("");
    return { shape, tokens: this.tokens, children: this.children };
  }

  private shapeOf(part: Part): string {
    if (!(part instanceof Node)) return this.take(part);
    if (part.isComment) return this.acts(part) ? this.take(spelled(part, part.text.trimEnd())) : "";
    const seen = this.lens?.(part);
    if (seen) return this.group("", seen);
    if (part.is("variable")) return this.take(spelled(part, part.text));
    const rewritten = this.syntax.rewrite?.(part);
    if (rewritten) return this.group("", rewritten);
    if (part.is("verbatim")) return this.take(spelled(part, part.text));
    if (part.isNamed && (part.children.length > 0 || !part.parent)) return this.group(part.type, withSkippedText(part));
    const text = part.text.trim();
    return text === "" || this.isOptional(part) ? "" : this.take(spelled(part, text));
  }

  private take(token: Token): string {
    this.tokens.push(token);
    return `${token.text.length}:${token.text}`;
  }

  /** A node with one part has the shape of that part, so that wrappers such as a cast can vanish. */
  private group(type: string, parts: readonly Part[]): string {
    let shapes = "";
    let count = 0;
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index] as Part;
      const isStatement = part instanceof Node && this.opensStatement(part);
      if (isStatement) index = this.takeStatement(parts, index);
      const shape = isStatement ? this.shapeOfNested() : this.shapeOf(part);
      shapes += shape;
      if (shape) count++;
    }
    return count > 1 ? `(${type} ${shapes})` : shapes;
  }

  /** Of the statement that was just taken. */
  private shapeOfNested(): string {
    return (this.isWhole && this.lens && this.children.pop()?.wholeShapeThrough(this.lens)) || "";
  }

  private opensStatement(node: Node): boolean {
    const { parent, type } = node;
    if (!parent) return false;
    if (node.isComment) return this.syntax.blocks.has(parent.type) && this.acts(node);
    const ruled = this.syntax.isStatement?.(node);
    if (ruled !== undefined) return ruled;
    if (isBareElse(node)) return true;
    if (!node.isNamed) return false;
    if (this.syntax.blocks.has(parent.type) || this.syntax.branches?.has(type)) return true;
    const opener = this.syntax.clauses?.[parent.type];
    if (opener !== undefined) return node.start >= (parent.child(opener)?.end ?? Number.POSITIVE_INFINITY);
    return isBracelessBody(node, parent) && !this.syntax.blocks.has(type) && !this.statement.nodes.includes(node);
  }

  /** Takes the statement that starts at an index, and returns the index of its last part. */
  private takeStatement(parts: readonly Part[], first: number): number {
    const nodeAt = (index: number): Node | undefined => (parts[index] instanceof Node ? parts[index] : undefined);
    const leads = (node: Node): boolean =>
      node.isComment ? node !== parts[first] : isBareElse(node) || Boolean(this.syntax.joinsNext?.(node));
    let last = first;
    while (leads(parts[last] as Node) && nodeAt(last + 1)) last++;
    const node = parts[last] as Node;
    while (endsStatement(nodeAt(last + 1))) last++;

    const isErased = !node.isComment && this.syntax.rewrite?.(node)?.length === 0;
    const isEmpty = this.syntax.optionalSemicolons && node.is("emptyStatement");
    if (!isErased && !isEmpty) {
      const nodes = parts.slice(first, last + 1) as Node[];
      this.children.push(new Statement(this.syntax, node, nodes, this.statement, this.tokens.length));
    }
    return nodeAt(last + 1)?.type === "," ? last + 1 : last;
  }

  private acts(comment: Node): boolean {
    const { text, start } = comment;
    return (
      (start === 0 && text.startsWith("#!")) ||
      Boolean(this.syntax.isDirective?.(comment)) ||
      (!text.includes("\n") && HIDDEN_LINE_BREAK.test(text))
    );
  }

  private isOptional(token: Node): boolean {
    const { type, parent } = token;
    if (!parent) return false;
    if (type === ";" && this.syntax.optionalSemicolons)
      return token.end === this.statement.end || this.syntax.blocks.has(parent.type);
    if (type !== ",") return false;
    const isTrailing = CLOSERS.has(token.next?.type ?? ")") && !OPENERS.has(token.previous?.type ?? "(");
    return isTrailing && !(this.syntax.tuples?.has(parent.type) && parent.child(",") === token);
  }
}

const endsStatement = (node: Node | undefined): boolean =>
  node !== undefined && (TERMINATORS.has(node.type) || node.is("statementTail"));

/** Some grammars have no node for an `else` branch, only the keyword and what follows it. */
function isBareElse(node: Node): boolean {
  if (node.type !== "else" || !node.parent?.is("ifWithBareElse")) return false;
  const { next } = node;
  return next !== undefined && (next.is("body") || next.is("statement") || next.is("ifWithBareElse"));
}

/** The `b();` of `if (a) b();`. */
function isBracelessBody(node: Node, parent: Node): boolean {
  if (!node.is("statement") || node.is("emptyStatement")) return false;
  return parent.is("labeledStatement") || node === parent.field("consequence") || node === parent.field("body");
}

/** A node's children, and any text between them that the grammar keeps out of the tree. */
function withSkippedText(node: Node): readonly Part[] {
  const parts: Part[] = [];
  let start = node.start;
  const takeUpTo = (end: number): void => {
    // Semicolons that a scanner swallowed end statements, which the tree shows anyway.
    const text = end > start && node.source.text.slice(start, end).replace(/\\\n|[\s;]/g, "");
    if (text) parts.push({ text, node, start, end });
  };
  for (const child of node.children) {
    takeUpTo(child.start);
    parts.push(child);
    start = child.end;
  }
  takeUpTo(node.end);
  return parts;
}
