// XML line records, which are nearly all of a report: their attributes are read straight from the bytes.
import { malformed } from "../model/faults.js";
import { APOSTROPHE, EQUALS, GREATER, NINE, QUOTE, SLASH, SPACE, ZERO } from "./ascii.js";
import { spells, textOf, UNFINISHED } from "./scan.js";

/** The wanted attributes of one record, in the order asked for. One that is all digits comes as a number. */
export type LineRecord = (number | string | undefined)[];

const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

/** Fills `record` from the attributes that begin at `start`, and returns where the tag's `>` is. */
export function readAttributes(bytes: Buffer, start: number, fields: readonly string[], record: LineRecord): number {
  const { length } = bytes;
  for (let at = start; at < length; at++) {
    const first = bytes[at] as number;
    if (first === GREATER) return at;
    if (first <= SPACE || first === SLASH) continue;

    const name = at;
    while (at < length && !endsName(bytes[at] as number)) at++;
    const field = indexOfName(fields, bytes, name, at);
    while (at < length && endsName(bytes[at] as number)) at++;
    if (at === length) break;
    const quote = bytes[at];
    if (quote !== QUOTE && quote !== APOSTROPHE) throw malformed("a line record has an attribute without quotes");
    const value = ++at;
    while (at < length && bytes[at] !== quote) at++;
    if (field >= 0) record[field] = attributeValue(bytes, value, at);
  }
  return UNFINISHED;
}

const endsName = (byte: number): boolean => byte === EQUALS || byte <= SPACE;

function indexOfName(names: readonly string[], bytes: Buffer, start: number, end: number): number {
  for (let index = 0; index < names.length; index++) {
    const name = names[index] as string;
    if (name.length === end - start && spells(bytes, start, name)) return index;
  }
  return -1;
}

function attributeValue(bytes: Buffer, start: number, end: number): number | string {
  let number = 0;
  for (let at = start; at < end; at++) {
    const byte = bytes[at] as number;
    if (byte < ZERO || byte > NINE) return decodeEntities(textOf(bytes, start, end).trim());
    number = number * 10 + byte - ZERO;
  }
  return end > start && Number.isSafeInteger(number) ? number : textOf(bytes, start, end);
}

/** A field as a number, 0 if it is absent. Istanbul can print JavaScript's own words for a value that it lacks. */
export function numberIn(field: LineRecord[number]): number {
  if (typeof field === "number") return field;
  if (field === undefined || /^(NaN|undefined|null)$/.test(field)) return 0;
  if (Number.isNaN(Number(field))) throw malformed("a line record has text in place of a number");
  return Number(field);
}

/** XML's own entities and no others. A bare `&`, which Istanbul leaves in paths, stays as it is. */
export function decodeEntities(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:(lt|gt|amp|quot|apos)|#(\d{1,7}|x[\da-fA-F]{1,6}));/g, (entity, name, code) => {
    const point = Number(`0${code}`);
    return ENTITIES[name] ?? (point <= 0x10ffff ? String.fromCodePoint(point) : entity);
  });
}
