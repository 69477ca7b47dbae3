// The repository's files, indexed for the questions that resolution asks. All keys are folded paths.
import type { Workspace } from "../../git/workspace.js";
import { addTo, groupBy, highest, memoize } from "../../util/collections.js";
import { fileNameOf } from "../../util/paths.js";
import { asPrefix, fold, folderOf, nameOf, normalise, sharedTail } from "./paths.js";

/** More files of one name than this are not all tried against every report. */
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

  /** Of a name that every package has, the files that `key` ends in or whose folder it or `hint` singles out, if any. */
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

/** The other paths that files have, each with the file's own. */
function* pathsThroughLinks({ paths, links }: Workspace): Generator<[alias: string, file: string]> {
  const linksTo = groupBy(links.keys(), (link) => links.get(link));
  for (const path of links.size > 0 ? paths : [])
    for (let target = path; target !== ""; target = fileNameOf(target).folder)
      for (const link of linksTo.get(target) ?? [])
        if (link !== target && !links.has(path)) yield [link + path.slice(target.length), path];
}

/** Git's paths need no tidying, and a backslash in one is part of the name. */
function keyOf(path: string): string {
  return (/[^ -~]/.test(path) ? path.normalize("NFC") : path).toLowerCase();
}
