// Rust.

import type { Node } from "../syntax/node.js";
import { nodeTypes } from "../syntax/node-types.js";
import { kinds, type Part, type StatementRole } from "../syntax/rules.js";
import { declaredAt } from "../syntax/scopes.js";
import { lintAttributes } from "../syntax/styles.js";
import { fileNameOf } from "../util/paths.js";
import { rustAssertions, rustSwitches } from "./frameworks/rust.js";
import type { Family, FunctionSource, Language } from "./language.js";
import { asRelative, dottedToPath, importsMatching, startingWith, withSubmodules } from "./language.js";
import { rustStyles } from "./rust-style.js";

const DECLARATIONS = kinds(`use_declaration extern_crate_declaration mod_item type_item associated_type struct_item
  union_item field_declaration trait_item function_signature_item foreign_mod_item`);
const DERIVE = /^#\[\s*(?:cfg_attr\(.*,\s*)?derive\b/s;
const TEST_ATTRIBUTE = "#\\[(?:[\\w:]+::)?(?:test|rstest|test_case|bench|quickcheck|wasm_bindgen_test)\\b";

const isAttribute = (node: Node | undefined): node is Node => node?.type === "attribute_item";

/** In a macro's arguments, `(a,)` is a tuple unless the name of a function or macro stands before it. */
function rewrite(node: Node): readonly Part[] | undefined {
  const group = node.parent;
  if (node.type !== "," || group?.type !== "token_tree" || group.children[0]?.type !== "(") return undefined;
  const isCall = /^(?:identifier|!)$/.test(group.previous?.type ?? "");
  return !isCall && group.child(",") === node ? [{ text: ",", node, start: node.start, end: node.end }] : undefined;
}

function roleOf(node: Node): StatementRole | undefined {
  if (node.type === "inner_attribute_item") return "directive";
  // The length of an array is a value.
  if (node.type === "field_declaration" && node.text.includes(";")) return "code";
  return DECLARATIONS.has(node.type) || isAttribute(node) ? "declaration" : undefined;
}

/** The item that an attribute stands on, from its first attribute to its end. */
function attributed(marked: Node): [Node, Node] | undefined {
  const attribute = marked.parent;
  if (attribute?.type === "inner_attribute_item" && attribute.parent) return [attribute.parent, attribute.parent];
  if (!attribute || !isAttribute(attribute)) return undefined;
  let [first, last] = [attribute, attribute];
  while (isAttribute(first.previous)) first = first.previous;
  while (last.type === "attribute_item" && last.next) last = last.next;
  return [first, last];
}

function zeroOf(header: string): string | undefined {
  if (/\bconst fn\b|->\s*Self\b/.test(header)) return undefined;
  return /->\s*(\w+::)*Result\b/.test(header) ? "Ok(Default::default())" : "Default::default()";
}

function emptyBody({ header, body }: FunctionSource): string | null {
  const value = zeroOf(header);
  return value ? startingWith(`if true { return ${value}; }`, body) : null;
}

/** A capitalised name in a pattern is a constant or a variant. */
const declaredInPattern = declaredAt({
  binders: `parameter.pattern closure_parameters let_declaration.pattern let_condition.pattern for_expression.pattern
    match_arm.pattern`,
  patterns: `match_pattern tuple_pattern tuple_struct_pattern struct_pattern field_pattern.pattern field_pattern.name
    slice_pattern mut_pattern ref_pattern reference_pattern captured_pattern`,
});

const USE = /^[ \t]*use \w+::(?<module>\w+(?:::\w+)*)(?<names>::\{[^;]{0,500})?/gm;

const family: Family = {
  id: "rust",
  declaringKeywords: "trait struct enum type fn",
  probesPlatform: /\bcfg!\(|\benv::consts::/,
  ignoreMarkers: [["coverage\\(off\\)|no_coverage|not\\(tarpaulin_include\\)|tarpaulin::skip", "attribute"]],
  files: { manifest: /^Cargo\.toml$/, generated: /_generated\.rs$/, topBuildScript: /^build\.rs$/ },
  tests: {
    collects: "folder",
    // A source holds its own tests in a module, which says nothing about the rest of the file.
    content: /#\[(?:\w+::)?test\b(?<!#\[cfg\(test\)\]\nmod [\s\S]*)/,
    doctest: /^\s*\/\/[/!]/,
    example: { source: "x.rs", test: "x.rs" },
  },
  imports: {
    readers: [
      withSubmodules(importsMatching(USE, dottedToPath)),
      importsMatching(/^(?:pub\S* )?mod (?<module>\w+);/gm, asRelative),
    ],
    // A path may go on to an item of the module.
    endings: (module) => [module, fileNameOf(module).folder].filter(Boolean),
  },
};

const nodes = nodeTypes({
  comment: "*_comment",
  verbatim: "*string* char_literal",
  name: "*identifier crate",
  variable: "identifier shorthand_field_identifier",
  unrenamable: "shorthand_field_*",
  arguments: "*arguments",
  labelHolder: "token_tree* label",
  nonAccess: "binary_expression range_* macro_rule",
  definitionName: "*identifier",
  nameHolder: "assignment_expression",
  assignment: "assignment_expression",
  call: "call_expression macro_invocation",
  parameter: "*parameter *parameters",
  attribute: "*attribute_item",
  modifier: "visibility_modifier function_modifiers",
  functionScope: "function_item closure_expression",
  blockScope: "*block match_arm if_expression while_expression for_expression",
  typeScope: "*declaration_list enum_*",
  statement: "*_statement",
  body: "block",
  statementList: "block",
  simpleStatement: "let_declaration compound_assignment_expr *expression*",
  expressionStatement: "expression_statement",
  emptyStatement: "empty_statement",
  return: "return_expression",
  import: "use_declaration extern_crate_declaration",
  parenthesized: "parenthesized_expression",
  sum: "binary_expression",
});

export const rust: Language = {
  id: "rust",
  family,
  extensions: [".rs"],
  emptyBody,
  syntax: {
    grammar: { name: "rust", copyright: "2017 Maxim Sokolov" },
    nodes,
    blocks: kinds("source_file block declaration_list field_declaration_list match_block"),
    branches: kinds("else_clause"),
    isStatement: ({ type }) => (type === "label" ? false : undefined),
    joinsNext: (node) => isAttribute(node) && !DERIVE.test(node.text),
    roleOf,
    rewrite,
    tuples: kinds(
      "tuple_expression tuple_pattern tuple_type token_tree_pattern token_repetition token_repetition_pattern",
    ),
    // Tarpaulin lists no generic code that nothing instantiates.
    mayBeUnlisted: (definition) =>
      definition.closest((outer) => outer.child("type_parameters") !== undefined) !== undefined,
    functions: kinds("function_item"),
    closures: kinds("closure_expression async_block"),
    styles: rustStyles,
    isPublic: (head) => head.child("visibility_modifier")?.text === "pub",
    isLintSetting: lintAttributes(
      /#!?\[(?:cfg_attr\(\w+, ?)?/,
      /allow|warn|deny|forbid|expect|doc|must_use|deprecated|rustfmt::skip/,
    ),
    mutation: {
      choices: kinds("if_expression"),
      loops: kinds("while_expression"),
      operations: kinds("binary_expression"),
      effects: kinds(
        "call_expression try_expression await_expression assignment_expression compound_assignment_expr macro_invocation",
      ),
      noop: "",
      binds: /\blet\b/,
      callsLeftAlone:
        /^(?:(?:log|tracing)::)?(?:e?print(?:ln)?|dbg|trace|debug|info|warn|error|debug_assert(?:_eq|_ne)?)!|^(?:\w+::)*(?:(?:thread|time)::sleep|with_capacity)\(/,
      emptyValues: /^self$|^(?:Ok\()?(?:\(\)|None|""|vec!\[\]|[\w:<>]+::(?:new|default)\(\)|""\.\w+\(\))\)?$/,
      // Bare parentheses around a condition are a warning, which a crate may deny.
      keeping: {
        truth: (code) => `bool::from(${code})`,
        statement: (original) => `if false { ${original} }`,
        value: (value, original) => `if true { ${value} } else { ${original} }`,
      },
      hasBlockValues: true,
      minMax: /^(?:std::)?cmp::m(?:in|ax)$/,
      valueFor: zeroOf,
      returnsLast: true,
      throws: /^(?:panic|unreachable|bail)![ (]/,
      buildAttribute: /^#\[cfg\(/,
    },
    names: {
      declarationOf: (name) => (/^\p{Lu}/u.test(name.text) ? undefined : declaredInPattern(name)),
      needsReceiver: true,
      inherits: /^impl\b.* for /,
      // A derived serializer, argument parser or database row goes by the names of the fields.
      plainAttributes:
        /inline|must_use|cold|track_caller|cfg|allow|doc|non_exhaustive|derive(?![^\]]*(?:erialize|Parser|Args|Row|Schema))/,
    },
    tests: {
      assertions: rustAssertions,
      switches: rustSwitches,
      declares: new RegExp(`${TEST_ATTRIBUTE}.*\\bfn (?<name>\\w+)`),
      skips: /#\[ignore\b/,
      asserts: /\bunwrap|\?|\w!/,
      idles: /^(?:e?print(?:ln)?|dbg)![( ]/,
    },
    inlineTests: {
      marks: new RegExp(`#!?\\[cfg\\((?:test\\)|all\\((?:[^()]*, *)?test\\b)|${TEST_ATTRIBUTE}`, "g"),
      extent: attributed,
      proof: new RegExp(`${TEST_ATTRIBUTE}|test\\w*! ?[({]`),
    },
  },
};
