// Elixir, in which definitions and imports are calls like any other.

import type { Node } from "../syntax/node.js";
import { nodeTypes } from "../syntax/node-types.js";
import type { Declaration } from "../syntax/rules.js";
import { anyValue, type FunctionParts, kinds, type StatementRole } from "../syntax/rules.js";
import { TITLE } from "../syntax/test-patterns.js";
import { elixirAssertions } from "./frameworks/elixir.js";
import type { Family, Language } from "./language.js";
import { dottedToPath, importsMatching, isInConfigFolder } from "./language.js";

const DOCUMENTATION = kinds("doc moduledoc typedoc");
const TYPESPECS = kinds("spec type typep opaque callback macrocallback optional_callbacks behaviour impl");
const IMPORTS = kinds("alias import require");
const DEFINITION = /^def(?:macro|guard|n)?p?$/;

const targetOf = (node: Node | undefined): string => (node?.type === "call" && node.field("target")?.text) || "";

const attributeOf = (node: Node): string =>
  node.type === "unary_operator" && node.children[0]?.type === "@" ? targetOf(node.field("operand")) : "";

function roleOf(node: Node): StatementRole | undefined {
  return TYPESPECS.has(attributeOf(node)) || IMPORTS.has(targetOf(node)) ? "declaration" : undefined;
}

function partsOf(node: Node): FunctionParts | undefined {
  if (!DEFINITION.test(targetOf(node))) return undefined;
  const [signature, keywords] = node.child("arguments")?.operands ?? [];
  const body = node.child("do_block") ?? keywords?.operands[0]?.field("value");
  return { name: /^\w+[?!]?/.exec(signature?.text ?? "")?.[0], head: node, body };
}

const operatorOf = (node: Node | null | undefined): string =>
  (node?.type === "binary_operator" && node.field("operator")?.text) || "";

/** Data that is taken apart, as in `%{id: id}` and `[first | rest]`. */
function isPartOfPattern(node: Node): boolean {
  const operator = operatorOf(node.parent);
  if (operator) return /^(?:\||<>)$/.test(operator) || (/^(?:\\\\|when)$/.test(operator) && node.fieldName === "left");
  return /^(?:tuple|list|map|map_content|keywords|pair)$/.test(node.parent?.type ?? "");
}

function declarationOf(name: Node): Declaration | undefined {
  const pattern = name.type === "identifier" ? name.closest((node) => !isPartOfPattern(node)) : undefined;
  const owner = pattern?.parent;
  if (!pattern || !owner) return undefined;
  const from = (scope: Node | null | undefined): Declaration | undefined =>
    scope ? { scope, from: owner.end, isAssignment: false } : undefined;
  if (pattern.fieldName === "left" && /^(?:=|<-)$/.test(operatorOf(owner)))
    return from(owner.closest(({ type }) => /^(?:do_block|else_block|body|block|call)$/.test(type)));
  if (owner.type !== "arguments") return undefined;
  const head = owner.closest((node) => node !== owner && operatorOf(node) !== "when" && node !== owner.parent);
  if (head?.type === "arguments" && DEFINITION.test(targetOf(head.parent ?? undefined))) return from(head.parent);
  return from([owner.parent, head].find((node) => node?.type === "stab_clause" && owner.start === node.start));
}

const family: Family = {
  id: "elixir",
  declaringKeywords: "defmodule def defmacro",
  probesPlatform: /:os\.type\b|\bSystem\.(?:version|otp_release)\b/,
  ignoreMarkers: [
    ["coveralls-ignore-start", "start"],
    ["coveralls-ignore-stop", "stop"],
    ["coveralls-ignore-next-line", "statement"],
  ],
  files: {
    manifest: /^mix\.exs$/,
    generated: /\.pb(?:\.\w+)?\.ex$/,
    buildScript: /^mix\.exs$/,
    isConfiguration: (path, layout) => path.endsWith(".exs") && isInConfigFolder(path, layout),
  },
  tests: {
    doctest: /^\s*iex>/,
    name: /_test\.exs$/,
    example: { source: "lib/a/x.ex", test: "test/a/x_test.exs" },
  },
  imports: { readers: [importsMatching(/^[ \t]*(?:alias|import|doctest) (?<module>\w+(?:\.\w+)*)/gm, dottedToPath)] },
  lineComment: "#",
};

const nodes = nodeTypes({
  comment: "comment",
  verbatim: "*string char* sigil* quoted_*",
  name: "*identifier alias",
  variable: "identifier",
  arguments: "arguments",
  nonAccess: "binary_operator body",
  definitionName: "*identifier",
  call: "*call",
  body: "*block body",
  statementList: "block",
  simpleStatement: "*call binary_operator",
  sum: "binary_operator",
});

export const elixir: Language = {
  id: "elixir",
  family,
  extensions: [".ex", ".exs"],
  emptyBody: ({ body }) => (/^do\b/.test(body) ? "do nil end" : "nil"),
  syntax: {
    grammar: { name: "elixir", package: "tree-sitter-elixir" },
    nodes,
    blocks: kinds("source do_block else_block rescue_block catch_block after_block body"),
    joinsNext: (node) => attributeOf(node) === "tag",
    roleOf,
    rewrite: (node) => (DOCUMENTATION.has(attributeOf(node)) ? [] : undefined),
    optionalSemicolons: true,
    // Quoted code is compiled into the module that uses it.
    mayBeUnlisted: (definition) => definition.closest((outer) => targetOf(outer) === "quote") !== undefined,
    functions: kinds("call"),
    closures: kinds("anonymous_function"),
    leaves: (node) => /^(?:raise|reraise|throw|exit)$/.test(targetOf(node)),
    partsOf,
    isPublic: (head, name) => !targetOf(head).endsWith("p") && !name.startsWith("_"),
    mutation: {
      choices: kinds("call"),
      loops: new Set(),
      conditionOf: (node) =>
        /^(?:if|unless)$/.test(targetOf(node)) ? node.child("arguments")?.operands[0] : undefined,
      operations: kinds("binary_operator"),
      effects: kinds("call"),
      noop: "nil",
      binds: /[^=!<>]=[^=>~]/,
      callsLeftAlone: /^(?:IO\.(?:puts|warn|inspect)|Process\.sleep|:timer\.sleep)\b/,
      valueFor: anyValue,
      returnsLast: true,
      emptyValues: /^(?:nil|:ok)$/,
      throws: /^(?:raise|throw)[ (]/,
    },
    names: {
      declarationOf,
      calledMembers: kinds("call.target"),
      triesClausesInOrder: true,
      mixesIn: /^use [A-Z]/,
      dependsOnFile: /__MODULE__\b/,
      dependsOnFolder: /__DIR__\b/,
    },
    tests: {
      assertions: elixirAssertions,
      declares: new RegExp(`^(?:@tag .*? )?(?:test|property)[ (]${TITLE}`),
      skips: /@(?:module|describe)?tag (?::skip\b|skip: (?:true|"))/,
      // A match fails the test if it does not hold, and a call without a module may be an imported helper.
      asserts: /\n(?:[{[%:^].* = |[a-z_]\w*[!?]?\()|!\(/,
      idles: /^dbg[( ]/,
    },
  },
};
