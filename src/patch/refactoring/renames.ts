// Which renames of functions, classes, fields and named parameters hold across the whole repository.
import { languageOf } from "../../languages/registry.js";
import { wordIn } from "../../syntax/names.js";
import { groupBy, memoize } from "../../util/collections.js";
import { identifiersOf } from "../../util/text.js";
import type { Doubt, FileFacts, ReferencingFile, Rename, RenameStep } from "./model.js";
import type { Placed, RenameFacts } from "./rename-doubts.js";
import { doubtOnDefinition, doubtOnParameter, doubtOnUse } from "./rename-doubts.js";

const renameKey = ({ from, to }: Rename): string => `${from} ${to}`;

function differencesIn(files: readonly FileFacts[]): Placed[] {
  return files.flatMap(({ path, renameOnlyEdits }) =>
    renameOnlyEdits.flatMap((each) => each.differences.map((difference) => ({ path, difference }))),
  );
}

/** The names that the rest of the repository must be searched for. */
export function namesToSeek(files: readonly FileFacts[]): string[] {
  const sought = differencesIn(files).flatMap(({ difference }) => {
    if (difference.kind === "parameter") return wordIn(difference.owner);
    return difference.kind === "definition" ? [wordIn(difference.from), wordIn(difference.to)] : [];
  });
  const gained = new Set(files.flatMap((file) => file.introduced));
  const moved = files.flatMap(({ dropped }) => dropped.filter((name) => gained.has(name)).map(wordIn));
  return [...new Set([...sought, ...moved])];
}

/** Comments and docstrings, as far as they can be told without parsing. */
const COMMENT = /^[ \t]*(?:r?"""[\s\S]*?"""|\/\*[\s\S]*?\*\/|(?:\/\/|#(?![[a-z{])|--).*)|[ \t](?:\/\/|#) .*/gm;
const TEST_TITLE = /\b(?:it|test|describe|context|specify|Run|DisplayName)[ (](["'`]).*?\1/g;

export interface VerifiedRename {
  step: RenameStep;
  doubt?: Doubt | undefined;
}

/** Gives the rename that accounts for a difference, if one does. */
export function verifyRenames(
  files: readonly FileFacts[],
  referencingFiles: readonly ReferencingFile[],
): (placed: Placed) => VerifiedRename | undefined {
  const byRename = groupBy(differencesIn(files), ({ difference }) => renameKey(difference));
  const disputedIn = new Map(files.map(({ path, disputed }) => [path, new Set(disputed)]));
  const wordsIn = memoize((text: string) => new Set(identifiersOf(text.replace(COMMENT, "").replace(TEST_TITLE, ""))));
  const has = (text: string | undefined, name: string): boolean => wordsIn(text ?? "").has(wordIn(name));
  // A test that still needed the old name would fail, so a mention there is a namesake's.
  const withWord = memoize((name: string) => referencingFiles.filter(({ text, isTest }) => !isTest && has(text, name)));

  const factsOf = memoize((key: string): RenameFacts | undefined => {
    const places = byRename.get(key) ?? [];
    const definitions = places.flatMap(({ path, difference }) =>
      difference.kind === "definition" ? { path, difference } : [],
    );
    const uses = places.flatMap(({ path, difference }) => (difference.kind === "use" ? { path, difference } : []));
    const first = definitions[0]?.difference;
    if (!first) return undefined;
    const { from, to } = first;
    const renaming = new Set(places.map(({ path }) => path));
    const othersWith = (name: string): ReferencingFile[] => withWord(name).filter(({ path }) => !renaming.has(path));
    const isDisputed = [...renaming].some((path) => disputedIn.get(path)?.has(from) || disputedIn.get(path)?.has(to));
    const isSwap = byRename.has(renameKey({ from: to, to: from }));
    const isLeftBehind =
      definitions.some(({ difference }) => difference.reach !== "file") && othersWith(from).length > 0;
    // A definition that nothing uses may be called by a framework, which knows it by its name.
    const isUsed =
      uses.some(({ difference }) => difference.through !== "import") ||
      referencingFiles.some(({ text, before }) => has(before, from) && has(text, to));
    // So may a base class from elsewhere. Callers in other files, or a renamed base, show that the method is ours.
    const mayOverride = first.isFunction && first.hasBase && first.reach === "public";
    const mayBeHook = definitions.length === 1 && mayOverride && renaming.size === 1;
    const strays = definitions.every(({ difference }) => difference.isAlsoForeign);
    if (!isUsed || mayBeHook || strays || isDisputed || isSwap || isLeftBehind) return undefined;
    const imports = uses.filter(({ difference }) => difference.through === "import");
    return { definitions, imports, holdersOfNewName: othersWith(to) };
  });

  const parametersOf = memoize((key: string) =>
    (byRename.get(key) ?? [])
      .flatMap(({ difference }) => (difference.kind === "parameter" ? difference : []))
      .filter(({ owner, from }) => {
        const call = callNaming(wordIn(owner), wordIn(from));
        return !withWord(owner).some(({ path, text }) => languageOf(path) && call.test(text));
      }),
  );

  return ({ path, difference }) => {
    const rename = { kind: "rename", from: difference.from, to: difference.to } as const;
    if (difference.kind === "local") return { step: { ...rename, of: "variable", isPublic: false } };
    const parameter = parametersOf(renameKey(difference)).find(
      (each) => each === difference || (difference.kind === "label" && difference.beside.includes(each.owner)),
    );
    if (parameter) {
      const doubt = parameter === difference ? doubtOnParameter(parameter, withWord(parameter.owner)) : undefined;
      return { step: { ...rename, of: "variable", isPublic: parameter.isPublic }, doubt };
    }
    const facts = difference.kind === "parameter" ? undefined : factsOf(renameKey(difference));
    if (!facts) return undefined;
    const isPublic = facts.definitions.some((each) => each.difference.reach === "public");
    const doubt =
      difference.kind === "definition"
        ? doubtOnDefinition({ path, difference }, facts)
        : doubtOnUse({ path, difference }, facts);
    return { step: { ...rename, of: "definition", isPublic }, doubt };
  };
}

/** Matches a call that passes an argument by name. */
function callNaming(callee: string, parameter: string): RegExp {
  const opening = String.raw`(?<!(?:def|func?|function) (?:self\.)?)\b${callee}\b[^()\n]{0,40}\(`;
  const earlierArguments = String.raw`(?:[^()]|\([^()]*\)){0,2000}?`;
  return new RegExp(String.raw`${opening}${earlierArguments}(?<![\w$.])${parameter}\s*(?::(?!:)|=(?!=))`);
}
