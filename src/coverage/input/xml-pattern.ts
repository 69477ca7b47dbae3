// Line records mostly differ in their numbers alone. Once one has been read, its likes are matched eight bytes at a time.
import { NINE, ZERO } from "./ascii.js";
import type { LineRecord } from "./xml-lines.js";

/** A number of up to this many digits is a small integer to the engine, which stores it without allocating. */
export const MAX_DIGITS = 9;
export const NO_MATCH = -1;
const WORD_BYTES = 8;

/** Where a number stands in a record, and which field it fills: -1 for none. */
export interface NumberSpan {
  start: number;
  end: number;
  field: number;
}

export class LinePattern {
  /** The text before each number, and that after the last. */
  private readonly texts: FixedText[];
  private readonly fields: number[];
  /** No match reads further than this. */
  private readonly reach: number;

  /** From the bytes between `start` and `end`, which were read as `record`. The pattern keeps that as scratch space. */
  constructor(
    bytes: Buffer,
    start: number,
    end: number,
    numbers: readonly NumberSpan[],
    private readonly record: LineRecord,
  ) {
    const starts = [start, ...numbers.map((number) => number.end)];
    this.texts = starts.map((from, index) => new FixedText(bytes.subarray(from, numbers[index]?.start ?? end)));
    this.fields = numbers.map(({ field }) => field);
    this.reach = end - start + numbers.length * MAX_DIGITS + WORD_BYTES;
  }

  /** If a like record starts at `start`, adds it to `records` and returns where it ends. */
  match(view: DataView, length: number, start: number, records: LineRecord[]): number {
    if (start + this.reach > length) return NO_MATCH;
    const { texts, fields, record } = this;
    let at = start;
    for (let index = 0; ; index++) {
      const text = texts[index] as FixedText;
      if (!text.isAt(view, at)) return NO_MATCH;
      at += text.length;
      if (index === fields.length) break;
      const first = at;
      let number = 0;
      for (let byte = view.getUint8(at); byte >= ZERO && byte <= NINE; byte = view.getUint8(++at)) {
        if (at - first === MAX_DIGITS) return NO_MATCH;
        number = (Math.imul(number, 10) + byte - ZERO) | 0;
      }
      if (at === first) return NO_MATCH;
      const field = fields[index] as number;
      if (field >= 0) record[field] = number;
    }
    records.push(record.slice());
    return at;
  }
}

class FixedText {
  readonly length: number;
  /** The first eight bytes, or as many as there are. */
  private readonly low: Masked;
  private readonly high: Masked;
  /** The rest, as doubles and from the end, where patterns differ. A NaN only fails to match. */
  private readonly words: number[] = [];

  constructor(bytes: Buffer) {
    this.length = bytes.length;
    this.low = maskedOf(bytes.subarray(0, 4));
    this.high = maskedOf(bytes.subarray(4, WORD_BYTES));
    for (let at = bytes.length - WORD_BYTES; at > 0; at -= WORD_BYTES) this.words.push(bytes.readDoubleLE(at));
  }

  isAt(view: DataView, start: number): boolean {
    const { low, high, words } = this;
    for (let index = 0, at = start + this.length - WORD_BYTES; index < words.length; index++, at -= WORD_BYTES)
      if (view.getFloat64(at, true) !== words[index]) return false;
    if ((view.getInt32(start, true) & low.mask) !== low.bits) return false;
    return (view.getInt32(start + 4, true) & high.mask) === high.bits;
  }
}

/** Up to four bytes as an integer, and which of its bits they fill. */
interface Masked {
  bits: number;
  mask: number;
}

function maskedOf(bytes: Buffer): Masked {
  return { bits: Buffer.concat([bytes], 4).readInt32LE(), mask: (2 ** (8 * bytes.length) - 1) | 0 };
}
