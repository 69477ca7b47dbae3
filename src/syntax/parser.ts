// Parses with tree-sitter. The runtime and each grammar load when a file first needs them.
import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { brotliDecompressSync } from "node:zlib";
import type { Edit, Parser, Point, Tree } from "web-tree-sitter";
import { assetUrl } from "../util/assets.js";
import { memoize } from "../util/collections.js";
import { Node, type NodeKind, TooDeepError } from "./node.js";
import { RawTree, type Runtime } from "./raw-tree.js";
import type { Syntax } from "./rules.js";
import { SourceText } from "./source-text.js";

const MAX_CHARACTERS = 1_000_000;
/** The parser reports once in 100 steps. Counting them, not time, gives every machine the same verdict. */
const MAX_PROGRESS_REPORTS = 40_000;

const TIERING_BUDGET = 300_000_000;
const NEVER_OPTIMISE = "--no-wasm-tier-up --no-wasm-dynamic-tiering";

interface Loaded {
  parser: Parser;
  Edit: typeof Edit;
  runtime: Runtime;
  kindOf(typeId: number): NodeKind;
}

let loading: ReturnType<typeof loadRuntime> | undefined;

export const importTreeSitter = (): Promise<typeof import("web-tree-sitter")> => import("web-tree-sitter");

async function loadRuntime(isLongRun: boolean): Promise<typeof import("web-tree-sitter") & { runtime: Runtime }> {
  const treeSitter = await importTreeSitter();
  // Optimising the runtime takes a tenth of a second. Only a long run repays that, and only for the hottest code.
  setFlagsFromString(isLongRun ? `--wasm-tiering-budget=${TIERING_BUDGET}` : NEVER_OPTIMISE);
  const options = { wasmBinary: readFileSync(assetUrl("grammars/runtime.wasm")) };
  await treeSitter.Parser.init(options);
  // Optimising a grammar never pays: on Swift's, V8 would spend many seconds and gigabytes.
  setFlagsFromString(NEVER_OPTIMISE);
  return { ...treeSitter, runtime: options as typeof options & Runtime };
}

export function loadRuntimeOnce(isLongRun = false): ReturnType<typeof loadRuntime> {
  loading ??= awake(loadRuntime(isLongRun));
  return loading;
}

async function loadGrammar(name: string): Promise<Loaded> {
  const { Edit, Language, Parser, runtime } = await loadRuntimeOnce();
  const language = await Language.load(brotliDecompressSync(readFileSync(assetUrl(`grammars/${name}.wasm.br`))));
  const kinds = language.types.map((type, id): NodeKind => {
    const isNamed = language.nodeTypeIsNamed(id);
    return { type, isNamed, isComment: isNamed && type.endsWith("comment") };
  });
  return {
    Edit,
    runtime,
    parser: new Parser().setLanguage(language),
    kindOf: (typeId) => kinds[typeId] ?? { type: "ERROR", isNamed: true, isComment: false },
  };
}

const grammarNamed = memoize((name: string) => awake(loadGrammar(name)));

/** With nothing pending but WebAssembly, Node would first wait for all that V8 is optimising in the background. */
function awake<Value>(loading: Promise<Value>): Promise<Value> {
  const pending = setInterval(() => {}, 1000);
  return loading.finally(() => clearInterval(pending));
}

function parse(parser: Parser, text: string, similar?: Tree): Tree | null {
  let reports = 0;
  const tree = parser.parse(text, similar, { progressCallback: () => ++reports > MAX_PROGRESS_REPORTS });
  if (!tree) parser.reset();
  return tree;
}

/** The one edit that turns a text into another: all between their common start and their common end. */
function editBetween(old: string, fresh: string): ConstructorParameters<typeof Edit>[0] {
  const shorter = Math.min(old.length, fresh.length);
  let [start, tail] = [0, 0];
  while (start < shorter && old.charCodeAt(start) === fresh.charCodeAt(start)) start++;
  while (tail < shorter - start && old.charCodeAt(old.length - 1 - tail) === fresh.charCodeAt(fresh.length - 1 - tail))
    tail++;
  const pointAt = (text: string, offset: number): Point => {
    const lines = text.slice(0, offset).split("\n");
    return { row: lines.length - 1, column: lines.at(-1)?.length ?? 0 };
  };
  return {
    startIndex: start,
    oldEndIndex: old.length - tail,
    newEndIndex: fresh.length - tail,
    startPosition: pointAt(old, start),
    oldEndPosition: pointAt(old, old.length - tail),
    newEndPosition: pointAt(fresh, fresh.length - tail),
  };
}

/** Reuses what a text shares with the one before it. Recovery from errors differs then, so those start afresh. */
function parseNext({ parser, Edit }: Loaded, text: string, previous?: { text: string; tree: Tree }): Tree | null {
  if (!previous || previous.tree.rootNode.hasError) return parse(parser, text);
  const similar = previous.tree.copy();
  similar.edit(new Edit(editBetween(previous.text, text)));
  const tree = parse(parser, text, similar);
  similar.delete();
  if (!tree?.rootNode.hasError) return tree;
  tree.delete();
  return parse(parser, text);
}

/**
 * Parses texts of one language and lends their roots to `read`, which must keep no node: the trees are freed when it
 * returns. Null if a text is too large or too deeply nested.
 */
export async function withTrees<const Texts extends readonly string[], Answer>(
  { grammar, prepare }: Syntax,
  texts: Texts,
  read: (roots: { [Index in keyof Texts]: Node }) => Answer,
): Promise<Answer | null> {
  if (texts.some((text) => text.length > MAX_CHARACTERS)) return null;
  const loaded = await grammarNamed(typeof grammar === "string" ? grammar : grammar(texts.join("\n")));
  const parsed: { text: string; tree: Tree }[] = [];
  try {
    const roots: Node[] = [];
    for (const original of texts) {
      // Some grammars miss the end of the last statement without a line break.
      const text = `${prepare?.(original) ?? original}\n`;
      const tree = parseNext(loaded, text, parsed.at(-1));
      if (!tree) return null;
      parsed.push({ text, tree });
      const raw = new RawTree(loaded.runtime, tree);
      roots.push(new Node(raw.root(), { tree: raw, source: new SourceText(original), kindOf: loaded.kindOf }));
    }
    return read(roots as { [Index in keyof Texts]: Node });
  } catch (error) {
    if (error instanceof TooDeepError) return null;
    throw error;
  } finally {
    for (const { tree } of parsed) tree.delete();
  }
}
