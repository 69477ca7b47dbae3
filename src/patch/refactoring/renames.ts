// Which renames of functions, classes, fields and named parameters hold across the whole repository.
import { languageOf } from "../../languages/registry.js";
import { wordIn } from "../../syntax/names.js";
import { groupBy, memoize } from "../../util/collections.js";
import { identifiersOf } from "../../util/text.js";
import type { Bystander, Difference, FileClues, Rename, RenameStep } from "./model.js";

const renameKey = ({ from, to }: Rename): string => `${from} ${to}`;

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
  const gained = new Set(files.flatMap((file) => file.introduced));
  const moved = files.flatMap(({ dropped }) => dropped.filter((name) => gained.has(name)).map(wordIn));
  return [...new Set([...sought, ...moved])];
}

/** Comments and docstrings, as far as they can be told without parsing. */
const COMMENT = /^[ \t]*(?:r?"""[\s\S]*?"""|\/\*[\s\S]*?\*\/|(?:\/\/|#(?![[a-z{])|--).*)|[ \t](?:\/\/|#) .*/gm;
const TEST_TITLE = /\b(?:it|test|describe|context|specify|Run|DisplayName)[ (](["'`]).*?\1/g;

/** Gives the rename that accounts for a difference, if one does. */
export function verifyRenames(
  files: readonly FileClues[],
  bystanders: readonly Bystander[],
): (difference: Difference) => RenameStep | undefined {
  const byRename = groupBy(differencesIn(files), ({ difference }) => renameKey(difference));
  const wordsIn = memoize((text: string) => new Set(identifiersOf(text.replace(COMMENT, "").replace(TEST_TITLE, ""))));
  const has = (text: string | undefined, name: string): boolean => wordsIn(text ?? "").has(wordIn(name));
  const withWord = memoize((name: string) => bystanders.filter(({ text }) => has(text, name)));

  const definitionsOf = memoize((key: string) => {
    const places = byRename.get(key) ?? [];
    const definitions = places.flatMap(({ difference }) => (difference.kind === "definition" ? difference : []));
    if (!definitions[0]) return [];
    const { from, to } = definitions[0];
    const renaming = new Set(places.map(({ file }) => file.path));
    const isDisputed = places.some(({ file: { disputed } }) => disputed.includes(from) || disputed.includes(to));
    const isSwap = byRename.has(renameKey({ from: to, to: from }));
    const isLeftBehind =
      definitions.some(({ reach }) => reach !== "file") && withWord(from).some(({ path }) => !renaming.has(path));
    // A definition that nothing uses may be called by a framework, which knows it by its name.
    const isUsed =
      places.some(({ difference }) => difference.kind === "use" && !difference.isImport) ||
      bystanders.some(({ text, before }) => has(before, from) && has(text, to));
    // So may a base class from elsewhere. Callers in other files, or a renamed base, show that the method is ours.
    const mayBeHook = definitions.length === 1 && definitions[0].mayOverride && renaming.size === 1;
    const strays = definitions.every(({ isAlsoForeign }) => isAlsoForeign);
    return isUsed && !mayBeHook && !strays && !isDisputed && !isSwap && !isLeftBehind ? definitions : [];
  });

  const parametersOf = memoize((key: string) =>
    (byRename.get(key) ?? [])
      .flatMap(({ difference }) => (difference.kind === "parameter" ? difference : []))
      .filter(({ owner, from }) => {
        const call = callNaming(wordIn(owner), wordIn(from));
        return !withWord(owner).some(({ path, text }) => languageOf(path) && call.test(text));
      }),
  );

  return (difference) => {
    const rename = { kind: "rename", from: difference.from, to: difference.to } as const;
    if (difference.kind === "local") return { ...rename, of: "variable", isPublic: false };
    const parameter = parametersOf(renameKey(difference)).find(
      (each) => each === difference || (difference.kind === "label" && difference.beside.includes(each.owner)),
    );
    if (parameter) return { ...rename, of: "variable", isPublic: parameter.isPublic };
    const definitions = difference.kind === "parameter" ? [] : definitionsOf(renameKey(difference));
    const isPublic = definitions.some(({ reach }) => reach === "public");
    return definitions.length > 0 ? { ...rename, of: "definition", isPublic } : undefined;
  };
}

/** Matches a call that passes an argument by name. */
function callNaming(callee: string, parameter: string): RegExp {
  const opening = String.raw`(?<!(?:def|func?|function) (?:self\.)?)\b${callee}\b[^()\n]{0,40}\(`;
  const earlierArguments = String.raw`(?:[^()]|\([^()]*\)){0,2000}?`;
  return new RegExp(String.raw`${opening}${earlierArguments}(?<![\w$.])${parameter}\s*(?::(?!:)|=(?!=))`);
}
