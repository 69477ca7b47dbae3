// Go's cover profiles: blocks of statements, each counting on every line that it spans.
import { eachLine } from "../input/scan.js";
import type { Span } from "../model/coverage.js";
import { cutOff, LIMITS, malformed, tooLarge } from "../model/faults.js";
import { mixId } from "../model/records.js";
import type { Reader } from "./format.js";

/** `:line.column,line.column statements count`, found from the right since a path may hold anything. */
const BLOCK = /:(\d+)\.(\d+),(\d+)\.(\d+) +(\d+) +(-?\d+)$/;
const BROKEN_BLOCK = /\.go:\d+\.\d/;

/** By file, then by a block's id: where it lies, and whether it ran. */
type Blocks = Map<string, Map<number, { span: Span; ran: boolean }>>;

export const read: Reader = async (chunks, recorder) => {
  // With `-coverpkg` every test binary repeats every block, so they are joined before they are spread over lines.
  const files: Blocks = new Map();
  let blockCount = 0;
  let stray: string | null = null;
  await eachLine(chunks, (line) => {
    if (stray !== null && BROKEN_BLOCK.test(stray)) throw malformed("a block lacks its position or its counts");
    const block = BLOCK.exec(line);
    stray = block ? null : line;
    if (!block) return;
    const path = line.slice(0, block.index);
    const blocks = files.get(path) ?? new Map();
    files.set(path, blocks);
    const [first = 0, firstColumn = 0, last = 0, lastColumn = 0, statements, count = 0] = block.slice(1).map(Number);
    if (statements === 0) return;
    // Unique within a file. The hashed part tells apart the blocks that start on one line.
    const id = first * 2 ** 28 + ([firstColumn, last, lastColumn].reduce(mixId, 0) >>> 4);
    if (!blocks.has(id) && ++blockCount > LIMITS.recordsPerFile) throw tooLarge("it has too many blocks");
    if (count > 0 || !blocks.has(id))
      blocks.set(id, { span: [first, firstColumn - 1, last, lastColumn - 1], ran: count > 0 });
  });
  if (stray !== null && isCutBlock(stray, files)) throw cutOff("its last block is incomplete");

  for (const [path, blocks] of files) {
    for (const [id, { span, ran }] of blocks) {
      const [first, , last] = span;
      for (let line = first; line <= last; line++) {
        recorder.line(line, ran);
        recorder.branch(line, mixId(id % 2 ** 28, first), ran);
      }
    }
    recorder.endFile({ path, missedSpans: [...blocks.values()].filter(({ ran }) => !ran).map(({ span }) => span) });
  }
};

/** A last line that is no block is a log line, unless it starts the way a block does. */
function isCutBlock(line: string, files: Blocks): boolean {
  const host = (path: string): string => path.split("/", 1)[0] ?? "";
  const startsAlike = (path: string): boolean => path.startsWith(line) || line.startsWith(`${host(path)}/`);
  return /\.go(:[\d., ]*)?$/.test(line) || [...files.keys()].some(startsAlike);
}
