import { COMMA, CR, DOT, LF, NINE, SPACE, ZERO } from "../input/ascii.js";
import { byteAt, scanLines, spells, textOf } from "../input/scan.js";
import type { FunctionCoverage } from "../model/coverage.js";
import { cutOff, malformed } from "../model/faults.js";
import { BlockList, mixId, NO_COUNT, type Recorder } from "../model/records.js";
import type { Reader } from "./format.js";

const END = "end_of_record";
/** A summary-only export states totals that do not agree with any count of lines, so none are taken from it. */
const NO_DETAIL = { lines: NO_COUNT, branches: NO_COUNT, functions: NO_COUNT };

export const read: Reader = async (chunks, recorder) => {
  const parser = new LcovParser(recorder);
  await scanLines(chunks, (bytes) => parser.read(bytes));
  parser.expectNoOpenFile();
};

class LcovParser {
  private path: string | null = null;
  private readonly functions = new FunctionRecords();
  /** The test's name, which applies to all records up to the next `TN`. */
  private test: string | undefined;
  private hasLines = false;
  private claimsLines = false;
  /** The value of the digits that `readNumber` last passed. */
  private number = 0;

  constructor(private readonly recorder: Recorder) {}

  read(bytes: Buffer): void {
    for (let at = 0; at < bytes.length; ) {
      const first = bytes[at] as number;
      // Blanks, and the byte order marks that joining files leaves behind.
      if (first <= SPACE || first >= 0x80) at++;
      else if (this.path === null) at = this.readOutsideFile(bytes, at);
      else if (spells(bytes, at, "DA:")) at = this.readLine(bytes, at + 3);
      else if (spells(bytes, at, "BRDA:")) at = this.readBranch(bytes, at + 5);
      else if (spells(bytes, at, "FN")) at = this.keepFunctions(bytes, at);
      else at = this.readOther(bytes, at, this.path);
    }
  }

  expectNoOpenFile(): void {
    if (this.path !== null) throw cutOff(`the record of \`${this.path}\` has no \`${END}\``);
  }

  private readOutsideFile(bytes: Buffer, at: number): number {
    const end = endOfLine(bytes, at);
    if (spells(bytes, at, "SF:")) this.path = textOf(bytes, at + 3, end).trim();
    else if (spells(bytes, at, "TN:")) this.test = textOf(bytes, at + 3, end).trim() || undefined;
    else if (end === bytes.length && /^(TN?|SF?)$/.test(textOf(bytes, at, end))) throw cutOff("a record is incomplete");
    return end;
  }

  /** `DA:line,hits[,checksum]` */
  private readLine(bytes: Buffer, start: number): number {
    this.hasLines = true;
    const comma = this.readNumber(bytes, start);
    if (comma >= 0) this.recorder.line(this.number, isPositive(bytes, comma + 1));
    return endOfLine(bytes, comma >= 0 ? comma : start);
  }

  /** `BRDA:line,block,branch,taken`, where `branch` is free text that may hold commas. */
  private readBranch(bytes: Buffer, start: number): number {
    const comma = this.readNumber(bytes, start);
    if (comma < 0) return endOfLine(bytes, start);
    let end = comma + 1;
    let lastComma = comma;
    let id = 0;
    for (let mixed = 0; end < bytes.length; end++) {
      const byte = bytes[end] as number;
      if (byte === LF || byte === CR) break;
      if (byte === COMMA) {
        lastComma = end;
        id = mixed;
      }
      mixed = mixId(mixed, byte);
    }
    this.recorder.branch(this.number, id, isPositive(bytes, lastComma + 1));
    return end;
  }

  /** Reads a record's line number and returns where the comma behind it is, or -1 for a record to pass over. */
  private readNumber(bytes: Buffer, start: number): number {
    let at = start;
    let number = 0;
    for (let byte = byteAt(bytes, at); byte !== COMMA; byte = byteAt(bytes, ++at)) {
      if (byte >= ZERO && byte <= NINE) number = number * 10 + byte - ZERO;
      else if (byte !== SPACE) return this.passOver(bytes, start);
    }
    this.number = number;
    return at;
  }

  /** Source maps can leave a record without a real line. One that ends with the input is reported as cut off. */
  private passOver(bytes: Buffer, start: number): -1 {
    const end = endOfLine(bytes, start);
    if (end === bytes.length || /^(-\d+|undefined|null|NaN),/.test(textOf(bytes, start, end))) return -1;
    throw malformed(`a record of \`${this.path}\` has no line number and count`);
  }

  /** Sets aside a run of records that start with `FN`. */
  private keepFunctions(bytes: Buffer, start: number): number {
    let end = endOfLine(bytes, start);
    while (spells(bytes, end + 1, "FN")) end = endOfLine(bytes, end + 1);
    this.functions.add(bytes, start, end);
    return end;
  }

  private readOther(bytes: Buffer, at: number, path: string): number {
    if (spells(bytes, at, END)) {
      this.endFile(path);
      // Joined files may lack a line break here.
      return at + END.length;
    }
    if (spells(bytes, at, "SF:")) this.expectNoOpenFile();
    if (spells(bytes, at, "LF:")) this.claimsLines = isPositive(bytes, at + 3);
    return endOfLine(bytes, at);
  }

  private endFile(path: string): void {
    const functions = this.functions.take();
    const lacksDetail = this.claimsLines && !this.hasLines;
    this.recorder.endFile(lacksDetail ? { path, summary: NO_DETAIL } : { path, functions, test: this.test });
    this.path = null;
    this.hasLines = false;
    this.claimsLines = false;
  }
}

function endOfLine(bytes: Buffer, start: number): number {
  let at = start;
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

/** Counts come as `-`, `-3`, `1.0e+19` or twenty digits. One is positive if a digit from 1 to 9 comes first. */
function isPositive(bytes: Buffer, start: number): boolean {
  let at = start;
  let byte = byteAt(bytes, at);
  while (byte === ZERO || byte === DOT || byte === SPACE) byte = byteAt(bytes, ++at);
  return byte > ZERO && byte <= NINE;
}

/** Function records are a third of a report and rarely needed, so they are kept as bytes and parsed on demand. */
class FunctionRecords {
  private readonly kept = new BlockList(Uint8Array);

  /** Adds whole lines to the current file. */
  add(bytes: Buffer, start: number, end: number): void {
    const { kept } = this;
    const needed = end - start + 1;
    if (kept.end + needed > kept.block.length) kept.makeRoom(needed);
    kept.end += bytes.copy(kept.block, kept.end, start, end);
    kept.block[kept.end++] = LF;
  }

  /** Ends the current file, and returns what reads its functions. */
  take(): () => FunctionCoverage[] {
    const records = this.kept.take();
    return () => functionsIn(textOf(Buffer.from(records)));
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
