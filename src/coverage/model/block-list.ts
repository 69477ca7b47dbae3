// Keeps many files' numbers in one block outside the heap, since a block each is slow to allocate.
import { plural } from "../../util/text.js";
import { tooLarge } from "./faults.js";

const FIRST_BLOCK_ITEMS = 256;
const BLOCK_ITEMS = 256 * 1024;

/** Callers write at `end` themselves, which keeps their hot loops to one kind of array. */
export class BlockList<Items extends Uint8Array | Int32Array | Float64Array> {
  block: Items;
  /** The items of the current file lie between these. */
  private start = 0;
  end = 0;

  /** @param most How many items one file may have. */
  constructor(
    private readonly Kind: new (length: number) => Items,
    private readonly most = Number.POSITIVE_INFINITY,
  ) {
    this.block = new Kind(FIRST_BLOCK_ITEMS);
  }

  /** Moves the current file's items to a new block that has room for `needed` more. */
  makeRoom(needed = 1): void {
    const items = this.take();
    if (items.length + needed > this.most) throw tooLarge(`it has over ${plural(this.most, "record")} for one file`);
    const usual = Math.min(this.block.length * 2, BLOCK_ITEMS);
    this.block = new this.Kind(Math.min(Math.max(usual, items.length * 2 + needed), this.most));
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
