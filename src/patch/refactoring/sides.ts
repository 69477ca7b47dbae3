// The two sides of a file's change, ready for questions about its names.
import type { Family } from "../../languages/language.js";
import { importsOf } from "../../languages/modules.js";
import { familyOf } from "../../languages/registry.js";
import { Names } from "../../syntax/names.js";
import type { Node } from "../../syntax/node.js";
import type { Statement } from "../../syntax/statement.js";
import { memoize, once } from "../../util/collections.js";
import type { EditsInPlace } from "../edits.js";
import type { ParsedChange } from "../parse-change.js";
import { definedName, isImport, isNamespace } from "./declared.js";
import type { Origin } from "./model.js";

export interface Side {
  names: Names;
  /** The statements that only this side has. */
  edited: readonly Statement[];
  /** The places of some statements in `edited`, if they are in it. */
  idsOf(statements: readonly Statement[]): number[];
  /** The edited statement that a node belongs to, if any. */
  editAt(node: Node): Statement | undefined;
  originOf(name: string): Origin | undefined;
  /** The part of its name, and the comments, that say when or how the whole file is built. */
  buildTags(): string[];
}

export interface Sides {
  edits: EditsInPlace;
  before: Side;
  after: Side;
}

export function sidesOf({ path, before, after }: ParsedChange, edits: EditsInPlace): Sides {
  return { before: sideOf(before, edits.removed, path), after: sideOf(after, edits.added, path), edits };
}

function sideOf(file: Statement, edited: readonly Statement[], path: string): Side {
  const family = familyOf(path);
  const ids = new Map(edited.map((statement, id) => [statement, id]));
  const providers = once(
    () => new Map(topLevelOf(file).flatMap((each) => namesFrom(each).map((name) => [name, each]))),
  );
  const isBuildTag = ({ node, role, text }: Statement): boolean =>
    node.isComment && role !== "declaration" && !text.startsWith("#!");
  return {
    names: new Names(file.syntax, file.node),
    edited,
    idsOf: (statements) => statements.flatMap((statement) => ids.get(statement) ?? []),
    editAt: ({ start }) => [file.at(start)].find((statement) => ids.has(statement)),
    originOf: memoize((name: string) => {
      const provider = providers().get(name);
      return provider && originIn(provider, family, ids.has(provider));
    }),
    buildTags: once(() => [
      family?.files.platform?.exec(path)?.[0] ?? "",
      ...file.children.filter(isBuildTag).map(({ shape }) => shape),
    ]),
  };
}

function topLevelOf({ children }: Statement): Statement[] {
  const opensUp = (child: Statement): boolean => isNamespace(child) || child.node.type === "import_declaration";
  return children.flatMap((child) => (child.children.length > 0 && opensUp(child) ? topLevelOf(child) : child));
}

function namesFrom(statement: Statement): string[] {
  if (!isImport(statement)) return [definedName(statement) ?? ""];
  return /^(?:module\.)?export/.test(statement.text) ? [] : statement.tokens.map(({ text }) => text);
}

function originIn(statement: Statement, family: Family | null, isEdited: boolean): Origin {
  if (isImport(statement)) return { module: importsOf(family, statement.text)[0]?.module ?? "", isEdited };
  const words = statement.flatten().flatMap(({ tokens }) => tokens.map(({ text }) => text));
  const defined = words.join(" ").replace(/^(?:export|pub) /, "");
  const mayHoldState =
    statement.children.length === 0 &&
    /^(?:let|var|static) |[[{]|\b(?:new|dict|list|set)\b|^[a-z_]\w* = \w+$/.test(defined);
  return { defined, mayHoldState };
}
