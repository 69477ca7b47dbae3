// Parses with tree-sitter. The runtime and each grammar load when a file first needs them.
import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { brotliDecompressSync } from "node:zlib";
import type { Parser, Tree } from "web-tree-sitter";
import { assetUrl } from "../assets.js";
import { Node, type NodeKind, TooDeepError } from "./node.js";
import type { Syntax } from "./rules.js";
import { SourceText } from "./source-text.js";

const MAX_CHARACTERS = 1_000_000;
/** The parser reports once in 100 steps. Counting them, not time, gives every machine the same verdict. */
const MAX_PROGRESS_REPORTS = 40_000;

interface Loaded {
  parser: Parser;
  kindOf(typeId: number): NodeKind;
}

let runtime: ReturnType<typeof loadRuntime> | undefined;
const grammars = new Map<string, Promise<Loaded>>();

async function loadRuntime(): Promise<typeof import("web-tree-sitter")> {
  // V8's optimising tier would spend many seconds and gigabytes on the Swift grammar.
  setFlagsFromString("--no-wasm-tier-up --no-wasm-dynamic-tiering");
  const treeSitter = await import("web-tree-sitter");
  await treeSitter.Parser.init({ wasmBinary: readFileSync(assetUrl("grammars/runtime.wasm")) });
  return treeSitter;
}

async function loadGrammar(name: string): Promise<Loaded> {
  runtime ??= loadRuntime();
  const { Language, Parser } = await runtime;
  const language = await Language.load(brotliDecompressSync(readFileSync(assetUrl(`grammars/${name}.wasm.br`))));
  const kinds = language.types.map((type, id) => ({ type, isNamed: language.nodeTypeIsNamed(id) }));
  return {
    parser: new Parser().setLanguage(language),
    kindOf: (typeId) => kinds[typeId] ?? { type: "ERROR", isNamed: true },
  };
}

function grammarNamed(name: string): Promise<Loaded> {
  const loaded = grammars.get(name) ?? loadGrammar(name);
  grammars.set(name, loaded);
  return loaded;
}

function parse(parser: Parser, text: string): Tree | null {
  let reports = 0;
  // Some grammars miss the last statement's end without a line break.
  const tree = parser.parse(`${text}\n`, null, { progressCallback: () => ++reports > MAX_PROGRESS_REPORTS });
  if (!tree) parser.reset();
  return tree;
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
  const { parser, kindOf } = await grammarNamed(typeof grammar === "string" ? grammar : grammar(texts.join("\n")));
  const trees: Tree[] = [];
  try {
    const roots: Node[] = [];
    for (const text of texts) {
      const tree = parse(parser, prepare?.(text) ?? text);
      if (!tree) return null;
      trees.push(tree);
      roots.push(new Node(tree.rootNode, { source: new SourceText(text), kindOf }));
    }
    return read(roots as { [Index in keyof Texts]: Node });
  } catch (error) {
    if (error instanceof TooDeepError) return null;
    throw error;
  } finally {
    for (const tree of trees) tree.delete();
  }
}
