// A file before and after a change, with what is needed to look up the names in each version.
import type { Family } from "../../languages/language.js";
import { familyOf } from "../../languages/registry.js";
import { Names } from "../../syntax/names.js";
import type { Node } from "../../syntax/node.js";
import { functionOf } from "../../syntax/outline.js";
import type { Statement } from "../../syntax/statement.js";
import { memoize, once } from "../../util/collections.js";
import type { EditsInPlace } from "../edits.js";
import type { ParsedChange } from "../parse-change.js";
import { definedName, isImport, isNamespace } from "./declared.js";
import { memberOf, moduleOf, namesFrom } from "./imported.js";
import type { NameOrigin } from "./model.js";

export interface FileVersion {
  file: Statement;
  names: Names;
  /** The statements that only this version has. */
  edited: readonly Statement[];
  /** The places of some statements in `edited`, if they are in it. */
  idsOf(statements: readonly Statement[]): number[];
  /** The edited statement that a node belongs to, if any. */
  editAt(node: Node): Statement | undefined;
  originOf(name: string): NameOrigin | undefined;
  isImported(name: string): boolean;
  moduleOf(anImport: Statement): string;
  wildcards(): string;
  /** The part of its name, and the comments, that say when or how the whole file is built. */
  buildTags(): string[];
}

export interface FileVersions {
  edits: EditsInPlace;
  before: FileVersion;
  after: FileVersion;
}

export function readFileVersions({ path, before, after }: ParsedChange, edits: EditsInPlace): FileVersions {
  return {
    before: readFileVersion(before, edits.removed, path),
    after: readFileVersion(after, edits.added, path),
    edits,
  };
}

function readFileVersion(file: Statement, edited: readonly Statement[], path: string): FileVersion {
  const family = familyOf(path);
  const ids = new Map(edited.map((statement, id) => [statement, id]));
  const outermost = once(() => providersIn(file));
  const providers = once(() => new Map(outermost().flatMap((each) => namesFrom(each).map((name) => [name, each]))));
  const imports = once(() => outermost().filter(isImport));
  const imported = once(() => new Set(imports().flatMap(namesFrom)));
  const isBuildTag = ({ node, role, text }: Statement): boolean =>
    node.isComment && role !== "declaration" && !text.startsWith("#!");
  return {
    file,
    names: new Names(file.syntax, file.node),
    edited,
    idsOf: (statements) => statements.flatMap((statement) => ids.get(statement) ?? []),
    editAt: ({ start }) => [file.at(start)].find((statement) => ids.has(statement)),
    originOf: memoize((name: string) => {
      const provider = providers().get(name);
      return provider && originIn(provider, name, family, ids.has(provider));
    }),
    isImported: (name) => imported().has(name),
    moduleOf: (statement) => moduleOf(statement, family),
    wildcards: () =>
      imports()
        .flatMap(({ text }) => (/^(?!export)[^"']*\*(?! as)/.test(text) ? text : []))
        .sort()
        .join(),
    buildTags: once(() => [
      family?.files.platform?.exec(path)?.[0] ?? "",
      ...file.children.filter(isBuildTag).map(({ shape }) => shape),
    ]),
  };
}

/** The statements whose names other code of the file can use bare. In many languages, that includes a class's members. */
function providersIn({ children, syntax }: Statement): Statement[] {
  return children.flatMap((child) => {
    if (child.children.length === 0) return child;
    if (isNamespace(child) || child.node.is("import")) return providersIn(child);
    const hasBareMembers = !syntax.names.needsReceiver && definedName(child) && !functionOf(child);
    // A constructor has its class's name, so the class comes last.
    return hasBareMembers ? [...providersIn(child), child] : child;
  });
}

function originIn(statement: Statement, name: string, family: Family | null, isEdited: boolean): NameOrigin {
  if (isImport(statement)) return { module: moduleOf(statement, family), member: memberOf(statement, name), isEdited };
  const words = statement.flatten().flatMap(({ tokens }) => tokens.map(({ text }) => text));
  const defined = words.join(" ").replace(/^(?:export|pub) /, "");
  const isPlain = statement.children.length === 0;
  const isVariable = isPlain && /^(?:let|var) |^[a-z_]\w* = \w+$/.test(defined);
  const mayHoldState = isVariable || (isPlain && /^static |[[{]|\b(?:new|dict|list|set)\b/.test(defined));
  const isMember = statement.parent?.parent && !isNamespace(statement.parent);
  return { defined, mayHoldState, isVariable, isShared: !isMember && !/^(?:static|private|local) /.test(defined) };
}
