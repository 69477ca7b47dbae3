// C, C++ and Objective-C.

import type { Node } from "../syntax/node.js";
import { nodeTypes } from "../syntax/node-types.js";
import { declaredName, modifiersOf } from "../syntax/outline.js";
import { kinds, type Part, type StatementRole, type Syntax, spelled } from "../syntax/rules.js";
import { declaredAt } from "../syntax/scopes.js";
import { lintAttributes, soleStatementUnder } from "../syntax/styles.js";
import { BARE_CALL } from "../syntax/test-patterns.js";
import { once } from "../util/collections.js";
import { cAssertions } from "./frameworks/c.js";
import type { Family, FunctionSource, Language } from "./language.js";
import { BARE_METHOD, importsMatching, startingWith, TYPED_FUNCTION } from "./language.js";

const CONDITIONALS = kinds("preproc_if preproc_ifdef preproc_elif preproc_elifdef preproc_else");
const DIRECTIVES = kinds("preproc_def preproc_function_def preproc_call");
const DECLARATIONS = kinds(`preproc_include using_declaration alias_declaration namespace_alias_definition
  namespace_definition linkage_specification friend_declaration access_specifier`);
const TYPES = kinds("type_definition struct_specifier union_specifier class_specifier");
/** What makes a declaration do something: a value, a size, an attribute, a base class, an enumeration. */
const ACTIVE =
  /^(?:init_declarator|=|bitfield_clause|attribute_\w+|base_class_clause|enumerator_list|optional_\w+|array_declarator|number_literal)$/;
const QUOTED = /"(?:\\[\s\S]|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/.source;
const MACRO_TOKEN = new RegExp(
  `\\/\\*[\\s\\S]*?\\*\\/|\\/\\/(?:\\\\\\n|.)*|\\\\\\n|((?:\\w*(?:${QUOTED})|[\\w.]+|[-+*%<>=!&|^#:]+|\\/=|\\S))`,
  "g",
);
const DEFINITION = /^[ \t]*#[ \t]*define\b(?:\\\n|.)*/gm;
const LOOKS_LIKE_CPP = /^\s*(?:namespace\b|class\s+\w|template\s*<|using\s+\w.*;|public:)|\bstd::/m;

const LINKAGE_GUARD = /^#if(?:def | defined ?\(?)__cplusplus\)?.*\n(?:extern "C"\s*\{|\}).*\n#endif.*/gm;

/** The braces of `extern "C"` pair up across two conditions, which the grammar cannot follow. Each passes as a comment. */
const hideLinkageGuards = (text: string): string =>
  text.replace(LINKAGE_GUARD, (guard) => `/*${guard.slice(2, -2).replace(/./g, " ")}*/`);

/** The grammar ends a macro at its first comment. */
function hideCommentsInMacros(text: string): string {
  const hide = (found: string): string => (found.startsWith("/*") ? found.replace(/[^\\\n]/g, " ") : found);
  return text.replace(DEFINITION, (macro) => macro.replace(new RegExp(`${QUOTED}|\\/\\*[\\s\\S]*?\\*\\/`, "g"), hide));
}

/** Macros can defeat the grammar, but not this. Raw strings and line splices could. */
function differOnlyInLayout(before: string, after: string): boolean {
  const tokensOf = (text: string): string =>
    text
      .replace(new RegExp(`(${QUOTED})|\\/\\*[\\s\\S]*?\\*\\/|\\/\\/.*`, "g"), (_, quoted) => quoted ?? " ")
      .split(/(^[ \t]*#(?:\\\n|.)*)/m)
      // A directive ends with its line, and a blank can change what it defines.
      .flatMap((part, index) => (index % 2 ? part.trim() : (part.match(MACRO_TOKEN) ?? [])))
      .join("\n");
  return !/\bR"|\/\/.*\\\n/.test(before + after) && tokensOf(before) === tokensOf(after);
}

/** The grammar leaves a directive's body as raw text, with its comments and line continuations. */
function rewrite(node: Node): readonly Part[] | undefined {
  if (node.type === "concatenated_string") return node.children;
  if (!DIRECTIVES.has(node.type)) return undefined;
  const tokens = [...node.text.matchAll(MACRO_TOKEN)].flatMap(({ 1: text, index }) =>
    text ? { text, node, start: node.start + index, end: node.start + index + text.length } : [],
  );
  // `#define A(b)` and `#define A (b)` differ by a blank.
  return tokens.map((token, index) => (index === 0 ? { ...token, text: node.type } : token));
}

function isIncludeGuard(node: Node | null): boolean {
  if (node?.type !== "preproc_ifdef" || !node.child("#ifndef") || node.parent?.parent || node.next) return false;
  const [name, first, second] = node.operands;
  return (
    second !== undefined &&
    first?.type === "preproc_def" &&
    first.field("name")?.text === name?.text &&
    !first.field("value")
  );
}

const isActive = (node: Node): boolean =>
  (ACTIVE.test(node.type) && !node.text.endsWith("[]")) ||
  (node.type !== "field_declaration_list" && node.children.some(isActive));

function isBodiless(node: Node): boolean {
  if (node.type === "template_declaration") return node.operands.slice(1).every(isBodiless);
  if (node.type === "field_declaration") return /\)[^()]*=\s*0\s*;$/.test(node.text) || !isActive(node);
  if (TYPES.has(node.type)) return !isActive(node);
  // Inside a function, `Lock lock(mutex);` reads like a prototype.
  if (node.type !== "declaration" || node.closest(({ type }) => type === "compound_statement")) return false;
  // Outside one, so does `Pool pool(size);`.
  const isPrototype = node.text.includes("(") && !/\(\s*(?!void\b)\w+(?:\s*,\s*\w+)*\s*\)\s*;$/.test(node.text);
  return !isActive(node) && (isPrototype || modifiersOf(node).includes("extern"));
}

function roleOf(node: Node): StatementRole | undefined {
  const isBoilerplate =
    isIncludeGuard(node) ||
    (isIncludeGuard(node.parent) && node.parent?.operands[1] === node) ||
    (node.type === "preproc_call" && /^#\s*pragma\s+once\b/.test(node.text)) ||
    (node.type === "preproc_ifdef" &&
      node.operands.map(({ type }) => type).join() === "identifier,linkage_specification");
  if (isBoilerplate || DECLARATIONS.has(node.type) || isBodiless(node)) return "declaration";
  return DIRECTIVES.has(node.type) ? "directive" : undefined;
}

/** The operands of `#if` and its kin are statements, but for the condition. */
export function isUnderPreprocessor(node: Node): boolean | undefined {
  const { parent } = node;
  if (!node.isNamed || !parent || !CONDITIONALS.has(parent.type)) return undefined;
  if (/enumerator|enum_member|initializer/.test(parent.closest(({ type }) => !CONDITIONALS.has(type))?.type ?? ""))
    return false;
  return parent.type === "preproc_else" || node.previous?.previous !== undefined;
}

export function isConditional(node: Node): boolean {
  return node.closest((outer) => CONDITIONALS.has(outer.type) && !isIncludeGuard(outer)) !== undefined;
}

/** A compiler emits nothing for a template, or for an inline or static function, until something uses it. */
function mayBeUnlisted(definition: Node): boolean {
  const head = definition.text.slice(0, definition.text.indexOf("("));
  const isInType = definition.closest(({ type }) => /^(?:template_declaration|field_declaration_list)$/.test(type));
  return isConditional(definition) || isInType !== undefined || /inline|\b(?:static|const(?:expr|eval))\b/i.test(head);
}

/** What clang-tidy modernises: `override` and `nullptr`. */
function restyle(node: Node): readonly Part[] | undefined {
  if (node.type === "virtual_specifier") return [];
  return node.type === "null" ? [spelled(node, "nullptr")] : undefined;
}

const LINT_PRAGMA = /^#\s*pragma\s+(?:(?:GCC|clang)\s+diagnostic|warning)\b/;
const isLintAttribute = lintAttributes(/\[\[/, /deprecated|maybe_unused|nodiscard/);

const soleStatement = soleStatementUnder(
  "compound_statement",
  "if_statement else_clause for_statement for_range_loop while_statement do_statement",
);

/** A macro may stand for several statements, and then braces around it are a fix. */
const unbrace = (block: Node): Node | undefined =>
  [soleStatement(block)].find((statement) => !/^[A-Z][A-Z\d_]+ ?[(;]/.test(statement?.text ?? ""));

/** For both grammars: C++'s is C's with additions. */
const nodes = nodeTypes({
  comment: "comment",
  verbatim: "*string* char_literal character",
  adjacentStrings: "concatenated_string",
  name: "*identifier",
  variable: "identifier",
  arguments: "*argument_list",
  labelHolder: "labeled_statement",
  nonAccess: "binary_expression subscript_range_designator for_range_loop lambda_*",
  macroBody: "preproc_arg",
  definitionName: "*identifier operator_name destructor_name",
  nameHolder: "*_declarator function_definition struct_specifier class_specifier assignment_expression",
  assignment: "assignment_expression",
  call: "call_expression",
  class: "class_specifier",
  parameter: "parameter_list *parameter_declaration",
  attribute: "attribute_specifier attribute_declaration",
  modifier: "storage_class_specifier",
  functionScope: "function_definition lambda_expression",
  blockScope: `compound_statement if_statement switch_statement while_statement for_statement for_range_loop
    try_statement catch_clause`,
  typeScope: "*declaration_list enum_specifier class_specifier",
  statement: "*_statement",
  body: "compound_statement",
  simpleStatement: "*return_statement *expression*",
  expressionStatement: "expression_statement",
  labeledStatement: "labeled_statement",
  return: "return_statement",
  import: "preproc_include using_declaration",
  buildCondition: "preproc_if* preproc_el*",
  parenthesized: "parenthesized_expression condition_clause",
  sum: "binary_expression",
});

const syntax: Syntax = {
  grammar: { name: "cpp", copyright: "2014 Max Brunsfeld" },
  prepare: (text) => hideLinkageGuards(hideCommentsInMacros(text)),
  nodes,
  blocks: kinds("translation_unit compound_statement declaration_list field_declaration_list"),
  clauses: { case_statement: ":" },
  branches: kinds("else_clause catch_clause"),
  isStatement: isUnderPreprocessor,
  roleOf,
  rewrite,
  unchangedIn: (before, after) => once(() => differOnlyInLayout(before, after)),
  isDirective: ({ text }) => text.startsWith("#"),
  preprocessed: true,
  mayBeUnlisted,
  functions: kinds("function_definition"),
  closures: kinds("lambda_expression"),
  styles: { restyle, unbrace },
  isPublic(head, name) {
    if (head.parent?.type !== "field_declaration_list") {
      const isHidden = head.closest((outer) => outer.type === "namespace_definition" && !declaredName(outer));
      return !isHidden && !modifiersOf(head).includes("static") && /^(?!operator\b|main$)\w/.test(name);
    }
    const access = head.parent.children.findLast(
      ({ type, start }) => type === "access_specifier" && start < head.start,
    );
    return (
      /^(?!operator\b)\w/.test(name) &&
      (access ? access.text === "public" : head.parent.parent?.type !== "class_specifier")
    );
  },
  isLintSetting: (node) => (node.type === "preproc_call" ? LINT_PRAGMA.test(node.text) : isLintAttribute(node)),
  mutation: {
    choices: kinds("if_statement conditional_expression"),
    loops: kinds("while_statement do_statement for_statement"),
    operations: kinds("binary_expression"),
    effects: kinds("call_expression assignment_expression update_expression throw_statement"),
    noop: ";",
    truth: ["1", "0"],
    binds: /[^=!<>]=[^=]|;/,
    callsLeftAlone:
      /^(?:std::)?(?:printf|puts|perror|fflush|syslog|assert|u?sleep|nanosleep|this_thread::sleep_for|[DV]?LOG|DCHECK\w*)\(|^fprintf\(stderr,|^(?:std::)?c(?:err|log) <</,
    keeping: {
      truth: (code) => `(${code})`,
      statement: (original) => `{ if (0) { ${original} } }`,
      value: (value, original) => `(1 ? ${value} : (${original}))`,
    },
    minMax: /^(?:std::|f)m(?:in|ax)$/,
    valueFor: (header) =>
      /^[^(]*(?:\b(?:int|long|short|char|float|double|bool|\w+_t) |\* ?)[\w:]+ ?\(/.test(header) ? "0" : undefined,
    emptyValues: /^(?:NULL|nullptr|this|self)$/,
    throws: /^(?:throw|raise|panic|error)[ (]/,
  },
  names: {
    declarationOf: declaredAt({
      binders: `parameter_declaration.declarator optional_parameter_declaration.declarator declaration.declarator
        init_declarator.declarator for_range_loop.declarator`,
      patterns:
        "pointer_declarator.declarator array_declarator.declarator reference_declarator structured_binding_declarator",
    }),
    hidesInFile: true,
    staticIsVisibility: true,
    inherits: /\b(?:class|struct) \S+ : \w/,
    plainAttributes: /nodiscard|maybe_unused/,
    readsVariablesByName: /\binclude "/,
    dependsOnFile: /__FILE(?:NAME)?__\b/,
  },
  tests: {
    assertions: cAssertions,
    declares:
      /^(?:(?:TEST(?:_F|_P)?|TYPED_TEST)\(\w+, ?(?:DISABLED_)?|(?:TEST_CASE|SCENARIO)\("|[A-Z_]*TEST[A-Z_]*\((?=\w+\))|void (?=test_))(?<name>[^"()]+)(?:"|(?:\(\w*)?\) ?\{)/,
    skips: /^\w*TEST\w*\([^)]*\bDISABLED_|^(?:GTEST_SKIP|SKIP|TEST_IGNORE\w*)\(/,
    asserts: BARE_CALL,
    idles: /^(?:printf?|puts)\(/,
  },
};

const family: Family = {
  id: "c",
  declaringKeywords: "class struct enum",
  declarations: [BARE_METHOD, TYPED_FUNCTION],
  files: {
    buildManifest: /^(?:CMakeLists\.txt|meson\.build)$/,
    header: /\.(?:h|hh|hpp|hxx)$/,
    generated: /\.pb(?:\.\w+)?\.(?:cc|h)$|_generated\.h$/,
    benchmark: /[._]bench(?:mark)?\.(?:cc|cpp)$/,
  },
  tests: {
    content:
      /TEST(?:_[A-Z]+)?\(|#\s*include.*(?:gtest|gmock|QtTest|QTest|boost\/test|catch|doctest|unity|cmocka)|import XCTest\b/,
    example: { source: "src/x.c", test: "tests/x_test.c" },
  },
  imports: { readers: [importsMatching(/^#[ \t]*(?:include|import) ?["<](?<module>[^">\n]+)/gm)], hasSearchPath: true },
};

const returnTypeOf = ({ name, header }: FunctionSource): string =>
  header
    .slice(0, header.search(new RegExp(`(?:\\w+::)*${name.replace(/\W/g, "\\$&")}\\s*\\(`)))
    .replace(/\b(?:static|inline|extern|virtual|constexpr)\b|^template\s*<.*?>/gs, "")
    .trim();

/** @param zeroOf Gives the zero of a type. */
function emptiedWith(zeroOf: (type: string) => string): Language["emptyBody"] {
  return (definition) => {
    const type = returnTypeOf(definition);
    // A constructor has no type, and a reference or a deduced type has no zero.
    if (/^$|&$|\bauto$/.test(type) || !definition.body.startsWith("{")) return null;
    return startingWith(`if (1) return${/\bvoid$/.test(type) ? "" : ` ${zeroOf(type)}`};`, definition.body);
  };
}

export const c: Language = {
  id: "c",
  family,
  extensions: [".c", ".h"],
  emptyBody: emptiedWith((type) => `(${type}){0}`),
  syntax: {
    ...syntax,
    grammar: { name: "c", copyright: "2014 Max Brunsfeld" },
    // C++ headers end in `.h` too.
    grammarFor: (text) => (LOOKS_LIKE_CPP.test(text) ? syntax.grammar : undefined),
  },
};

export const cpp: Language = {
  id: "cpp",
  family,
  extensions: [".cpp", ".cc", ".cxx", ".c++", ".hpp", ".hh", ".hxx", ".h++", ".ipp", ".inl", ".tpp"],
  emptyBody: emptiedWith(() => "{}"),
  syntax,
};

export const objectiveC: Language = { id: "objective-c", extensions: [".m", ".mm"], family };
