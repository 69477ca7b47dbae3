// An index of the repository's files, for resolving report paths. A "key" is a file's path as `fold` returns it.
import type { Workspace } from "../../git/workspace.js";
import { addTo, groupBy, highest, memoize } from "../../util/collections.js";
import { fileNameOf } from "../../util/paths.js";
import { asPrefix, fold, folderOf, nameOf, normalise, sharedTail } from "./paths.js";

/** If more files than this share a name, `likelyNamesakes` narrows them down. */
const MAX_NAMESAKES = 100;

export class Repository {
  /** The checkout's own absolute path, as a prefix. */
  readonly top: string;
  private readonly spellings: Map<string, string[]>;
  private byName: Map<string, string[]> | undefined;
  private folders: Set<string> | undefined;
  private readonly namesakesByWord = memoize((name: string) => {
    const byWord = new Map<string, string[]>();
    for (const key of this.namesakes(name)) for (const word of wordsOf(folderOf(key))) addTo(byWord, word, key);
    return byWord;
  });

  constructor(readonly workspace: Workspace) {
    this.top = asPrefix(fold(workspace.root));
    this.spellings = groupBy(workspace.paths, keyOf);
    for (const [alias, file] of pathsThroughLinks(workspace)) this.spellings.set(keyOf(alias), [file]);
  }

  has(key: string): boolean {
    return this.spellings.has(key);
  }

  hasFolder(prefix: string): boolean {
    this.folders ??= new Set([...this.spellings.keys()].map(folderOf));
    return this.folders.has(prefix);
  }

  /** The keys of the files that have the same name as `key`. */
  namesakes(key: string): readonly string[] {
    this.byName ??= groupBy(this.spellings.keys(), nameOf);
    return this.byName.get(nameOf(key)) ?? [];
  }

  /**
   * Like `namesakes`, but narrowed for a very common name such as `index.js`: to the files whose folder shares a rare
   * word with `key` or `hint`, and those whose path is a suffix of `key`.
   */
  likelyNamesakes(key: string, hint: string): readonly string[] {
    const all = this.namesakes(key);
    if (all.length <= MAX_NAMESAKES) return all;
    const byWord = this.namesakesByWord(nameOf(key));
    const groups = wordsOf(`${hint}/${folderOf(key)}`).map((word) => byWord.get(word) ?? []);
    const singledOut = groups.filter(({ length }) => length <= MAX_NAMESAKES).flat();
    const endings = key.split("/").map((_, index, names) => names.slice(index).join("/"));
    return singledOut.length > 0 ? [...singledOut, ...endings.filter((ending) => this.has(ending))] : all;
  }

  /** The files under a key. Of several that differ only in case, those that are spelled most like `written`. */
  filesAt(key: string, written = key): readonly string[] {
    const files = this.spellings.get(key) ?? [];
    return files.length < 2 ? files : highest(files, (file) => sharedTail(normalise(written), file.normalize("NFC")));
  }
}

const wordsOf = (path: string): string[] => [...new Set(path.match(/[\p{L}\p{N}]+/gu))];

/** The paths that reach a file through a symbolic link, each with the file's real path. */
function* pathsThroughLinks({ paths, links }: Workspace): Generator<[alias: string, file: string]> {
  const linksTo = groupBy(links.keys(), (link) => links.get(link));
  for (const path of links.size > 0 ? paths : [])
    for (let target = path; target !== ""; target = fileNameOf(target).folder)
      for (const link of linksTo.get(target) ?? [])
        if (link !== target && !links.has(path)) yield [link + path.slice(target.length), path];
}

/** Like `fold`, for a path from git. That is already normalised, and a backslash in it is part of the name. */
function keyOf(path: string): string {
  return (/[^ -~]/.test(path) ? path.normalize("NFC") : path).toLowerCase();
}
