// Parses with tree-sitter. The runtime and each grammar load when a file first needs them.
import { readFileSync } from "node:fs";
import { brotliDecompressSync } from "node:zlib";
import type { Edit, Parser, Point, Tree } from "web-tree-sitter";
import { assetUrl } from "../util/assets.js";
import { memoize, once } from "../util/collections.js";
import { Node, TooDeepError } from "./node.js";
import type { Grammar, Syntax } from "./rules.js";
import { SourceText } from "./source-text.js";

const MAX_CHARACTERS = 1_000_000;
/** The parser reports once in 100 steps. Counting them, not time, gives every machine the same verdict. */
const MAX_PROGRESS_REPORTS = 40_000;

/** The stages parse a changed file many times over, so the trees of the latest texts are kept, up to this much text. */
const MAX_CHARACTERS_KEPT = 250_000;

/** By grammar and text, the least recently used first. */
const keptTrees = new Map<string, Tree>();
let keptCharacters = 0;

const loadRuntime = once(async () => {
  const treeSitter = await import("web-tree-sitter");
  await treeSitter.Parser.init({ wasmBinary: readFileSync(assetUrl("grammars/runtime.wasm")) });
  return treeSitter;
});

const parserFor = memoize(async (grammar: string): Promise<Parser> => {
  const { Language, Parser } = await loadRuntime();
  const wasm = brotliDecompressSync(readFileSync(assetUrl(`grammars/${grammar}.wasm.br`)));
  return new Parser().setLanguage(await Language.load(wasm));
});

/** The node types and the fields that a grammar has, against which a language's rules can be checked. */
export async function vocabularyOf({ name }: Grammar): Promise<{ types: string[]; fields: string[] }> {
  const { language } = await parserFor(name);
  const types = language?.types.filter((_, id) => language.nodeTypeIsVisible(id)) ?? [];
  return { types, fields: language?.fields.filter((field) => field !== null) ?? [] };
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
  while (start < shorter && old[start] === fresh[start]) start++;
  while (tail < shorter - start && old[old.length - 1 - tail] === fresh[fresh.length - 1 - tail]) tail++;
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

/** Parses incrementally, from the tree of a similar text. Recovery from errors differs then, so those start afresh. */
function reparse(parser: Parser, text: string, previous: Tree, edit: Edit): Tree | null {
  if (previous.rootNode.hasError) return parse(parser, text);
  const similar = previous.copy();
  similar.edit(edit);
  const tree = parse(parser, text, similar);
  similar.delete();
  if (!tree?.rootNode.hasError) return tree;
  tree.delete();
  return parse(parser, text);
}

function keptOr(key: string, create: () => Tree | null): Tree | null {
  const tree = keptTrees.get(key) ?? create();
  if (!tree) return null;
  if (!keptTrees.delete(key)) keptCharacters += key.length;
  keptTrees.set(key, tree);
  return tree;
}

function freeOldTrees(): void {
  for (const [key, tree] of keptTrees) {
    if (keptCharacters <= MAX_CHARACTERS_KEPT) return;
    keptCharacters -= key.length;
    keptTrees.delete(key);
    tree.delete();
  }
}

/**
 * Parses texts of one language and calls `read` with their roots; the nodes must not be used once it returns.
 * Null if a text is too large or too deeply nested.
 */
export async function withTrees<const Texts extends readonly string[], Answer>(
  { grammar, grammarFor, prepare, nodes }: Syntax,
  texts: Texts,
  read: (roots: { [Index in keyof Texts]: Node }) => Answer,
): Promise<Answer | null> {
  if (texts.some((text) => text.length > MAX_CHARACTERS)) return null;
  const { name } = grammarFor?.(texts.join("\n")) ?? grammar;
  const parser = await parserFor(name);
  const { Edit } = await loadRuntime();
  const parsed: { text: string; tree: Tree }[] = [];
  try {
    const roots: Node[] = [];
    for (const original of texts) {
      // Some grammars miss the end of the last statement without a line break.
      const text = `${prepare?.(original) ?? original}\n`;
      const last = parsed.at(-1);
      const tree = keptOr(`${name}\0${text}`, () =>
        last ? reparse(parser, text, last.tree, new Edit(editBetween(last.text, text))) : parse(parser, text),
      );
      if (!tree) return null;
      parsed.push({ text, tree });
      roots.push(new Node(tree.rootNode, new SourceText(original), nodes));
    }
    return read(roots as { [Index in keyof Texts]: Node });
  } catch (error) {
    if (error instanceof TooDeepError) return null;
    throw error;
  } finally {
    freeOldTrees();
  }
}
