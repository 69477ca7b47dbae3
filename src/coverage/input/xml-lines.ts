// The fast path for XML line records, which are nearly all of a report: their attributes come straight from the bytes.

import { malformed } from "../faults.js";
import { APOSTROPHE, EQUALS, GREATER, LESS, NINE, QUOTE, SLASH, SPACE, ZERO } from "./ascii.js";
import { byteAt, spells, textOf, UNFINISHED } from "./scan.js";
import { LinePattern, MAX_DIGITS, NO_MATCH, type NumberSpan } from "./xml-pattern.js";

/** The wanted attributes of one record, in the order asked for. One that is a few digits comes as a number. */
export type LineRecord = (number | string | undefined)[];

const MOST_PATTERNS = 12;
const PATTERN_SLACK = 128;
const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

export class LineReader {
  private readonly hashes: Int32Array;
  private readonly blank: LineRecord;
  /** Most texts repeat from record to record, as `type="stmt"` does, and making a string costs more than comparing. */
  private readonly lastTexts: string[];
  private readonly patterns: LinePattern[] = [];

  constructor(fields: readonly string[]) {
    this.hashes = Int32Array.from(fields, (field) => Buffer.from(field).reduce(hashStep, 0));
    this.blank = fields.map(() => undefined);
    this.lastTexts = fields.map(() => "");
  }

  /**
   * Adds to `records` the record whose attributes begin at `start`, and those named `tag` that directly follow it.
   * Returns where the `>` of the last one's opening tag is.
   */
  readRun(bytes: Buffer, start: number, tag: string, records: LineRecord[]): number {
    let close = this.read(bytes, start, records);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    while (close !== UNFINISHED && bytes[close - 1] === SLASH) {
      close = this.matchRun(view, bytes.length, close + 1, records) - 1;
      let next = close + 1;
      while (next < bytes.length && (bytes[next] as number) <= SPACE) next++;
      const attributes = next + 1 + tag.length;
      if (byteAt(bytes, next) !== LESS || !spells(bytes, next + 1, tag) || byteAt(bytes, attributes) !== SPACE) break;
      const numbers = this.patterns.length < MOST_PATTERNS ? [] : undefined;
      const following = this.read(bytes, attributes, records, numbers);
      if (following === UNFINISHED) break;
      // One with content is the caller's to pass over, from its start.
      if (bytes[following - 1] !== SLASH) {
        records.pop();
        break;
      }
      // Near the end of a chunk even a known pattern fails to match.
      if (numbers && following < bytes.length - PATTERN_SLACK)
        this.patterns.push(new LinePattern(bytes, close + 1, following + 1, numbers, [...(records.at(-1) ?? [])]));
      close = following;
    }
    return close;
  }

  /** Takes the records that fit a known pattern, and returns where they end. */
  private matchRun(view: DataView, length: number, start: number, records: LineRecord[]): number {
    const { patterns } = this;
    let at = start;
    for (let index = 0; index < patterns.length; index++) {
      const end = (patterns[index] as LinePattern).match(view, length, at, records);
      if (end === NO_MATCH) continue;
      at = end;
      index = -1;
    }
    return at;
  }

  private read(bytes: Buffer, start: number, records: LineRecord[], numbers?: NumberSpan[]): number {
    const { hashes } = this;
    const length = bytes.length | 0;
    const record = this.blank.slice();
    for (let at = start | 0; at < length; at++) {
      let byte = bytes[at] as number;
      if (byte === GREATER) {
        records.push(record);
        return at;
      }
      if (byte <= SPACE || byte === SLASH) continue;

      let hash = 0;
      for (; byte !== EQUALS && byte > SPACE && ++at < length; byte = bytes[at] as number) hash = hashStep(hash, byte);
      while ((byte === EQUALS || byte <= SPACE) && ++at < length) byte = bytes[at] as number;
      if (at >= length) break;
      if (byte !== QUOTE && byte !== APOSTROPHE) throw malformed("a line record has an attribute without quotes");
      let field = hashes.length - 1;
      while (field >= 0 && hashes[field] !== hash) field--;

      const quote = byte;
      const value = at + 1;
      let number = 0;
      while (++at < length) {
        byte = bytes[at] as number;
        if (byte < ZERO || byte > NINE) break;
        number = (Math.imul(number, 10) + byte - ZERO) | 0;
      }
      const isNumber = byte === quote && at > value && at - value <= MAX_DIGITS;
      if (isNumber) numbers?.push({ start: value, end: at, field });
      while (at < length && bytes[at] !== quote) at++;
      if (field >= 0 && at < length) record[field] = isNumber ? number : this.text(bytes, value, at, field);
    }
    return UNFINISHED;
  }

  private text(bytes: Buffer, start: number, end: number, field: number): string {
    const last = this.lastTexts[field] as string;
    if (last.length === end - start && spells(bytes, start, last)) return last;
    const text = textOf(bytes, start, end).trim();
    if (text.includes("&")) return decodeEntities(text);
    this.lastTexts[field] = text;
    return text;
  }
}

/** A field as a number, 0 if it is absent. Istanbul can print JavaScript's own words for a value that it lacks. */
export function numberIn(field: LineRecord[number]): number {
  if (typeof field === "number") return field;
  if (field === undefined || /^(NaN|undefined|null)$/.test(field)) return 0;
  if (Number.isNaN(Number(field))) throw malformed("a line record has text in place of a number");
  return Number(field);
}

/** Attribute names are told apart by a 32-bit hash, so that each byte is looked at once. */
function hashStep(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, 0x01000193);
}

/** XML's own entities and no others. A bare `&`, which Istanbul leaves in paths, stays as it is. */
export function decodeEntities(text: string): string {
  return text.replace(/&(?:(lt|gt|amp|quot|apos)|#(\d{1,7}|x[\da-fA-F]{1,6}));/g, (entity, name, code) => {
    const point = Number(`0${code}`);
    return ENTITIES[name] ?? (point <= 0x10ffff ? String.fromCodePoint(point) : entity);
  });
}
