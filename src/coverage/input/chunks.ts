// A report's bytes as a stream, unpacked and with UTF-16 turned into UTF-8.
import { open } from "node:fs/promises";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { utf16Of } from "../../util/encoding.js";
import { cutOff, LIMITS, malformed, tooLarge } from "../model/faults.js";

export type Chunks = AsyncIterable<Buffer>;

/** How much of a file is read to detect its format. Log lines may come before the report. */
const HEAD_BYTES = 256 * 1024;
/** The limit on the compression ratio applies only above this size. */
const RATIO_FROM_BYTES = 32 * 1024 * 1024;
const SIZE_LIMIT = `it is larger than ${LIMITS.bytes / 1024 ** 3} GB`;

/** Calls `use` with the start of a file's text and with all of it. The file is open until `use` is done. */
export async function withChunks<Value>(
  file: string,
  use: (head: Buffer, chunks: Chunks) => Promise<Value>,
): Promise<Value> {
  const handle = await open(file);
  try {
    if ((await handle.stat()).size > LIMITS.bytes) throw tooLarge(SIZE_LIMIT);
    let { head, chunks } = await peek(handle.createReadStream({ highWaterMark: HEAD_BYTES }));
    if (head[0] === 0x1f && head[1] === 0x8b) ({ head, chunks } = await peek(unpacked(chunks)));
    const encoding = utf16Of(head);
    if (encoding) ({ head, chunks } = await peek(transcoded(chunks, encoding)));
    return await use(head, chunks);
  } finally {
    await handle.close();
  }
}

async function peek(source: Chunks): Promise<{ head: Buffer; chunks: Chunks }> {
  const iterator = source[Symbol.asyncIterator]();
  let taken = Buffer.alloc(0);
  while (taken.length < HEAD_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    taken = Buffer.concat([taken, next.value]);
  }
  const whole = async function* (): Chunks {
    yield taken;
    yield* { [Symbol.asyncIterator]: () => iterator };
  };
  return { head: taken.subarray(0, HEAD_BYTES), chunks: whole() };
}

async function* unpacked(packed: Chunks): Chunks {
  const gunzip = createGunzip({ chunkSize: HEAD_BYTES });
  let size = 0;
  try {
    // Errors reach the loop, so the callback has nothing to do.
    for await (const chunk of pipeline(packed, gunzip, () => {})) {
      size += chunk.length;
      if (size > LIMITS.bytes) throw tooLarge(`${SIZE_LIMIT} unpacked`);
      if (size > RATIO_FROM_BYTES && size > gunzip.bytesWritten * LIMITS.packingRatio)
        throw tooLarge(`it unpacks to over ${LIMITS.packingRatio} times its size`);
      yield chunk;
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "Z_BUF_ERROR") throw cutOff("its gzip stream does not end");
    throw code?.startsWith("Z_") ? malformed("its gzip stream is corrupt") : error;
  }
}

async function* transcoded(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
}

/** The same stream without its first `count` bytes. */
export async function* skipping(chunks: Chunks, count: number): Chunks {
  let left = count;
  for await (const chunk of chunks) {
    if (left < chunk.length) yield chunk.subarray(left);
    left = Math.max(0, left - chunk.length);
  }
}
