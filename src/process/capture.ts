// A stream's output in bounded memory.
import type { Readable } from "node:stream";

/** Keeps the start and the end, which is where programs say what went wrong. */
export class Capture {
  private readonly head: Buffer[] = [];
  private tail: Buffer = Buffer.alloc(0);
  private size = 0;

  constructor(
    stream: Readable,
    private readonly limit: number,
  ) {
    stream.on("data", (chunk: Buffer) => this.add(chunk));
  }

  get truncated(): boolean {
    return this.size > this.limit;
  }

  text(): string {
    const gap = Buffer.from(this.truncated ? "\n…\n" : "");
    return Buffer.concat([...this.head, gap, this.tail]).toString();
  }

  private add(chunk: Buffer): void {
    const tailLimit = Math.min(Math.ceil(this.limit / 2), 64 * 1024);
    const room = Math.max(0, this.limit - tailLimit - this.size);
    this.size += chunk.length;
    if (room > 0) this.head.push(chunk.subarray(0, room));
    if (chunk.length > room) this.tail = Buffer.concat([this.tail, chunk.subarray(room)]).subarray(-tailLimit);
  }
}
