// What a report says of each file, packed into typed arrays. Only whether something ran is kept, never how often.
import { plural } from "../../util/text.js";
import type { FileCoverage, FunctionCoverage, Span } from "./coverage.js";
import { LIMITS, tooLarge } from "./faults.js";

/** What a format knows of a file besides its lines and branches. */
export interface FileFacts {
  /** As the report wrote it. */
  path: string;
  /** Folders that `path` may be relative to. */
  roots?: readonly string[];
  /** The build module that the file belongs to. */
  module?: string;
  /** The test that this entry is for. */
  test?: string;
  functions?: () => FunctionCoverage[];
  /** The blocks and branch arms that never ran. */
  missedSpans?: Span[];
  /** The file's totals, if the report has no line data. */
  summary?: FileCoverage["totals"];
}

/** One entry for a file. Both lists may be out of order and hold repeats; the lowest bit of a key says "ran". */
export interface FileRecord extends FileFacts {
  format: string;
  /** `line * 2 + ran` */
  lines: Int32Array;
  /** `line * BRANCH_SPAN + id * 2 + taken` */
  branches: Float64Array;
}

/** Stands for a measure that a summary lacks. */
export const NO_COUNT = { covered: 0, total: 0 };
export const BRANCH_SPAN = 2 ** 29;
const ID_MASK = BRANCH_SPAN / 2 - 1;
/** .NET compilers put this line number on code that has no source. */
const HIDDEN_LINE = 0xfeefee;

/** Folds one more number into a branch's id. */
export function mixId(id: number, part: number): number {
  const mixed = Math.imul(id ^ part, 0x9e3779b1) + 1;
  return mixed ^ (mixed >>> 15);
}

/** Collects one report: a format adds a file's lines and branches, then names the file with `endFile`. */
export class Recorder {
  readonly records: FileRecord[] = [];
  /**
   * Set if the report says which tests ran each line: `whole` once a line has several tests, `first-only` if the tool
   * seems to record only a line's first test, and otherwise `unshared`.
   */
  contexts?: "whole" | "unshared" | "first-only";
  /** Set if the report is an index of parts: their paths relative to its folder, and the root of the source paths in them. */
  index?: { parts: string[]; root: string | undefined };
  private readonly lines = new BlockList(Int32Array, LIMITS.recordsPerFile);
  private readonly branches = new BlockList(Float64Array, LIMITS.recordsPerFile);
  private total = 0;

  constructor(private readonly format: string) {}

  line(line: number, ran: boolean): void {
    if (!isLine(line)) return;
    const { lines } = this;
    if (lines.end === lines.block.length) lines.makeRoom();
    lines.block[lines.end++] = (line << 1) | (ran ? 1 : 0);
  }

  /** `id` tells the branch from others on its line, so that two runs can each take one. */
  branch(line: number, id: number, taken: boolean): void {
    if (!isLine(line)) return;
    const { branches } = this;
    if (branches.end === branches.block.length) branches.makeRoom();
    branches.block[branches.end++] = (line | 0) * BRANCH_SPAN + (id & ID_MASK) * 2 + (taken ? 1 : 0);
  }

  /** For formats that only count a line's branches. Merging then keeps the best count, which never overstates. */
  branchCounts(line: number, taken: number, total: number): void {
    if (!isLine(line)) return;
    for (let id = 0; id < total; id++) this.branch(line, id, id < taken);
  }

  endFile(facts: FileFacts): void {
    const lines = this.lines.take();
    const branches = this.branches.take();
    this.total += lines.length + branches.length;
    if (this.total > LIMITS.records) throw tooLarge(`it has over ${plural(LIMITS.records, "record")}`);
    if (this.records.length === LIMITS.files) throw tooLarge(`it lists over ${plural(LIMITS.files, "file")}`);
    this.records.push({ format: this.format, lines, branches, ...facts });
  }
}

/** Some producers write line 0 for an empty file or a function's exit. */
function isLine(line: number): boolean {
  if (line <= LIMITS.lineNumber) return line >= 1;
  if (line === HIDDEN_LINE || Number.isNaN(line)) return false;
  throw tooLarge(`it names line ${line}, and a file may have ${plural(LIMITS.lineNumber, "line")}`);
}

const FIRST_BLOCK_ITEMS = 256;
const BLOCK_ITEMS = 256 * 1024;

/**
 * A growing list of numbers in typed arrays. Callers write at `end` directly, so that each hot loop sees only one array
 * type and stays fast.
 */
export class BlockList<Items extends Uint8Array | Int32Array | Float64Array> {
  block: Items;
  /** The items of the current file lie between these. */
  private start = 0;
  end = 0;

  /** @param max How many items one file may have. */
  constructor(
    private readonly Kind: new (length: number) => Items,
    private readonly max = Number.POSITIVE_INFINITY,
  ) {
    this.block = new Kind(FIRST_BLOCK_ITEMS);
  }

  /** Moves the current file's items to a new block that has room for `needed` more. */
  makeRoom(needed = 1): void {
    const items = this.take();
    if (items.length + needed > this.max) throw tooLarge(`it has over ${plural(this.max, "record")} for one file`);
    const usual = Math.min(this.block.length * 2, BLOCK_ITEMS);
    this.block = new this.Kind(Math.min(Math.max(usual, items.length * 2 + needed), this.max));
    this.block.set(items);
    this.start = 0;
    this.end = items.length;
  }

  /** Ends the current file. */
  take(): Items {
    const items = this.block.subarray(this.start, this.end) as Items;
    this.start = this.end;
    return items;
  }
}
