// The statements of one file that only differ in names or type hints, with local renames already verified.
import { align } from "../../syntax/align.js";
import type { Local, Mention, Names } from "../../syntax/names.js";
import { nameOf, wordIn } from "../../syntax/names.js";
import type { Node } from "../../syntax/node.js";
import { functionOf, isConstructor, isInFunction } from "../../syntax/outline.js";
import type { Statement } from "../../syntax/statement.js";
import { memoize } from "../../util/collections.js";
import { keepsNesting } from "../edits.js";
import { definedName, isImport, isNamespace } from "./declared.js";
import { hasActiveAttribute, hasBase, isSpecialName } from "./doubts.js";
import type { FileVersion, FileVersions } from "./file-versions.js";
import type { Difference, RefactoringFacts, Rename, RenameOnlyEdit, UseDifference } from "./model.js";
import { roughShapeOf, skeletonOf } from "./skeleton.js";

/** The same place in the old and the new form of a statement. A qualifier may be missing on one side. */
interface Twin {
  old: Node | undefined;
  fresh: Node | undefined;
  /** The first name after it in its chain from which the two forms agree. */
  qualifies?: string | undefined;
}

interface Match {
  old: Statement;
  fresh: Statement;
  twins: Twin[];
}

const differs = ({ old, fresh }: Twin): boolean => old?.text !== fresh?.text;

export function findRenameOnlyEdits(versions: FileVersions): Pick<RefactoringFacts, "renameOnlyEdits" | "disputed"> {
  const matches = versions.edits.replacements
    .flatMap((run) => align(run, (statement) => `${statement.depth} ${roughShapeOf(statement)}`).pairs)
    .filter((pair) => keepsNesting(versions.edits, pair))
    .flatMap(([old, fresh]) => matchOf(old, fresh) ?? []);
  const isRenamed = localRenames(matches, versions);
  const renameOnlyEdits = matches.flatMap(({ old, fresh, twins }): RenameOnlyEdit[] => {
    const found = twins.filter(differs).map((twin) => differenceOf(twin, fresh, versions, isRenamed));
    const differences = found.filter((difference) => difference !== null);
    // Without hints, a statement that differs in no name is only restyled, as `{ a: a }` to `{ a }` is.
    if (differences.length < found.length || (found.length === 0 && !fresh.syntax.names.withoutHints)) return [];
    const edits = { removed: versions.before.idsOf([old]), added: versions.after.idsOf([fresh]) };
    return [{ edits, differences, oldLines: ownLinesOf(old), newLines: ownLinesOf(fresh) }];
  });
  const twins = matches.flatMap((match) => match.twins);
  return { renameOnlyEdits: [...renameOnlyEdits, ...bareHints(versions)], disputed: disputedNames(twins, versions) };
}

const ownLinesOf = ({ tokens, node }: Statement): number[] => [
  ...new Set(tokens.map(({ start }) => node.source.lineAt(start))),
];

function bareHints({ before, after }: FileVersions): RenameOnlyEdit[] {
  const idsIn = ({ edited, idsOf }: FileVersion): number[] =>
    idsOf(edited.filter((statement) => statement.syntax.names.withoutHints && skeletonOf(statement).shape === ""));
  const edits = { removed: idsIn(before), added: idsIn(after) };
  return edits.removed.length + edits.added.length > 0 ? [{ edits, differences: [], oldLines: [], newLines: [] }] : [];
}

function matchOf(old: Statement, fresh: Statement): Match | undefined {
  // With the same shape, it is an edit only because it has moved.
  if (old.shape === fresh.shape) return undefined;
  const [was, is] = [skeletonOf(old), skeletonOf(fresh)];
  if (was.shape !== is.shape) return undefined;
  const twins = was.chains.map((chain, index) => twinsOf(chain, is.chains[index] ?? []));
  return twins.includes(undefined) ? undefined : { old, fresh, twins: twins.flatMap((each) => each ?? []) };
}

function twinsOf(olds: readonly Node[], news: readonly Node[]): Twin[] | undefined {
  let shared = 0;
  while (shared < olds.length && olds.at(-1 - shared)?.text === news.at(-1 - shared)?.text) shared++;
  const qualifies = shared > 0 ? news.at(-shared)?.text : undefined;
  if (olds.length === news.length) return olds.map((old, index) => ({ old, fresh: news[index], qualifies }));
  return shared > 0 ? [{ old: olds.at(-1 - shared), fresh: news.at(-1 - shared), qualifies }] : undefined;
}

/** Whether one local became another: they are declared in the same place, and every mention of each went along. */
function localRenames(
  matches: readonly Match[],
  { before, after }: FileVersions,
): (old: Local, fresh: Local) => boolean {
  const matched = new Set(matches.flatMap(({ old, fresh }) => [old, fresh]));
  const partners = new Map<Node, Node>();
  for (const { old, fresh } of matches.flatMap(({ twins }) => twins))
    if (old && fresh) partners.set(old, fresh).set(fresh, old);
  // A mention in a statement that really changed is judged with that statement.
  const goesTo = (local: Local, version: FileVersion, other: Local, otherVersion: FileVersion): boolean =>
    local.mentions.every((node) => {
      const [partner, edit] = [partners.get(node), version.editAt(node)];
      return partner ? otherVersion.names.mentionAt(partner).local === other : edit && !matched.has(edit);
    });
  const isSwapped = (old: Local, to: string): boolean =>
    before.names
      .mentionsOf(to)
      .some(({ node, local }) => local?.scope === old.scope && partners.get(node)?.text === old.binder.text);
  const successorOf = memoize((old: Local): Local | null => {
    const binder = partners.get(old.binder);
    const fresh = binder && after.names.mentionAt(binder).local;
    if (!fresh || fresh.binder !== binder || isSwapped(old, binder.text)) return null;
    if (before.file.syntax.names.readsVariablesByName?.test(old.scope.text)) return null;
    return goesTo(old, before, fresh, after) && goesTo(fresh, after, old, before) ? fresh : null;
  });
  return (old, fresh) => successorOf(old) === fresh;
}

/** Says what kind of name differs. Null if the difference surely changes behaviour. */
function differenceOf(
  { old, fresh, qualifies }: Twin,
  statement: Statement,
  { before, after }: FileVersions,
  isRenamed: (old: Local, fresh: Local) => boolean,
): Difference | null {
  const [was, is] = [old && before.names.mentionAt(old), fresh && after.names.mentionAt(fresh)];
  const rename = { from: old ? nameOf(old) : "", to: fresh ? nameOf(fresh) : "" };
  const changesCase = /^[a-z]/.test(rename.from) !== /^[a-z]/.test(rename.to);
  if (fresh && changesCase && statement.syntax.names.dependsOnCase?.(fresh)) return null;
  if (was?.local && is?.local && isRenamed(was.local, is.local))
    return is.node === is.local.binder ? localDifference(rename, is.local, statement) : { ...rename, kind: "local" };
  if (was?.local || is?.local) return null;
  if (is && was && defines(statement, is.node))
    return definitionDifference(rename, statement, isAlsoForeign(is, statement, after.names));
  if (is?.kind === "label") return { ...rename, kind: "label", beside: statement.tokens.map(({ text }) => text) };
  return { ...rename, kind: "use", ...accessOf(fresh, statement, after), ...(qualifies && { qualifies }) };
}

const ACCESS = /(?:(?<![.\w$])([\w$]+)|\S)\s*(?:[?!&]?(?<!\.)\.|\??->|::)\s*\$?$/;
/** How code reaches the names of its own object or module. Languages share these few words, so one list serves all. */
const OWN = /^(?:\$?this|[sS]elf|cls|static|exports)$/;

/** How a statement reaches a name. */
function accessOf(
  name: Node | undefined,
  statement: Statement,
  version: FileVersion,
): Pick<UseDifference, "through" | "qualifier" | "module"> {
  if (!name) return { through: "nothing" };
  // Some imports end in the name itself, as Java's do.
  if (isImport(statement))
    return { through: "import", module: version.moduleOf(statement).replace(new RegExp(`/${wordIn(name.text)}$`), "") };
  const lead = name.source.text.slice(Math.max(statement.start, name.start - 200), name.start);
  const access = version.names.mentionAt(name).kind === "member" ? ACCESS.exec(lead) : null;
  const qualifier = access?.[1] ?? "";
  if (OWN.test(qualifier) || name.text.startsWith("@")) return { through: "self" };
  if (!access) return { through: "nothing" };
  const origin = version.originOf(qualifier);
  return { through: "qualifier", qualifier, module: origin && "module" in origin ? origin.module : undefined };
}

function localDifference(rename: Rename, { binder, scope }: Local, statement: Statement): Difference | null {
  const parameter = binder.closest((node) => node === scope || node.is("parameter"));
  const definition = parameter !== scope && functionOf(statement);
  const name = definition && definedName(statement);
  if (!parameter || !definition || !name) return { ...rename, kind: "local" };
  const { syntax, node, text, start } = statement;
  const isPassedByName = syntax.names.takesArgumentsByName?.test(text.slice(0, binder.start - start));
  if (isPassedByName || [parameter, definition, node].some((each) => hasActiveAttribute(syntax, each))) return null;
  if (!syntax.names.hasNamedArguments) return { ...rename, kind: "local" };
  const owner = (isConstructor(syntax, name) && statement.parent && definedName(statement.parent)) || name;
  return { ...rename, kind: "parameter", owner, isPublic: reachOf(statement, name) === "public" };
}

/** Inside a function, only an assignment to the object's own field defines something. */
function defines(statement: Statement, name: Node): boolean {
  const { syntax, node, text, start } = statement;
  if (!isInFunction(syntax, node) || statement.children.length > 0)
    return (
      definedName(statement) === name.text && statement.tokens.find(({ text }) => text === name.text)?.node === name
    );
  const assignsAfter = /^\s*(?::[^=]+)?(?:\|\|)?=(?!=)/.test(text.slice(name.end - start));
  return assignsAfter && /^(?:(?:self|this|cls)\.|\$this->|@)[^\W\d]\w*$/.test(text.slice(0, name.end - start));
}

const OWN_QUALIFIER = /\b(?:this|self|cls|super|crate|exports)(?:\??\.|->|::)$/;

/** A search and replace also hits the members of others: `env.URL` beside a top-level `URL`, or `this.a = options.a`. */
function isAlsoForeign(defined: Mention, statement: Statement, names: Names): boolean {
  const isPlain = statement.depth === 1 && defined.kind === "variable";
  return names.mentionsOf(nameOf(defined.node)).some(({ node, kind }) => {
    const lead = node.source.text.slice(Math.max(0, node.start - 10), node.start);
    const isForeign = kind === "member" && /(?:\.|->|::)$/.test(lead) && !OWN_QUALIFIER.test(lead);
    return isForeign && node !== defined.node && (isPlain || statement.tokens.some((token) => token.node === node));
  });
}

function definitionDifference(rename: Rename, statement: Statement, isAlsoForeign: boolean): Difference | null {
  const { syntax, node, parent } = statement;
  const definition = functionOf(statement);
  const isField = !definition && statement.children.length === 0;
  const isReadByName =
    [node, definition, isField ? parent?.node : undefined].some((each) => each && hasActiveAttribute(syntax, each)) ||
    (isField && syntax.names.isReflected?.(node));
  if (isReadByName || isSpecialName(syntax, rename.from) || isSpecialName(syntax, rename.to)) return null;
  const reach = reachOf(statement, rename.to);
  const owner = ownerOf(statement);
  const isType =
    !definition && statement.tokens.some(({ text }) => /^(?:class|struct|enum|interface|trait|module)$/.test(text));
  // Go and C++ define a method outside its type.
  const isQualified = Boolean(definition?.field("receiver")) || statement.text.includes(`::${rename.to}(`);
  return {
    ...rename,
    kind: "definition",
    reach,
    isMember: !isType && ((owner !== undefined && !isNamespace(owner)) || (isQualified && definition !== undefined)),
    isFunction: definition !== undefined,
    owner: (owner && definedName(owner)) ?? "",
    hasBase: owner !== undefined && hasBase(owner),
    isAlsoForeign,
  };
}

/** The class, module or namespace around a definition. A field that a method assigns belongs to that method's class. */
function ownerOf({ parent }: Statement): Statement | undefined {
  if (!parent?.parent) return undefined;
  const isPassedOver =
    functionOf(parent) || isInFunction(parent.syntax, parent.node) || /^#(?!\[)|^(?:if|else|try)\b/.test(parent.text);
  return isPassedOver ? ownerOf(parent) : parent;
}

function reachOf(statement: Statement, name: string): "file" | "repository" | "public" {
  const { syntax, node, tokens, depth } = statement;
  if (name.startsWith("#")) return "file";
  if (tokens.some(({ text }) => /^(?:file)?private$/.test(text)) && !tokens.some(({ text }) => text === "["))
    return "file";
  if (syntax.isPublic(functionOf(statement) ?? node, name) && !name.startsWith("_")) return "public";
  return syntax.names.hidesInFile && depth === 1 ? "file" : "repository";
}

/** An old name must be gone, and a new one must not have been there: either would now mean something else. */
function disputedNames(twins: readonly Twin[], { before, after }: FileVersions): string[] {
  const renamed = twins.filter(differs).filter(({ old }) => old && !before.names.mentionAt(old).local);
  const accounted = new Set(renamed.flatMap(({ old, fresh }) => [old, fresh]));
  const isLoose = ({ node, local }: Mention): boolean => !local && !accounted.has(node);
  const looseIn = (names: Names, nodes: (Node | undefined)[]): string[] =>
    [...new Set(nodes.flatMap((node) => (node ? nameOf(node) : [])))].filter((name) =>
      names.mentionsOf(name).some(isLoose),
    );
  return [
    ...looseIn(
      after.names,
      renamed.map(({ old }) => old),
    ),
    ...looseIn(
      before.names,
      renamed.map(({ fresh }) => fresh),
    ),
  ];
}
