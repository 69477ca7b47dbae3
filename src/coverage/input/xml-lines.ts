// The fast path for XML line records, which are nearly all of a report: their attributes come straight from the bytes.
import { malformed } from "../model/faults.js";
import { APOSTROPHE, EQUALS, GREATER, MAX_DIGITS, NINE, QUOTE, SLASH, SPACE, ZERO } from "./ascii.js";
import { spells, textOf, UNFINISHED } from "./scan.js";
import { LinePatterns, type NumberSpan } from "./xml-pattern.js";
import type { LineList, LineRecord } from "./xml-records.js";

const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

export class LineReader {
  private readonly hashes: Int32Array;
  private readonly blank: LineRecord;
  /** Most texts repeat from record to record, as `type="stmt"` does, and making a string costs more than comparing. */
  private readonly lastTexts: string[];
  private readonly patterns = new LinePatterns();

  constructor(fields: readonly string[]) {
    this.hashes = Int32Array.from(fields, (field) => Buffer.from(field).reduce(hashStep, 0));
    this.blank = fields.map(() => undefined);
    this.lastTexts = fields.map(() => "");
  }

  /** Adds to `records` those from `start` on that are like earlier ones, and returns where they end. */
  readLikes(view: DataView, start: number, records: LineList): number {
    return this.patterns.matchRun(view, start, records);
  }

  /**
   * Adds to `records` the record whose attributes begin at `attributes`, and returns where the `>` of its opening tag is.
   * @param start Where the blanks before it begin.
   */
  readOne(bytes: Buffer, start: number, attributes: number, records: LineList): number {
    const numbers = this.patterns.wants(bytes, start) ? [] : undefined;
    const close = this.read(bytes, attributes, records, numbers);
    if (numbers && close !== UNFINISHED && bytes[close - 1] === SLASH)
      this.patterns.learn(bytes, start, close + 1, numbers, records.at(-1) as LineRecord);
    return close;
  }

  private read(bytes: Buffer, start: number, records: LineList, numbers?: NumberSpan[]): number {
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
