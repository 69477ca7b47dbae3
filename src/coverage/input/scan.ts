// Lets a reader work on plain buffers, wherever the chunks of a stream happen to end.
import { stripVTControlCharacters } from "node:util";
import { decodeText } from "../../util/encoding.js";
import { entryTooLarge, LIMITS } from "../model/faults.js";
import { CR, LF } from "./ascii.js";
import type { Chunks } from "./chunks.js";

/** A reader returns this in place of an offset when the buffer ends in the middle of what it is reading. */
export const UNFINISHED = -1;

/**
 * Feeds a stream to `consume`, which returns how many bytes it has dealt with and is shown the others again, with
 * more behind them. It must not keep `bytes`. Its last call, with `isLast` set, has all that is left.
 */
export async function scan(chunks: Chunks, consume: (bytes: Buffer, isLast: boolean) => number): Promise<void> {
  let window = Buffer.alloc(0);
  let length = 0;
  let leftOver = 0;
  for await (const chunk of chunks) {
    if (length + chunk.length > window.length)
      window = Buffer.concat([window.subarray(0, length)], Math.ceil((length + chunk.length) * 1.5));
    length += chunk.copy(window, length);
    // Wait until the leftover bytes have doubled, so that a long entry is not scanned again for every chunk.
    if (length < Math.min(leftOver * 2, LIMITS.entryBytes)) continue;
    const used = consume(window.subarray(0, length), false);
    window.copyWithin(0, used, length);
    length -= used;
    leftOver = length;
    if (leftOver > LIMITS.entryBytes) throw entryTooLarge();
  }
  consume(window.subarray(0, length), true);
}

/** Feeds a stream to `consume` in pieces that end with a line. Only the very last line may lack its line break. */
export function scanLines(chunks: Chunks, consume: (bytes: Buffer) => void): Promise<void> {
  return scan(chunks, (bytes, isLast) => {
    const end = isLast ? bytes.length : bytes.lastIndexOf(LF) + 1 || bytes.lastIndexOf(CR) + 1;
    consume(bytes.subarray(0, end));
    return end;
  });
}

/** Calls `visit` with each line that is not blank, trimmed and without the colours that `gcov -k` or a log adds. */
export function eachLine(chunks: Chunks, visit: (line: string) => void): Promise<void> {
  return scanLines(chunks, (bytes) => {
    for (const line of stripVTControlCharacters(textOf(bytes)).split(/[\r\n]+/)) {
      const trimmed = line.trim();
      if (trimmed) visit(trimmed);
    }
  });
}

/** UTF-8 or, as some producers write their paths, Latin-1. */
export function textOf(bytes: Buffer, start = 0, end = bytes.length): string {
  const text = bytes.toString("utf8", start, end);
  return text.includes("\ufffd") ? decodeText(bytes.subarray(start, end)) : text;
}

/** Whether the bytes at `at` spell an ASCII word. */
export function spells(bytes: Buffer, at: number, word: string): boolean {
  if (at + word.length > bytes.length) return false;
  for (let index = 0; index < word.length; index++) if (bytes[at + index] !== word.charCodeAt(index)) return false;
  return true;
}

/** The byte at `at`, or 0 past the end. One read out of bounds would make V8 deoptimise the caller. */
export function byteAt(bytes: Buffer, at: number): number {
  return at < bytes.length ? (bytes[at] as number) : 0;
}
