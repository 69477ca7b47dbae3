// C#.

import type { Node } from "../syntax/node.js";
import { nodeTypes } from "../syntax/node-types.js";
import { modifiersOf } from "../syntax/outline.js";
import { kinds, type StatementRole } from "../syntax/rules.js";
import { declaredAt } from "../syntax/scopes.js";
import { lintAttributes, soleStatementUnder, withoutBrackets } from "../syntax/styles.js";
import { BARE_CALL } from "../syntax/test-patterns.js";
import { isConditional, isUnderPreprocessor } from "./c.js";
import { csharpAssertions, csharpSwitches } from "./frameworks/csharp.js";
import type { Family, FunctionSource, Language } from "./language.js";
import { PUBLIC_METHOD, TYPED_FUNCTION } from "./language.js";

const DECLARATIONS = kinds(`using_directive extern_alias_directive namespace_declaration delegate_declaration
  file_scoped_namespace_declaration interface_declaration preproc_region preproc_endregion preproc_pragma
  preproc_nullable`);
const DIRECTIVES = kinds("preproc_define preproc_undef global_attribute");

const bodyOf = (node: Node): Node | undefined => node.child("block", "arrow_expression_clause", "accessor_list");

function isBodiless(node: Node): boolean {
  if (node.type === "method_declaration") return !bodyOf(node) && !node.text.includes("=");
  if (node.type.endsWith("field_declaration"))
    return !node.child("variable_declaration")?.operands.some((declarator) => declarator.child("="));
  const accessors = node.type === "property_declaration" && !node.child("=") && node.child("accessor_list");
  return Boolean(accessors && !accessors.operands.some(bodyOf));
}

function roleOf(node: Node): StatementRole | undefined {
  if (DIRECTIVES.has(node.type)) return "directive";
  const acts = node.child("attribute_list") || modifiersOf(node).some((word) => /^(?:static|volatile)$/.test(word));
  return (DECLARATIONS.has(node.type) || isBodiless(node)) && !acts ? "declaration" : undefined;
}

const family: Family = {
  id: "csharp",
  declaringKeywords: "class interface struct enum record",
  declarations: [PUBLIC_METHOD, TYPED_FUNCTION],
  probesPlatform: /\b(?:RuntimeInformation|OperatingSystem)\.|\bEnvironment\.OSVersion\b/,
  ignoreMarkers: [["ExcludeFromCodeCoverage(?:Attribute)?", "attribute"]],
  files: {
    manifest: /\.(?:[cf]sproj|sln)$/,
    // A project compiles all that lies below it.
    sourceMarker: /\.[cf]sproj$/,
    generated: /\.(?:g|g\.i|[Dd]esigner)\.cs$/,
  },
  tests: {
    content: /\[(?:Fact|Theory|Test\w*)\b|using\b.*(?:Xunit|NUnit)|class \w+ ?:.*TestCase/,
    example: { source: "src/X.cs", test: "tests/XTests.cs" },
  },
};

function emptyBody({ header, body }: FunctionSource): string | null {
  const isConstructor = /^(?:(?:public|private|protected|internal|static) )*~?\w+ ?\(/.test(header);
  // An `out` parameter must be assigned.
  if (isConstructor || /\bout \w/.test(header)) return null;
  if (/\byield (?:return|break)\b/.test(body)) return "{ yield break; }";
  const returnsNothing = /\bvoid \w|\basync (?:Value)?Task \w|\b(?:set|init|add|remove)\s*$/.test(header);
  if (body.startsWith("=>")) return returnsNothing ? "=> _ = 0" : "=> default";
  return body.startsWith("{") ? `{ return${returnsNothing ? "" : " default"}; }` : null;
}

const nodes = nodeTypes({
  comment: "comment",
  verbatim: "*string* character_literal*",
  name: "identifier implicit_parameter",
  variable: "identifier implicit_parameter",
  unrenamable: "anonymous_object_creation_expression",
  arguments: "*argument*",
  labelHolder: "labeled_statement initializer_expression",
  nonAccess: "arrow_expression_clause binary_expression lambda_expression range_expression",
  macroBody: "preproc_arg",
  nameHolder: "variable_declaration variable_declarator assignment_expression",
  assignment: "assignment_expression",
  call: "invocation_expression",
  class: "class_declaration",
  parameter: "*parameter *parameter_list",
  attribute: "attribute_list global_attribute",
  attributeList: "attribute_list",
  modifier: "modifier",
  functionScope: `method_declaration constructor_declaration operator_declaration local_function_statement
    lambda_expression`,
  blockScope: `block if_statement switch_statement switch_expression while_statement for_statement foreach_statement
    try_statement catch_clause using_statement`,
  typeScope: "class_declaration interface_declaration record_declaration enum_* declaration_list",
  statement: "*_statement",
  body: "block",
  statementList: "block",
  simpleStatement: "return_statement *expression*",
  expressionStatement: "expression_statement",
  emptyStatement: "empty_statement",
  labeledStatement: "labeled_statement",
  ifWithBareElse: "if_statement",
  return: "return_statement",
  import: "using_directive using_statement",
  buildCondition: "preproc_if preproc_el*",
  parenthesized: "parenthesized_expression",
  sum: "binary_expression",
});

export const csharp: Language = {
  id: "csharp",
  family,
  extensions: [".cs"],
  emptyBody,
  syntax: {
    grammar: { name: "c_sharp", copyright: "2014-2023 Max Brunsfeld, Damien Guard, Amaan Qureshi, and contributors" },
    nodes,
    blocks: kinds("compilation_unit block declaration_list switch_body"),
    clauses: { switch_section: ":" },
    branches: kinds("catch_clause finally_clause"),
    isStatement: isUnderPreprocessor,
    roleOf,
    preprocessed: true,
    listsEveryStatement: true,
    mayBeUnlisted: isConditional,
    functions: kinds(`method_declaration constructor_declaration destructor_declaration local_function_statement
      property_declaration operator_declaration conversion_operator_declaration indexer_declaration`),
    partsOf: (node) => ({
      name: node.field("name")?.text ?? (node.type === "indexer_declaration" ? "this[]" : "operator"),
      head: node,
      body: isBodiless(node) ? undefined : bodyOf(node),
    }),
    closures: kinds("lambda_expression anonymous_method_expression"),
    leaves: ({ type }) => type === "throw_expression",
    styles: {
      // Parentheses end a chain of `?.`.
      restyle: (node) =>
        node.type === "parenthesized_expression" && !node.text.includes("?") ? withoutBrackets(node) : undefined,
      unbrace: soleStatementUnder(
        "block",
        "if_statement for_statement foreach_statement while_statement do_statement using_statement lock_statement",
      ),
    },
    isPublic: (head) => modifiersOf(head).includes("public") && head.field("name") !== undefined,
    isLintSetting: lintAttributes(/\[(?:(?:assembly|module): ?)?/, /(?:Unconditional)?SuppressMessage/),
    mutation: {
      choices: kinds("if_statement conditional_expression"),
      loops: kinds("while_statement do_statement for_statement"),
      operations: kinds("binary_expression"),
      effects: kinds(
        "invocation_expression await_expression assignment_expression postfix_unary_expression throw_statement",
      ),
      noop: ";",
      binds: /\bis (?:not )?[\w.<>{} ]+ (?!null\b)\w|\bout\b|[^=!<>]=[^=>]/,
      callsLeftAlone: /^(?:(?:Console|Debug|Trace)\.\w+|Thread\.Sleep|Task\.Delay|GC\.\w+)\(/,
      emptyValues: /^default\b|^(?:null|this)$/,
      minMax: /^Math\.M(?:in|ax)$/,
      valueFor: (header) => (/\bvoid \w/.test(header) ? undefined : "default"),
      throws: /^throw[ (]/,
      comparesIdentity: /^ReferenceEquals\(this, \w+\)[)\s]/,
    },
    names: {
      declarationOf: declaredAt({
        binders: `parameter.name parameter_list.name variable_declarator variable_declarator.name foreach_statement.left
          catch_declaration.name lambda_expression.parameters declaration_expression.name declaration_pattern.name`,
        patterns: "tuple_pattern.name",
      }),
      hasNamedArguments: true,
      staticIsVisibility: true,
      inherits: /\b(?:class|struct) \S+(?: \(.*\))? : \w/,
      plainAttributes: /Obsolete|Suppress\w*|NotNull|Nullable|MethodImpl/,
    },
    tests: {
      assertions: csharpAssertions,
      switches: csharpSwitches,
      declares: /[[,] ?(?:Fact|Theory|Test|TestCase|TestMethod|DataTestMethod)\b[(,\]]/,
      skips: /\[(?:Fact|Theory)\([^\]]*\bSkip ?=|[[,] ?Ignore[(,\]]|^Assert\.(?:Ignore|Skip)\(/,
      asserts: new RegExp(`${BARE_CALL.source}|\\bReceived|\\bDidNotReceive`),
      idles: /^Console\.Write\w*\(/,
    },
  },
};
