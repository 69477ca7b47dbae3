// Cuts a stream of XML into small documents for the parser. Line records, which are most of a report, bypass the parser.
import { cutOff, entryTooLarge, LIMITS, malformed, tooDeep } from "../model/faults.js";
import { APOSTROPHE, BANG, GREATER, LESS, QUESTION, QUOTE, SLASH, SPACE } from "./ascii.js";
import { byteAt, spells, textOf, UNFINISHED } from "./scan.js";
import type { LineRecord } from "./xml-lines.js";
import { readAttributes } from "./xml-lines.js";

/** The elements that a format reads. The tags of all others are dropped, and their children move up. */
export interface XmlShape {
  root: string;
  /** Elements that may be cut in two, to appear in each part with the same attributes. The root is one. */
  containers?: readonly string[];
  /** Elements that are never cut in two. */
  units: readonly string[];
  /** Units whose text is wanted. */
  texts?: readonly string[];
  /** The line records, which are read straight from the bytes, and their wanted attributes. Their content is skipped. */
  lines: { tags: readonly string[]; fields: readonly string[] };
  /** An element that is kept as bytes, to be parsed if it is ever needed. */
  deferred?: string;
}

/** The content of an element that bypasses the parser. */
export interface Bulk {
  lines: LineRecord[];
  deferred: Buffer[];
}

/** A well-formed part of the document. Each element's attribute `_` is its index in `bulks`. */
export interface Piece {
  xml: string;
  bulks: Bulk[];
}

interface OpenElement {
  name: string;
  /** The opening tag's attributes, as text; null for an element that is dropped. */
  rest: string | null;
  /** The element is never cut in two. */
  isUnit: boolean;
  /** The element's own bulk or, if it is dropped, that of the nearest ancestor that is kept. */
  bulk: Bulk;
}

/** Small pieces are freed by the garbage collector's young generation, which is cheap. */
const PIECE_BYTES = 256 * 1024;
/** Longer than `<![CDATA[` and than any root's name. */
const LONGEST_OPENER = 32;

export class XmlCutter {
  private readonly open: OpenElement[] = [];
  private readonly units: ReadonlySet<string>;
  private readonly kept: ReadonlySet<string>;
  private piece: Piece = { xml: "", bulks: [] };
  private pieceBytes = 0;
  private openUnits = 0;

  constructor(
    private readonly shape: XmlShape,
    private readonly emit: (piece: Piece) => void,
  ) {
    this.units = new Set([...shape.units, ...(shape.texts ?? [])]);
    this.kept = new Set([shape.root, ...(shape.containers ?? []), ...this.units]);
  }

  /** Returns how many bytes it has dealt with. */
  feed(bytes: Buffer, isLast: boolean): number {
    let at = 0;
    for (;;) {
      const next = this.readMarkup(bytes, at, this.open.at(-1));
      if (next === UNFINISHED) break;
      this.pieceBytes += next - at;
      at = next;
      if (this.pieceBytes > PIECE_BYTES && this.openUnits === 0) this.cut();
    }
    if (this.pieceBytes > LIMITS.entryBytes) throw entryTooLarge();
    if (isLast && this.open.length > 0) throw cutOff(`\`<${this.open.at(-1)?.name}>\` is never closed`);
    return at;
  }

  /** Reads the text from the offset `text` on and the markup after it. Returns the offset at which the markup ends. */
  private readMarkup(bytes: Buffer, text: number, parent: OpenElement | undefined): number {
    let start = text;
    while (start < bytes.length && bytes[start] !== LESS) start++;
    const second = byteAt(bytes, start + 1);
    if (parent && second > QUESTION) return this.openElement(bytes, start, parent.bulk);
    if (parent && second === SLASH) return this.readClosingTag(bytes, text, start, parent);
    // Wait for enough bytes to tell which kind of markup this is.
    if (bytes.length - start < LONGEST_OPENER && !bytes.includes(GREATER, start)) return UNFINISHED;
    if (spells(bytes, start, "<!--")) return endOf(bytes, start + 4, "-->");
    // Log lines and the DOCTYPE stand outside the root element, and are skipped unread.
    if (!parent)
      return isTag(bytes, start + 1, this.shape.root) ? this.openElement(bytes, start, newBulk()) : start + 1;

    const isData = spells(bytes, start, "<![CDATA[");
    if (second !== BANG && second !== QUESTION) throw malformed("it has a stray `<`");
    const end = endOf(bytes, start, isData ? "]]>" : ">");
    if (end !== UNFINISHED) this.keepText(parent, bytes, text, isData ? end : start);
    return end;
  }

  private readClosingTag(bytes: Buffer, text: number, start: number, parent: OpenElement): number {
    const isOwn = isTag(bytes, start + 2, parent.name);
    const behindName = start + 2 + parent.name.length;
    const end = isOwn && bytes[behindName] === GREATER ? behindName + 1 : endOf(bytes, start, ">");
    if (end === UNFINISHED) return end;
    if (!isOwn) throw malformed(`\`<${parent.name}>\` is closed by another tag`);
    this.keepText(parent, bytes, text, start);
    this.closeElement(parent);
    return end;
  }

  private keepText({ name }: OpenElement, bytes: Buffer, start: number, end: number): void {
    if (this.shape.texts?.includes(name)) this.piece.xml += textOf(bytes, start, end);
  }

  private openElement(bytes: Buffer, start: number, around: Bulk): number {
    const lineTag = this.shape.lines.tags.find((tag) => isTag(bytes, start + 1, tag));
    if (lineTag) return this.readLine(bytes, start + 1 + lineTag.length, lineTag, around.lines);
    const name = nameAt(bytes, start + 1);
    if (name === null) return UNFINISHED;
    const attributes = start + 1 + name.length;
    const close = endOfTag(bytes, attributes);
    if (close === UNFINISHED) return close;
    if (name === this.shape.deferred) {
      const end = endOfElement(bytes, close, name);
      if (end > close + 1) around.deferred.push(Buffer.from(bytes.subarray(start, end)));
      return end;
    }

    const isEmpty = bytes[close - 1] === SLASH;
    const rest = this.kept.has(name) ? textOf(bytes, attributes, isEmpty ? close - 1 : close) : null;
    const element = { name, rest, isUnit: this.units.has(name), bulk: around };
    if (this.open.push(element) > LIMITS.nesting) throw tooDeep();
    if (rest !== null) this.write(element);
    if (element.isUnit) this.openUnits++;
    if (isEmpty) this.closeElement(element);
    return close + 1;
  }

  private readLine(bytes: Buffer, attributes: number, name: string, lines: LineRecord[]): number {
    const { fields } = this.shape.lines;
    const record: LineRecord = new Array(fields.length);
    const close = readAttributes(bytes, attributes, fields, record);
    const end = close === UNFINISHED ? close : endOfElement(bytes, close, name);
    if (end !== UNFINISHED) lines.push(record);
    return end;
  }

  private closeElement(element: OpenElement): void {
    this.open.pop();
    if (element.rest !== null) this.piece.xml += `</${element.name}>`;
    if (element.isUnit) this.openUnits--;
    if (this.open.length === 0) this.cut();
  }

  /** Ends the piece here and opens the same containers in the next. */
  private cut(): void {
    const { xml, bulks } = this.piece;
    this.pieceBytes = 0;
    if (bulks.length === 0) return;
    const containers = this.open.filter(({ rest }) => rest !== null);
    this.emit({ xml: containers.reduceRight((closed, { name }) => `${closed}</${name}>`, xml), bulks });
    this.piece = { xml: "", bulks: [] };
    for (const container of containers) this.write(container);
  }

  private write(element: OpenElement): void {
    element.bulk = newBulk();
    this.piece.xml += `<${element.name} _="${this.piece.bulks.push(element.bulk) - 1}"${element.rest}>`;
  }
}

function nameAt(bytes: Buffer, start: number): string | null {
  let end = start;
  while (end < bytes.length && !endsName(bytes[end] as number)) end++;
  return end === bytes.length ? null : bytes.toString("latin1", start, end);
}

const newBulk = (): Bulk => ({ lines: [], deferred: [] });

const endsName = (byte: number): boolean => byte <= SPACE || byte === GREATER || byte === SLASH;

function isTag(bytes: Buffer, at: number, name: string): boolean {
  return at + name.length < bytes.length && endsName(bytes[at + name.length] as number) && spells(bytes, at, name);
}

function endOf(bytes: Buffer, start: number, closer: string): number {
  const found = closer === ">" ? bytes.indexOf(GREATER, start) : bytes.indexOf(closer, start, "latin1");
  return found < 0 ? UNFINISHED : found + closer.length;
}

/** Where a tag's `>` is. One in quotes does not count: c8 leaves them unescaped in function names. */
function endOfTag(bytes: Buffer, start: number): number {
  for (let at = start, quote = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (quote !== 0) quote = byte === quote ? 0 : quote;
    else if (byte === GREATER) return at;
    else if (byte === QUOTE || byte === APOSTROPHE) quote = byte;
  }
  return UNFINISHED;
}

/** Where an element ends whose opening tag has its `>` at `close`. It holds no element of its own name. */
function endOfElement(bytes: Buffer, close: number, name: string): number {
  if (bytes[close - 1] === SLASH) return close + 1;
  for (let at = close; at < bytes.length; at++)
    if (bytes[at] === SLASH && bytes[at - 1] === LESS && isTag(bytes, at + 1, name)) return endOf(bytes, at, ">");
  return UNFINISHED;
}
