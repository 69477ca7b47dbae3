// Go.

import type { Workspace } from "../git/workspace.js";
import type { Node } from "../syntax/node.js";
import { nodeTypes } from "../syntax/node-types.js";
import { kinds, type Part, type StatementRole, spelled } from "../syntax/rules.js";
import { declaredAt } from "../syntax/scopes.js";
import { normalNumber, withoutBrackets } from "../syntax/styles.js";
import { fileNameOf, isWithin } from "../util/paths.js";
import { goAssertions, goSwitches } from "./frameworks/go.js";
import { goStyles, sameConstraintIn } from "./go-style.js";
import type { Family, Language } from "./language.js";
import { importsMatching, startingWith, valueOfType } from "./language.js";

const DIRECTIVE = /^\/\/(?:go:|line |export |extern | ?\+build )/;
const DECLARATIONS = kinds("package_clause import_declaration type_declaration method_elem type_elem");

/** The comments directly above `import "C"` are C code. */
function isCgoPreamble({ next, end, source }: Node): boolean {
  const isAbove = next !== undefined && /^(?:import\s+)?"C"$/.test(next.end - next.start < 20 ? next.text : "");
  return isAbove && !source.text.slice(end, next.start).includes("\n\n");
}

function roleOf(node: Node): StatementRole | undefined {
  switch (node.type) {
    case "comment":
      return node.text.startsWith("//go:generate") ? "declaration" : undefined;
    case "import_spec":
      return node.field("name")?.text === "_" ? undefined : "declaration";
    case "field_declaration":
      // A tag steers encoders, an embedded type brings its methods along, and an array's length is a value.
      return node.field("name") && !node.field("tag") && !node.child("array_type") ? "declaration" : undefined;
  }
  return DECLARATIONS.has(node.type) ? "declaration" : undefined;
}

const NUMBERS = kinds("int_literal float_literal imaginary_literal");

function rewrite(node: Node): readonly Part[] | undefined {
  if (NUMBERS.has(node.type)) return [spelled(node, normalNumber(node.text))];
  return node.type === "parenthesized_expression" ? withoutBrackets(node) : undefined;
}

/** An import path is a module's name, from its `go.mod`, and then a folder of that module. */
function importedFolders(workspace: Workspace): (folder: string, module: string) => string[] {
  const modules = workspace.paths
    .filter((path) => fileNameOf(path).name === "go.mod")
    .map((path) => ({ ...fileNameOf(path), name: /^module\s+"?([^\s"]+)/m.exec(workspace.read(path) ?? "")?.[1] }));
  return (_, imported) =>
    modules.flatMap(({ folder, name }) =>
      name && isWithin(name, imported) ? `${folder}${imported.slice(name.length)}`.replace(/^\//, "") : [],
    );
}

const ZEROS = [
  [/^(?:u?int|float)\d*$/, "0"],
  [/^string$/, '""'],
  [/^bool$/, "false"],
  [/^(?:error$|\*|\[\]|map\[)/, "nil"],
] as const;

const OPPOSITES = [
  [/^(?:u?int|float)\d*$/, "1"],
  [/^string$/, '"?"'],
  [/^bool$/, "true"],
] as const;

/** The type of a function's only result. */
const resultOf = (header: string): string => /\) ([^(),]+)$/.exec(header)?.[1] ?? "";

const family: Family = {
  id: "go",
  declaringKeywords: "type func",
  probesPlatform: /\bruntime\.(?:GOOS|GOARCH|Version\(\))|\bbits\.UintSize\b|\bstrconv\.IntSize\b/,
  // Such a file is built on no system.
  ignoreMarkers: [["(?:go:|\\+)build ignore(?=[ \\t]*\\n)", "file"]],
  files: {
    manifest: /^go\.mod$/,
    generated: /(?:\.pb(?:\.\w+)?|\.gen|_generated)\.go$/,
    platform:
      /(?:_(?:linux|darwin|windows|[a-z]+bsd|solaris|android|ios|plan9|aix|js|wasm|amd64|arm64|arm|386|riscv64))+\.go$/,
    buildScript: /^magefile\.go$/i,
  },
  tests: { name: /_test\.go$/, collects: "name", example: { source: "x.go", test: "x_test.go" } },
  imports: {
    readers: [importsMatching(/^(?:import |\t)(?:[\w.]+ )?"(?<module>[^"\n]+)"(?: *\/\/.*)?$/gm)],
    aliases: importedFolders,
    importsFolders: true,
  },
  packageScope: "folder",
};

const nodes = nodeTypes({
  comment: "comment",
  verbatim: "*string_literal*",
  name: "*identifier",
  variable: "identifier",
  arguments: "*argument*",
  labelHolder: "keyed_element labeled_statement",
  nonAccess: "binary_expression range_clause",
  nameHolder: "*_spec *_spec_list assignment_statement",
  assignment: "short_var_declaration",
  call: "call_expression",
  parameter: "*parameter_list *parameter_declaration",
  functionExpression: "func_literal",
  functionBinding: "var_spec assignment_statement",
  bindingWrapper: "expression_list parenthesized_expression",
  functionScope: "function_declaration method_declaration func_literal",
  blockScope: "block *_case if_statement for_statement type_switch_statement",
  typeScope: "field_declaration_list interface_type",
  statement: "*_statement",
  body: "block",
  statementList: "block statement_list",
  simpleStatement: "return_statement assignment_statement *var_declaration *expression*",
  expressionStatement: "expression_statement",
  emptyStatement: "empty_statement",
  labeledStatement: "labeled_statement",
  ifWithBareElse: "if_statement",
  return: "return_statement",
  import: "package_clause import_*",
  parenthesized: "parenthesized_expression",
  sum: "binary_expression",
});

export const go: Language = {
  id: "go",
  family,
  extensions: [".go"],
  // A recovered panic returns zero values, whatever their types.
  emptyBody: ({ body }) => startingWith("if true { defer func() { recover() }(); panic(0) };", body),
  returnValues: ({ header }) => ({ opposite: valueOfType(resultOf(header), OPPOSITES) }),
  syntax: {
    grammar: { name: "go", copyright: "2014 Max Brunsfeld" },
    nodes,
    blocks: kinds("source_file statement_list field_declaration_list interface_type import_spec_list"),
    branches: kinds("import_spec expression_case type_case communication_case default_case"),
    roleOf,
    rewrite,
    unchangedIn: sameConstraintIn,
    styles: goStyles,
    isDirective: (comment) => DIRECTIVE.test(comment.text) || isCgoPreamble(comment),
    optionalSemicolons: true,
    listsEveryStatement: true,
    functions: kinds("function_declaration method_declaration func_literal"),
    isPublic: (_, name) => /^\p{Lu}/u.test(name),
    mutation: {
      choices: kinds("if_statement"),
      loops: kinds("for_statement for_clause"),
      conditionOf: (node) => node.field("condition") ?? node.child("binary_expression"),
      operations: kinds("binary_expression"),
      effects: kinds("call_expression assignment_statement inc_statement dec_statement send_statement"),
      noop: "",
      callsLeftAlone:
        /^(?:fmt\.Print(?:f|ln)?|println|time\.Sleep|runtime\.(?:GC|Gosched|KeepAlive))\(|^make\((?:map\[|\[\][^,]+, 0,)/,
      keeping: {
        truth: (code) => `(${code})`,
        statement: (original) => `if false { ${original} }`,
        value: (value, original) => `${value}; return ${original}`,
      },
      minMax: /^(?:m|math\.M)(?:in|ax)$/,
      valueFor: (header) => valueOfType(resultOf(header), ZEROS),
      emptyValues: /^(?:nil|self|this)$/,
      throws: /^panic\(/,
      callPrefix: /(?:defer|go) /,
      makesError: /^[\w.]*(?:Errorf|errors\.New)\(/,
    },
    names: {
      declarationOf: declaredAt({
        binders: `parameter_declaration.name variadic_parameter_declaration.name short_var_declaration.left var_spec.name
          const_spec.name range_clause.left type_switch_statement.alias receive_statement.left`,
        patterns: "expression_list",
      }),
      // The methods of the standard library's interfaces.
      specialNames: /^(?:String|Error|Unwrap|Is|As|ServeHTTP|(?:Unm|M)arshal\w+)$/,
    },
    tests: {
      assertions: goAssertions,
      switches: goSwitches,
      declares: /^func ?(?:\([^)]*\) ?)?(?<name>(?:Test(?!Main\()|Fuzz)\w*)\((?!\) \S+ \{)|^[FXP]?It\("/,
      skips: /^\w+(?:\.T\(\))?\.Skip(?:f|Now)?\(|^[XP](?:It|Describe|Context)\(/,
      focuses: /^F(?:It|Describe|Context)\(/,
      // A helper can fail a test only if it is handed the test.
      asserts: /^[^\n]*\((\w+) \*[\w.]+\).*\b\1\b/s,
      idles: /^(?:fmt\.Print\w*|t\.Logf?|print(?:ln)?)\(/,
    },
  },
};
