// What a consistent rename still rests on: the names that syntax alone cannot resolve.
import { familyOf, languageOf } from "../../languages/registry.js";
import { wordIn } from "../../syntax/names.js";
import { fileNameOf } from "../../util/paths.js";
import type {
  DefinitionDifference,
  Difference,
  Doubt,
  ParameterDifference,
  ReferencingFile,
  UseDifference,
} from "./model.js";
import { namesModule } from "./module-names.js";

/** A difference, and the file that has it. */
export interface Placed<Kind = Difference> {
  path: string;
  difference: Kind;
}

/** All that is known of one rename of a definition. */
export interface RenameFacts {
  definitions: readonly Placed<DefinitionDifference>[];
  /** The renamed imports and exports. */
  imports: readonly Placed<UseDifference>[];
  /** The files that hold the new name, though they take no part in the rename. */
  holdersOfNewName: readonly ReferencingFile[];
}

const CONSTANT = /^[A-Z][A-Z\d]*_[A-Z\d_]+$/;

const rulesOf = (path: string) => languageOf(path)?.syntax?.names;
const folderOf = (path: string): string => fileNameOf(path).folder;

/** Whether a file sees a definition without importing it by name. */
function isVisibleIn(user: string, { path, difference }: Placed<DefinitionDifference>): boolean {
  if (user === path) return true;
  if (difference.reach === "file" || rulesOf(path)?.importsEverything) return false;
  return familyOf(path)?.packageScope !== "folder" || folderOf(user) === folderOf(path);
}

/** Whether no library can use a name, because it is private by convention or stays inside its package. */
const isOwnName = ({ path, difference }: Placed<DefinitionDifference>): boolean =>
  /^[_#]/.test(difference.from) || (familyOf(path)?.packageScope === "folder" && difference.reach !== "public");

export function doubtOnDefinition(placed: Placed<DefinitionDifference>, facts: RenameFacts): Doubt | undefined {
  const { reach, isMember, hasBase, from, to } = placed.difference;
  if (reach === "file") return undefined;
  if (isMember && hasBase) return { kind: "inherited", name: to };
  // Where calls are resolved at run time, an object takes its members along to whatever code it is handed to.
  const isExposed = reach === "public" || (rulesOf(placed.path)?.findsMembersAtRunTime && !isOwnName(placed));
  if (isMember && isExposed && !CONSTANT.test(from)) return { kind: "called-by-name", name: from };
  const mayMeetIt = ({ path, text }: ReferencingFile): boolean => {
    const rules = rulesOf(path);
    const seesItUnnamed = rules?.importsEverything && (isMember || rules.wildcardImport?.test(text));
    return familyOf(path) !== null && (isVisibleIn(path, placed) || Boolean(seesItUnnamed));
  };
  return facts.holdersOfNewName.some(mayMeetIt) ? { kind: "namesake", name: to } : undefined;
}

/** Gives a doubt if a mention that was renamed along with a definition may mean something else. */
export function doubtOnUse({ path, difference }: Placed, { definitions, imports }: RenameFacts): Doubt | undefined {
  const isOurModule = (module: string): boolean =>
    module.startsWith(".") ||
    [...definitions, ...imports].some((each) => each.path !== path && namesModule(module, each.path));
  const isImported = (): boolean =>
    imports.some((each) => each.path === path && isOurModule(each.difference.module ?? ""));

  function means(definition: Placed<DefinitionDifference>): boolean {
    const { isMember, owner } = definition.difference;
    if (isOwnName(definition)) return true;
    if (difference.kind !== "use") return difference.kind === "label" && difference.beside.includes(owner);
    switch (difference.through) {
      case "import":
        return isOurModule(difference.module ?? "");
      case "self":
        return path === definition.path;
      case "qualifier": {
        const { qualifier, module } = difference;
        if (!qualifier || qualifier === owner) return Boolean(qualifier);
        return !isMember && (module ? isOurModule(module) : namesModule(qualifier, definition.path));
      }
      case "nothing":
        if (!isMember) return isVisibleIn(path, definition) || isImported();
        return path === definition.path && !rulesOf(path)?.needsReceiver;
    }
  }
  return definitions.some(means) ? undefined : { kind: "foreign", name: difference.from };
}

/** @param callers The files that name the parameter's function or class. */
export function doubtOnParameter(
  parameter: ParameterDifference,
  callers: readonly ReferencingFile[],
): Doubt | undefined {
  const [owner, name] = [wordIn(parameter.owner), wordIn(parameter.from)];
  const spreadsArguments = new RegExp(
    String.raw`(?<!def (?:self\.)?|function )\b${owner}\b(?:[^()\n]{0,40}\(|,)(?:[^()]|\([^()]*\)){0,2000}?(?:\*\*|\.\.\.\$)\w`,
  );
  // As in `partial(page, size=5)`, or in the `super().__init__(size=5)` of a subclass.
  const namesItIndirectly = new RegExp(
    String.raw`(?:\b${owner},|\b(?:super|cls|__init__|__construct|new)\b[^()\n]{0,20}\()(?:[^()]|\([^()]*\)){0,2000}?(?<![\w$.])${name}\s*(?::(?!:)|=(?!=))`,
  );
  const mayPassIt = ({ path, text }: ReferencingFile): boolean =>
    languageOf(path) !== null && (spreadsArguments.test(text) || namesItIndirectly.test(text));
  return callers.some(mayPassIt) ? { kind: "keyword", name: parameter.from } : undefined;
}
