// The fast path for XML line records, which are nearly all of a report: their attributes come straight from the bytes.
import { malformed } from "../faults.js";
import { NINE, QUOTE, SPACE, spells, textOf, ZERO } from "./scan.js";

/** The wanted attributes of one record, in the order asked for. One that is all digits comes as a number. */
export type LineRecord = (number | string | undefined)[];

export const UNFINISHED = -1;
export const APOSTROPHE = 0x27;
export const SLASH = 0x2f;
export const GREATER = 0x3e;
const EQUALS = 0x3d;
/** More digits than this may not be exact as a number. */
const MAX_DIGITS = 15;
const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

export class LineReader {
  /** Most texts repeat from record to record, as `type="stmt"` does, and making a string costs more than comparing. */
  private readonly lastTexts: string[];

  constructor(private readonly fields: readonly string[]) {
    this.lastTexts = fields.map(() => "");
  }

  /** Reads the attributes from `start` on, adds the record to `records`, and returns where the tag's `>` is. */
  read(bytes: Buffer, start: number, records: LineRecord[]): number {
    const { fields } = this;
    const { length } = bytes;
    const record: LineRecord = new Array(fields.length);
    for (let at = start; at < length; at++) {
      let byte = bytes[at] as number;
      if (byte === GREATER) {
        records.push(record);
        return at;
      }
      if (byte <= SPACE || byte === SLASH) continue;

      const name = at;
      while (byte !== EQUALS && byte > SPACE && ++at < length) byte = bytes[at] as number;
      let field = fields.length - 1;
      while (field >= 0 && !(fields[field]?.length === at - name && spells(bytes, name, fields[field] as string)))
        field--;
      while ((byte === EQUALS || byte <= SPACE) && ++at < length) byte = bytes[at] as number;
      if (at >= length) break;
      if (byte !== QUOTE && byte !== APOSTROPHE) throw malformed("a line record has an attribute without quotes");

      const quote = byte;
      const value = ++at;
      let number = 0;
      let isNumber = true;
      for (; at < length && bytes[at] !== quote; at++) {
        byte = bytes[at] as number;
        if (byte >= ZERO && byte <= NINE) number = number * 10 + byte - ZERO;
        else isNumber = false;
      }
      if (field < 0 || at >= length) continue;
      record[field] = isNumber && at > value && at - value <= MAX_DIGITS ? number : this.text(bytes, value, at, field);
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

/** XML's own entities and no others. A bare `&`, which Istanbul leaves in paths, stays as it is. */
export function decodeEntities(text: string): string {
  return text.replace(/&(?:(lt|gt|amp|quot|apos)|#(\d{1,7}|x[\da-fA-F]{1,6}));/g, (entity, name, code) => {
    const point = Number(`0${code}`);
    return ENTITIES[name] ?? (point <= 0x10ffff ? String.fromCodePoint(point) : entity);
  });
}
