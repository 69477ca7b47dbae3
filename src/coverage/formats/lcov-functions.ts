// LCOV's function records. They are a third of a report and few files are asked for them, so they wait as bytes.
import { LF } from "../input/ascii.js";
import { textOf } from "../input/scan.js";
import type { FunctionCoverage } from "../model.js";

const FIRST_BLOCK_BYTES = 1024;
const BLOCK_BYTES = 1024 * 1024;

/** Holds many files' records in one block outside the heap, where the collector need not move them. */
export class FunctionRecords {
  private block = Buffer.allocUnsafe(FIRST_BLOCK_BYTES);
  /** The records of the current file lie between these. */
  private start = 0;
  private end = 0;

  /** Adds whole lines to the current file. */
  add(bytes: Buffer, start: number, end: number): void {
    const needed = end - start + 1;
    if (this.end + needed > this.block.length) this.makeRoom(needed);
    this.end += bytes.copy(this.block, this.end, start, end);
    this.block[this.end++] = LF;
  }

  /** Ends the current file, and returns what reads its functions. */
  take(): () => FunctionCoverage[] {
    const { block, start, end } = this;
    this.start = end;
    return () => functionsIn(textOf(block, start, end));
  }

  private makeRoom(needed: number): void {
    const usual = Math.min(this.block.length * 2, BLOCK_BYTES);
    const block = Buffer.allocUnsafe(Math.max(usual, (this.end - this.start + needed) * 2));
    this.end = this.block.copy(block, 0, this.start, this.end);
    this.start = 0;
    this.block = block;
  }
}

/** `FN:line[,end],name` with `FNDA:hits,name`, or since lcov 2.2 `FNL:index,line[,end]` with `FNA:index,hits,name`. */
function functionsIn(text: string): FunctionCoverage[] {
  const records = (pattern: RegExp): RegExpExecArray[] => [...text.matchAll(pattern)];
  const hits = records(/^FNDA:([^,\n]*),(.*)/gm);
  const ranByName = new Set(hits.filter(([, count]) => Number(count) > 0).map(([, , name]) => name?.trim()));
  const named = records(/^FN:(\d+),(?:\d+,)?(.*)/gm).map(([, line, name = ""]) => ({
    name: name.trim(),
    line: Number(line) || null,
    ran: ranByName.has(name.trim()),
  }));
  const lineByIndex = new Map(records(/^FNL:(\d+),(\d+)/gm).map(([, index, line]) => [index, Number(line)]));
  const indexed = records(/^FNA:(\d+),([^,\n]*),(.*)/gm).map(([, index, count, name = ""]) => ({
    name: name.trim(),
    line: lineByIndex.get(index) || null,
    ran: Number(count) > 0,
  }));
  return [...named, ...indexed];
}
