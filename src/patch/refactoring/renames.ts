// Which renames of functions, classes, fields and named parameters hold across the whole repository.
import { languageOf } from "../../languages/registry.js";
import { wordIn } from "../../syntax/names.js";
import { groupBy, memoize } from "../../util/collections.js";
import { identifiersOf } from "../../util/text.js";
import type { Difference, Rename } from "./model.js";
import type { FileClues } from "./moves.js";

/** A file of the repository that may mention an old name, and that a program may read. */
export interface Bystander {
  path: string;
  text: string;
  /** For a changed test, its text at the base. */
  before?: string | undefined;
}

export const renameKey = ({ from, to }: Rename): string => `${from} ${to}`;

interface Placed {
  file: FileClues;
  difference: Difference;
}

function differencesIn(files: readonly FileClues[]): Placed[] {
  return files.flatMap((file) =>
    file.respellings.flatMap((each) => each.differences.map((difference) => ({ file, difference }))),
  );
}

/** The old names that the rest of the repository must be searched for. */
export function namesToSeek(files: readonly FileClues[]): string[] {
  const sought = differencesIn(files).flatMap(({ difference }) => {
    if (difference.kind === "parameter") return wordIn(difference.owner);
    return difference.kind === "definition" ? wordIn(difference.from) : [];
  });
  return [...new Set(sought)];
}

const COMMENT = /^[ \t]*(?:\/\/|\/?\*|#(?![[a-z{])|--).*|[ \t](?:\/\/|#) .*/gm;

/** The keys of the renames that hold, each with whether the name is public. */
export function soundRenames(files: readonly FileClues[], bystanders: readonly Bystander[]): Map<string, boolean> {
  const byRename = groupBy(differencesIn(files), ({ difference }) => renameKey(difference));
  const wordsIn = memoize((text: string) => new Set(identifiersOf(text.replace(COMMENT, ""))));
  const withWord = memoize((name: string) => bystanders.filter(({ text }) => wordsIn(text).has(wordIn(name))));

  function holdsForDefinition({ from, to }: Rename, places: readonly Placed[], isFileOnly: boolean): boolean {
    const renaming = new Set(places.map(({ file }) => file.path));
    if (places.some(({ file }) => file.disputed.includes(from) || file.disputed.includes(to))) return false;
    if (byRename.has(renameKey({ from: to, to: from }))) return false;
    if (!isFileOnly && withWord(from).some(({ path }) => !renaming.has(path))) return false;
    // A definition that nothing uses may be called by a framework, which knows it by its name.
    return (
      places.some(({ difference }) => difference.kind === "use" && !difference.isImport) ||
      bystanders.some(
        ({ text, before }) => before && wordsIn(before).has(wordIn(from)) && wordsIn(text).has(wordIn(to)),
      )
    );
  }

  function isPassedByName({ from }: Rename, owner: string): boolean {
    const argument = new RegExp(
      `\\b${wordIn(owner)}\\b[^()\\n]{0,40}\\((?:[^()]|\\([^()]*\\)){0,2000}?(?<![\\w$.])${wordIn(from)}\\s*(?::(?!:)|=(?!=))`,
    );
    return withWord(owner).some(({ path, text }) => languageOf(path) && argument.test(text));
  }

  const sound = new Map<string, boolean>();
  for (const [key, places] of byRename) {
    const differences = places.map(({ difference }) => difference);
    const definitions = differences.filter((difference) => difference.kind === "definition");
    const parameters = differences.filter((difference) => difference.kind === "parameter");
    const [first] = [...definitions, ...parameters];
    if (!first || parameters.some((parameter) => isPassedByName(parameter, parameter.owner))) continue;
    if (
      definitions.length > 0 &&
      !holdsForDefinition(
        first,
        places,
        definitions.every(({ reach }) => reach === "file"),
      )
    )
      continue;
    const isPublic = definitions.some(({ reach }) => reach === "public") || parameters.some((each) => each.isPublic);
    if (definitions.length > 0) sound.set(key, isPublic);
    sound.set(`label ${key}`, isPublic);
  }
  return sound;
}
