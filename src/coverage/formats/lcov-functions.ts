// LCOV's function records. They are a third of a report and few files are asked for them, so they wait as bytes.
import { LF } from "../input/ascii.js";
import { textOf } from "../input/scan.js";
import { BlockList } from "../model/block-list.js";
import type { FunctionCoverage } from "../model/coverage.js";

export class FunctionRecords {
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
