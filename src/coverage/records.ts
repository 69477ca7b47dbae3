// What a report says of each file, packed into typed arrays. Only whether something ran is kept, never how often.
import { plural } from "../text/words.js";
import { LIMITS, tooLarge } from "./faults.js";
import type { FileCoverage, FunctionCoverage } from "./model.js";

/** What a format knows of a file besides its lines and branches. */
export interface FileFacts {
  /** As the report wrote it. */
  path: string;
  /** Folders that `path` may be relative to. */
  roots?: readonly string[];
  /** The build module that the file belongs to. */
  module?: string;
  functions?: () => FunctionCoverage[];
  /** Stands in for lines where the report has none. */
  summary?: FileCoverage["totals"];
}

/** One mention of a file. Both lists may be out of order and hold repeats; the lowest bit of a key says "ran". */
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
const BLOCK_KEYS = 256 * 1024;

/** Folds one more number into a branch's id. */
export function mixId(id: number, part: number): number {
  const mixed = Math.imul(id ^ part, 0x9e3779b1) + 1;
  return mixed ^ (mixed >>> 15);
}

/** Collects one report: a format adds a file's lines and branches, then names the file with `endFile`. */
export class Recorder {
  readonly records: FileRecord[] = [];
  private lines = new Int32Array(256);
  private branches = new Float64Array(256);
  private readonly lineStore = new Store(Int32Array);
  private readonly branchStore = new Store(Float64Array);
  private lineCount = 0;
  private branchCount = 0;
  private total = 0;

  constructor(private readonly format: string) {}

  line(line: number, ran: boolean): void {
    if (!isLine(line)) return;
    if (this.lineCount === this.lines.length) this.lines = grown(this.lines, Int32Array);
    this.lines[this.lineCount++] = (line << 1) | (ran ? 1 : 0);
  }

  /** `id` tells the branch from others on its line, so that two runs can each take one. */
  branch(line: number, id: number, taken: boolean): void {
    if (!isLine(line)) return;
    if (this.branchCount === this.branches.length) this.branches = grown(this.branches, Float64Array);
    this.branches[this.branchCount++] = (line | 0) * BRANCH_SPAN + (id & ID_MASK) * 2 + (taken ? 1 : 0);
  }

  /** For formats that only count a line's branches. Merging then keeps the best count, which never overstates. */
  branchCounts(line: number, taken: number, total: number): void {
    if (!isLine(line)) return;
    for (let id = 0; id < total; id++) this.branch(line, id, id < taken);
  }

  endFile(facts: FileFacts): void {
    this.total += this.lineCount + this.branchCount;
    if (this.total > LIMITS.records) throw tooLarge(`it has over ${plural(LIMITS.records, "record")}`);
    if (this.records.length === LIMITS.files) throw tooLarge(`it lists over ${plural(LIMITS.files, "file")}`);
    const lines = this.lineStore.keep(this.lines.subarray(0, this.lineCount));
    const branches = this.branchStore.keep(this.branches.subarray(0, this.branchCount));
    this.records.push({ format: this.format, lines, branches, ...facts });
    this.lineCount = 0;
    this.branchCount = 0;
  }
}

/** Keeps many files' keys in one block of memory, since a block each is slow to allocate. */
class Store<Keys extends Int32Array | Float64Array> {
  private block: Keys;
  private used = 0;

  constructor(private readonly Kind: new (length: number) => Keys) {
    this.block = new Kind(0);
  }

  keep(keys: Keys): Keys {
    if (this.used + keys.length > this.block.length) {
      this.block = new this.Kind(Math.max(keys.length, Math.min(this.block.length * 2, BLOCK_KEYS)));
      this.used = 0;
    }
    this.block.set(keys, this.used);
    this.used += keys.length;
    return this.block.subarray(this.used - keys.length, this.used) as Keys;
  }
}

/** Some producers write line 0 for an empty file or a function's exit. */
function isLine(line: number): boolean {
  if (line <= LIMITS.lineNumber) return line >= 1;
  if (line === HIDDEN_LINE || Number.isNaN(line)) return false;
  throw tooLarge(`it names line ${line}, and a file may have ${plural(LIMITS.lineNumber, "line")}`);
}

function grown<Keys extends Int32Array | Float64Array>(keys: Keys, Kind: new (length: number) => Keys): Keys {
  const most = LIMITS.recordsPerFile;
  if (keys.length >= most) throw tooLarge(`it has over ${plural(most, "record")} for one file`);
  const larger = new Kind(Math.min(keys.length * 4, most));
  larger.set(keys);
  return larger;
}
