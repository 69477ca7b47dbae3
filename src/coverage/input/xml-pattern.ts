// Line records mostly differ in their numbers alone. Once one has been read, its likes are matched eight bytes at a time.
import { MAX_DIGITS, NINE, WORD_BYTES, ZERO } from "./ascii.js";
import type { Form, LineList, LineRecord } from "./xml-records.js";

/** A record that fits no pattern is compared with many of them first. */
const MAX_PATTERNS = 32;
const LONGEST_PATTERN = 256;
const MAX_BLOCK_CELLS = 16 * 1024;

/** Where a number stands in a record, and which field it fills: -1 for none. */
export interface NumberSpan {
  start: number;
  end: number;
  field: number;
}

/** The records that have been learnt, as a tree in which those that begin alike share their first steps. */
export class LinePatterns {
  private readonly root = new Step(Buffer.alloc(0));
  private readonly forms: Form[] = [];
  /** No match reads further than this. */
  private reach = 0;
  /** The block that matches are packed into. */
  private cells = new Int32Array(0);
  private used = 0;

  /** Whether a record at `start` is worth learning. Near the end of the bytes even a known one fails to match. */
  wants(bytes: Buffer, start: number): boolean {
    return this.forms.length < MAX_PATTERNS && start + this.reach <= bytes.length;
  }

  /** From the bytes between `start` and `end`, which were read as `record`. */
  learn(bytes: Buffer, start: number, end: number, numbers: readonly NumberSpan[], record: LineRecord): void {
    if (end - start > LONGEST_PATTERN) return;
    let [step, from] = [this.root, start];
    for (const number of numbers) {
      step = step.followedBy(bytes.subarray(from, number.start));
      step.keepsNumber = number.field >= 0;
      from = number.end;
    }
    const fields = numbers.map(({ field }) => field).filter((field) => field >= 0);
    step.followedBy(bytes.subarray(from, end)).form = this.forms.push({ record: [...record], fields }) - 1;
    this.reach = Math.max(this.reach, end - start + numbers.length * MAX_DIGITS);
  }

  /** Adds to `list` the records from `start` on that are like a learnt one, and returns where they end. */
  matchRun(view: DataView, start: number, list: LineList): number {
    if (this.root.next === null) return start;
    if (this.used + LONGEST_PATTERN > this.cells.length) {
      this.cells = new Int32Array(Math.min(2 * (this.cells.length + LONGEST_PATTERN), MAX_BLOCK_CELLS));
      this.used = 0;
    }
    const { forms, cells, used } = this;
    const end = this.pack(view, start);
    if (end > start) list.push({ forms, cells, start: used, end: this.used });
    return end;
  }

  private pack(view: DataView, start: number): number {
    const { cells, root } = this;
    const lastStart = view.byteLength - this.reach;
    const lastCell = cells.length - LONGEST_PATTERN;
    let end = start;
    let at = start;
    let cell = this.used + 1;
    for (let step = root.next; step !== null && end <= lastStart; ) {
      if (!step.isAt(view, at)) {
        step = step.other;
        continue;
      }
      at += step.length;
      if (step.form >= 0) {
        cells[this.used] = step.form;
        this.used = cell++;
        end = at;
        step = this.used > lastCell ? null : root.next;
        continue;
      }
      const first = at;
      let number = 0;
      for (let byte = view.getUint8(at); byte >= ZERO && byte <= NINE; byte = view.getUint8(++at)) {
        if (at - first === MAX_DIGITS) return end;
        number = (Math.imul(number, 10) + byte - ZERO) | 0;
      }
      if (at === first) return end;
      if (step.keepsNumber) cells[cell++] = number;
      step = step.next;
    }
    return end;
  }
}

/** A fixed text, followed by a number or by the end of the record. */
class Step {
  readonly length: number;
  /** What may follow the number. */
  next: Step | null = null;
  /** What may stand in this one's place. */
  other: Step | null = null;
  keepsNumber = false;
  /** Where a record ends, the index of its form. */
  form = -1;
  private readonly text: Buffer;
  /** The text as doubles, from its end, where patterns differ. A NaN only fails to match. */
  private readonly last: number;
  private readonly words: number[] = [];

  constructor(text: Buffer) {
    this.text = Buffer.from(text);
    this.length = text.length;
    this.last = text.length < WORD_BYTES ? Number.NaN : text.readDoubleLE(text.length - WORD_BYTES);
    for (let at = 0; at + WORD_BYTES < text.length; at += WORD_BYTES) this.words.push(text.readDoubleLE(at));
  }

  followedBy(text: Buffer): Step {
    this.next ??= new Step(text);
    let step = this.next;
    while (!step.text.equals(text)) {
      step.other ??= new Step(text);
      step = step.other;
    }
    return step;
  }

  isAt(view: DataView, start: number): boolean {
    const { length, words } = this;
    if (length < WORD_BYTES) return this.isShortAt(view, start);
    if (view.getFloat64(start + length - WORD_BYTES, true) !== this.last) return false;
    for (let index = 0; index < words.length; index++)
      if (view.getFloat64(start + index * WORD_BYTES, true) !== words[index]) return false;
    return true;
  }

  private isShortAt(view: DataView, start: number): boolean {
    const { text } = this;
    for (let index = 0; index < text.length; index++) if (view.getUint8(start + index) !== text[index]) return false;
    return true;
  }
}
