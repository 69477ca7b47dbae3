// Ruby.

import type { Node } from "../syntax/node.js";
import { nodeTypes } from "../syntax/node-types.js";
import { anyValue, kinds, type Part, type StatementRole, spelled } from "../syntax/rules.js";
import { declaredAt } from "../syntax/scopes.js";
import { asDoubleQuoted } from "../syntax/styles.js";
import { TITLE } from "../syntax/test-patterns.js";
import { rubyAssertions, rubySwitches } from "./frameworks/ruby.js";
import type { Family, Language } from "./language.js";
import { asRelative, importsMatching, isInConfigFolder } from "./language.js";

const MAGIC_COMMENT =
  /^#\s*(?:-\*-.*)?(?:frozen[_-]string[_-]literal|(?:en)?coding|warn_indent|shareable_constant_value)\s*[:=]/i;
const LOADS = /^(?:require|require_relative|autoload)[ (]/;
/** A final comma here takes an array apart, or matches any further elements. */
const DESTRUCTURING = /pattern$|^(?:left_assignment_list|destructured_\w+|block_parameters)$/;
const VISIBILITY = /^(?:private|protected|public)$/;

function stringParts(node: Node): Part[] | undefined {
  const { text } = node;
  if (text.startsWith("'"))
    return [spelled(node, `"${asDoubleQuoted(text.slice(1, -1)).replace(/"|#(?=[{$@])/g, "\\$&")}"`)];
  return text.startsWith('"') && node.child("interpolation") ? [...node.children] : undefined;
}

function rewrite(node: Node): readonly Part[] | undefined {
  switch (node.type) {
    case "string":
      return stringParts(node);
    case "escape_sequence":
      return [spelled(node, node.text)];
    case "chained_string":
    case "string_array":
    case "symbol_array":
      return node.children;
    case ",":
      return DESTRUCTURING.test(node.parent?.type ?? "") ? [spelled(node, ",")] : undefined;
  }
  return undefined;
}

/** What RuboCop rewrites: `:a => 1` is `a: 1`, and a call's parentheses are optional. */
function restyle(node: Node): readonly Part[] | undefined {
  const [key, value] = node.type === "pair" ? [node.field("key"), node.field("value")] : [];
  if (key && value && /^(?:simple|hash_key)_symbol$/.test(key.type))
    return [spelled(key, `${key.text.replace(/^:/, "")}:`), value];
  if (node.type === "integer") return [spelled(node, node.text.replaceAll("_", ""))];
  // `super()` passes nothing on, and `a()` is never a local.
  const hasArguments = /^(?:argument_list|method_parameters)$/.test(node.type) && node.operands.length > 0;
  return hasArguments ? [spelled(node, "("), ...node.operands] : undefined;
}

const leaves = ({ type, text }: Node): boolean =>
  /^(?:return|next|break)$/.test(type) ||
  (/^(?:call|identifier)$/.test(type) && /^(?:raise|fail|throw|abort|exit)\b/.test(text));

function roleOf(node: Node): StatementRole | undefined {
  if (node.type === "identifier" && VISIBILITY.test(node.text)) return "directive";
  return node.type === "call" && LOADS.test(node.text) ? "declaration" : undefined;
}

function isPublic(head: Node, name: string): boolean {
  if (!/^(?!initialize$)[a-z]/i.test(name)) return false;
  if (head.parent?.type === "argument_list") return !/^pr/.test(head.parent.previous?.text ?? "");
  const section = head.parent?.children.findLast(
    (node) => node.type === "identifier" && node.start < head.start && VISIBILITY.test(node.text),
  );
  return head.type === "singleton_method" || (section?.text ?? "public") === "public";
}

const declaredLocally = declaredAt({
  binders: "method_parameters block_parameters lambda_parameters",
  assignments: "assignment.left operator_assignment.left for.pattern exception_variable",
  patterns: `optional_parameter.name splat_parameter.name keyword_parameter.name hash_splat_parameter.name
    block_parameter.name destructured_parameter left_assignment_list rest_assignment`,
  hoists: true,
});

const family: Family = {
  id: "ruby",
  declaringKeywords: "class module def",
  probesPlatform: /\bRUBY_(?:VERSION|PLATFORM|ENGINE)\b|\bGem\.win_platform\?|\bdefined\?\(?(?:::)?[A-Z]/,
  ignoreMarkers: [[":nocov:", "toggle"]],
  files: {
    manifest: /^Gemfile$|\.gemspec$/,
    generated: /_pb\.rb$|(?:^|\/)db\/schema\.rb$/,
    buildScript: /.\.rake$/i,
    isConfiguration: isInConfigFolder,
  },
  tests: {
    collects: "affix",
    takesPrefix: true,
    content: /def test_|class \w+ ?<.*(?:TestCase|::Test)|require\b.*(?:(?:spec|test|rails)_helper|minitest)/,
    example: { source: "lib/a/x.rb", test: "test/a/x_test.rb" },
  },
  imports: {
    readers: [
      importsMatching(/^[ \t]*require[ (]["'](?<module>[^"'\n]+)/gm),
      importsMatching(/^[ \t]*require_relative[ (]["'](?<module>[^"'\n]+)/gm, asRelative),
    ],
  },
  lineComment: "#",
};

const nodes = nodeTypes({
  comment: "comment",
  verbatim: "*string* *symbol* heredoc_* character regex subshell uninterpreted",
  patternOrSymbol: "*symbol* regex",
  name: "identifier constant instance_variable class_variable simple_symbol",
  variable: "identifier",
  keyOrVariable: "hash_key_symbol",
  arguments: "*argument*",
  nonAccess: "binary range lambda lambda_parameters block_body body_statement",
  definitionName: "identifier constant operator setter",
  nameHolder: "assignment",
  assignment: "assignment",
  call: "call",
  class: "class singleton_class",
  parameter: "*_parameter *_parameters",
  lambda: "lambda",
  functionScope: "method singleton_method lambda",
  blockScope: "*block",
  typeScope: "class module",
  statement: "*_statement",
  body: "body_statement",
  statementList: "body_statement",
  simpleStatement: "return *assignment call binary",
  emptyStatement: "empty_statement",
  statementTail: "heredoc_body",
  return: "return",
  parenthesized: "parenthesized_statements",
  sum: "binary",
});

export const ruby: Language = {
  id: "ruby",
  family,
  extensions: [".rb", ".rake"],
  emptyBody: ({ header, body }) =>
    !header.startsWith("def ") ? null : /[ )]= *$/.test(header) ? "nil" : `return; ${body}`,
  syntax: {
    grammar: { name: "ruby", copyright: "2016 Rob Rix" },
    nodes,
    blocks: kinds("program body_statement block_body then else do begin ensure"),
    branches: kinds("elsif else when in_clause"),
    roleOf,
    rewrite,
    isDirective: ({ text }) => MAGIC_COMMENT.test(text),
    optionalSemicolons: true,
    runsAtTopLevel: true,
    listsEveryStatement: true,
    functions: kinds("method singleton_method"),
    closures: kinds("block do_block lambda"),
    leaves,
    isPublic,
    styles: { restyle },
    mutation: {
      choices: kinds("if elsif unless if_modifier unless_modifier conditional"),
      loops: kinds("while until while_modifier until_modifier"),
      operations: kinds("binary"),
      effects: kinds("call binary assignment operator_assignment"),
      noop: "nil",
      binds: /[^=!<>]=[^=>~]/,
      callsLeftAlone: /^(?:Kernel\.|\$stderr\.)?(?:puts|warn|sleep)(?:[ (]|$)/,
      valueFor: anyValue,
      assignmentsDeclare: true,
      returnsLast: true,
      emptyValues: /^(?:nil|self)$/,
      throws: /^(?:raise|throw)[ (]/,
      callsConstructor: /^super\(/,
      equalityMethod: "eql?",
    },
    names: {
      declarationOf: (name) => (name.type === "identifier" ? declaredLocally(name) : undefined),
      calledMembers: kinds("call.method"),
      hasNamedArguments: true,
      definesAtRunTime: true,
      findsMembersAtRunTime: true,
      inherits: /\bclass \S+ < /,
      mixesIn: /^(?:include|extend|prepend|use) [A-Z]/,
      specialNames: /^(?:to_(?:s|str|h|a)|marshal_\w+|method_missing)$/,
      readsVariablesByName: /\beval\(|\bbinding\b[.)]/,
      dependsOnFile: /__FILE__\b/,
      dependsOnFolder: /__dir__\b|\brequire_relative\b/,
    },
    tests: {
      assertions: rubyAssertions,
      switches: rubySwitches,
      declares: new RegExp(`^def test_|^[xf]?(?:it|specify|test|scenario|should|example)[ (]${TITLE}`),
      skips:
        /^x(?:it|specify|scenario|describe|context)\b|^(?:skip|pending)\b(?!.* (?:if|unless) | ?[=.])|^(?:it|describe|context)\b.*, (?::skip\b|skip: (?:true|["']))/,
      focuses: /^f(?:it|describe|context)[ (]["'A-Z]|^(?:it|describe|context)\b.*, (?::focus\b|focus: true)/,
      // A call without a receiver may be an included helper.
      asserts: /\n[a-z_]\w*[!?]?(?:$|\(| (?![-+|]*=))/m,
      idles: /^(?:puts|printf?)[( ]/,
    },
  },
};
