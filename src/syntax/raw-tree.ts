// Reads a parsed tree through the C functions behind web-tree-sitter's `Node`. That class passes each number through
// a generic accessor, which took longer than all our own work on the tree. The package's version is pinned for this.
import type { Tree } from "web-tree-sitter";
import type { LineRange } from "../model/result.js";

/** What Emscripten adds to the options that `Parser.init` is given. */
export interface Runtime {
  /** Replaced whenever the memory grows. */
  HEAP32: Int32Array;
  /** Gives the address through which nodes pass in and out. */
  _ts_init(): number;
  _ts_tree_root_node_wasm(tree: number): void;
  _ts_node_children_wasm(tree: number): void;
  _ts_node_child_by_field_id_wasm(tree: number, field: number): void;
  _ts_node_symbol_wasm(tree: number): number;
  _ts_node_end_index_wasm(tree: number): number;
  _ts_node_has_error_wasm(tree: number): number;
  _free(address: number): void;
}

/** The five words by which C knows a node, in their order. */
export interface RawNode {
  id: number;
  start: number;
  row: number;
  column: number;
  alias: number;
}

const NODE_WORDS = 5;

export class RawTree {
  private readonly address: number;
  /** An index into `HEAP32`. */
  private readonly transfer: number;

  constructor(
    private readonly runtime: Runtime,
    private readonly tree: Tree,
  ) {
    this.address = Reflect.get(tree, 0);
    this.transfer = runtime._ts_init() >>> 2;
  }

  root(): RawNode {
    this.runtime._ts_tree_root_node_wasm(this.address);
    return this.nodeAt(this.transfer);
  }

  typeId(node: RawNode): number {
    return this.runtime._ts_node_symbol_wasm(this.pass(node));
  }

  end(node: RawNode): number {
    return this.runtime._ts_node_end_index_wasm(this.pass(node));
  }

  hasError(node: RawNode): boolean {
    return this.runtime._ts_node_has_error_wasm(this.pass(node)) === 1;
  }

  children(node: RawNode): RawNode[] {
    const { runtime, transfer } = this;
    runtime._ts_node_children_wasm(this.pass(node));
    const count = runtime.HEAP32[transfer] as number;
    const list = runtime.HEAP32[transfer + 1] as number;
    const children: RawNode[] = [];
    for (let index = 0; index < count; index++) children.push(this.nodeAt((list >>> 2) + index * NODE_WORDS));
    if (count > 0) runtime._free(list);
    return children;
  }

  /** The id of the child in a field; 0 if there is none. */
  idInField(node: RawNode, name: string): number {
    const field = this.tree.language.fieldIdForName(name);
    if (field === null) return 0;
    this.runtime._ts_node_child_by_field_id_wasm(this.pass(node), field);
    return this.runtime.HEAP32[this.transfer] as number;
  }

  /** The nodes of the types, in order, or only those that reach into some lines. */
  search(types: ReadonlySet<string>, lines?: LineRange): Pick<RawNode, "id" | "start">[] {
    const [from, to] = lines ? [lines.start - 1, lines.end].map((row) => ({ row, column: 0 })) : [];
    return this.tree.rootNode
      .descendantsOfType([...types], from, to)
      .map(({ id, startIndex }) => ({ id, start: startIndex }));
  }

  /** Leaves a node where the next call finds it, and returns that call's argument. */
  private pass({ id, start, row, column, alias }: RawNode): number {
    const { transfer } = this;
    const heap = this.runtime.HEAP32;
    heap[transfer] = id;
    heap[transfer + 1] = start;
    heap[transfer + 2] = row;
    heap[transfer + 3] = column;
    heap[transfer + 4] = alias;
    return this.address;
  }

  private nodeAt(word: number): RawNode {
    const heap = this.runtime.HEAP32;
    return {
      id: heap[word] as number,
      start: heap[word + 1] as number,
      row: heap[word + 2] as number,
      column: heap[word + 3] as number,
      alias: heap[word + 4] as number,
    };
  }
}
