// The definitions that one version of a file has and the other lacks, described so that a move can be recognised.
import type { Mention } from "../../syntax/names.js";
import { isName } from "../../syntax/names.js";
import { functionOf, isInFunction } from "../../syntax/outline.js";
import type { Lens, Statement } from "../../syntax/statement.js";
import { countEach, memoize } from "../../util/collections.js";
import { definedName, isNamespace } from "./declared.js";
import { hasActiveAttribute, isSpecialName } from "./doubts.js";
import type { FileVersion } from "./file-versions.js";
import { loadOrderOf } from "./load-order.js";
import type { Definition } from "./model.js";
import { skeletonOf } from "./skeleton.js";

/** Most languages take their modifiers from these few keywords, so one list serves all. */
const VISIBILITY = /^(?:export|pub(?:\(\w+\))?|public|protected|internal|(?:file)?private)$/;
const RELATIVE_PATH = /["']\.\.?\//;

const namesIn = memoize(({ children }: Statement) => countEach(children.map(definedName)), new WeakMap());

/** @param other The file's other version. */
export function definitionsIn(version: FileVersion, other: FileVersion): Definition[] {
  return version.edited.flatMap((statement) => {
    const name = (functionOf(statement) || !isInFunction(statement.syntax, statement.node)) && definedName(statement);
    return (name && !isPinned(statement, name) && describe(statement, name, version, other)) || [];
  });
}

/**
 * Whether moving a definition could change what it does. Where definitions run in order, a later one replaces its
 * namesake, and a decorator may register it in that order.
 */
function isPinned({ syntax, node, parent, depth }: Statement, name: string): boolean {
  if (!parent || (depth === 1 && isSpecialName(syntax, name))) return true;
  const hasNamesake = (namesIn(parent).get(name) ?? 0) > 1;
  return (
    Boolean(syntax.names.definesAtRunTime || syntax.names.triesClausesInOrder) &&
    (hasNamesake || hasActiveAttribute(syntax, node))
  );
}

function describe(
  statement: Statement,
  name: string,
  version: FileVersion,
  other: FileVersion,
): Definition | undefined {
  const { syntax, node, text, start, end } = statement;
  const containers = containersOf(statement);
  const classes = containers.filter((each) => definedName(each));
  const visibility = visibilityIn(statement, classes.length > 0);
  const parts = statement.flatten().map((each) => ({
    each,
    ...skeletonOf(each, each === statement ? visibility : undefined),
  }));
  const chains = parts.flatMap((part) => part.chains);
  const mentions = chains.flatMap(([first]) => (first && first.text !== name ? version.names.mentionAt(first) : []));
  if (mentions.some(({ local }) => local && (local.binder.start < start || local.binder.start >= end)))
    return undefined;

  const free = mentions.filter(({ local, kind }) => !local && kind !== "label");
  // A static member has no tie to its class.
  const place = hasWord(statement, /^static$/) ? containers.filter((each) => !classes.includes(each)) : containers;
  const isPublicMember = classes.length > 0 && syntax.isPublic(functionOf(statement) ?? node, name);
  return {
    name,
    start: statement.line,
    end: statement.endLine,
    edits: version.idsOf([...parts.map(({ each }) => each), ...containers]),
    fingerprint: JSON.stringify([
      version.buildTags(),
      place.map(({ shape }) => shape),
      parts.map(({ each, shape }) => `${each.depth - statement.depth} ${each !== statement && each.block} ${shape}`),
    ]),
    chains: chains.map((chain) => chain.map((each) => each.text)),
    visibility: [
      ...statement.tokens.filter((token) => visibility(token.node)).map((token) => token.text),
      isPublicMember,
    ].join(),
    origins: new Map(free.map(({ node }) => [node.text, version.originOf(node.text)])),
    order: loadOrderOf(
      statement,
      name,
      free.map(({ node }) => node),
      version,
    ),
    otherVersion: { origin: other.originOf(name), isUsed: isUsedIn(other, name) },
    isAlsoImported: version.isImported(name),
    canMove: {
      inFile: isOrderFree(statement, free),
      outOfFile: !syntax.names.dependsOnFile?.test(text),
      outOfFolder: !RELATIVE_PATH.test(text) && !syntax.names.dependsOnFolder?.test(text),
    },
  };
}

const hasWord = ({ tokens }: Statement, word: RegExp): boolean => tokens.some(({ text }) => word.test(text));

/** The classes and conditions around a statement, up to any function. */
function containersOf({ parent }: Statement): Statement[] {
  if (!parent?.parent) return [];
  if (parent.children.length > 0 && functionOf(parent))
    return containersOf(parent).filter((each) => !definedName(each));
  return [...(isNamespace(parent) ? [] : [parent]), ...containersOf(parent)];
}

/** Hides the words that say who may use a definition. Outside a class, C's `static` is one. */
function visibilityIn({ syntax }: Statement, isMember: boolean): Lens {
  return (node) => {
    const word = node.end - node.start < 20 && !isName(node) ? node.text : "";
    return VISIBILITY.test(word) || (word === "static" && syntax.names.staticIsVisibility && !isMember)
      ? []
      : undefined;
  };
}

/** Fields and variables are set up in order, and their order can be a layout or a constructor's signature. */
function isOrderFree(statement: Statement, free: readonly Mention[]): boolean {
  if (statement.children.length > 0 || functionOf(statement)) return true;
  if (statement.depth === 1 && free.length === 0) return true;
  return !statement.syntax.names.definesAtRunTime && hasWord(statement, /^const(?:expr)?$/);
}

function isUsedIn({ names }: FileVersion, name: string): boolean {
  return names.mentionsOf(name).some(({ kind, local }) => kind === "variable" && !local);
}
