// Line records mostly differ in their numbers alone. Once one has been read, its likes are matched four bytes at a time.
import { NINE, ZERO } from "./ascii.js";
import type { LineRecord } from "./xml-lines.js";

/** A number of up to this many digits is a small integer to the engine, which stores it without allocating. */
export const MAX_DIGITS = 9;
export const NO_MATCH = -1;

/** Where a number stands in a record, and which field it fills: -1 for none. */
export interface NumberSpan {
  start: number;
  end: number;
  field: number;
}

export class LinePattern {
  /** In pairs: a count of one to four fixed bytes and those bytes, or 0 and the field of a number. */
  private readonly steps: Int32Array;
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
    const steps: number[] = [];
    const addFixed = (from: number, to: number): void => {
      for (let at = from; at < to; at += 4) {
        const count = Math.min(4, to - at);
        steps.push(count, bytes.readUIntBE(at, count));
      }
    };
    let from = start;
    for (const number of numbers) {
      addFixed(from, number.start);
      steps.push(0, number.field);
      from = number.end;
    }
    addFixed(from, end);
    this.steps = Int32Array.from(steps);
    this.reach = end - start + numbers.length * MAX_DIGITS + 4;
  }

  /** If a like record starts at `start`, adds it to `records` and returns where it ends. */
  match(view: DataView, length: number, start: number, records: LineRecord[]): number {
    if (start + this.reach > length) return NO_MATCH;
    const { steps, record } = this;
    let at = start;
    for (let step = 0; step < steps.length; step += 2) {
      const count = steps[step] as number;
      const operand = steps[step + 1] as number;
      if (count > 0) {
        if (((view.getInt32(at) >>> (32 - 8 * count)) | 0) !== operand) return NO_MATCH;
        at += count;
        continue;
      }
      const first = at;
      let number = 0;
      for (let byte = view.getUint8(at); byte >= ZERO && byte <= NINE; byte = view.getUint8(++at)) {
        if (at - first === MAX_DIGITS) return NO_MATCH;
        number = (Math.imul(number, 10) + byte - ZERO) | 0;
      }
      if (at === first) return NO_MATCH;
      if (operand >= 0) record[operand] = number;
    }
    records.push(record.slice());
    return at;
  }
}
