// Python.

import type { Node } from "../syntax/node.js";
import { nodeTypes } from "../syntax/node-types.js";
import { anyValue, kinds, type Part, type StatementRole, spelled } from "../syntax/rules.js";
import { declaredAt } from "../syntax/scopes.js";
import { normalNumber } from "../syntax/styles.js";
import { memoize } from "../util/collections.js";
import { mentions } from "../util/text.js";
import { pythonAssertions, pythonSwitches } from "./frameworks/python.js";
import type { Family, FunctionSource, Language, RepositoryLayout } from "./language.js";
import { dottedToPath, importsMatching, returning, valueOfType, withSubmodules } from "./language.js";
import { isFieldOfModel, withoutHints } from "./python-hints.js";
import { prefixOf, stringParts } from "./python-strings.js";
import { pythonStyles } from "./python-style.js";

const DOCUMENTED = kinds("function_definition class_definition");
const DECLARATIONS = kinds("import_statement import_from_statement pass_statement type_alias_statement");
/** The grammar ranks some of these wrongly, so between two of them parentheses stay. */
const OPERATORS = kinds("binary_operator unary_operator await list_splat dictionary_splat as_pattern named_expression");
const ARITHMETIC = kinds("+ - * / // % @");
const ENCODING = /^#.*?coding[:=][ \t]*(?!utf-?8)\w/i;

function isBareString(statement: Node): boolean {
  const [only, ...rest] = statement.children;
  if (rest.length > 0 || !only || !/^(?:concatenated_)?string$/.test(only.type)) return false;
  return (only.type === "string" ? [only] : only.operands).every((string) => !/[ftb]/.test(prefixOf(string)));
}

function isDocstring(statement: Node): boolean {
  const { parent, previous } = statement;
  return (
    !previous && (parent?.type === "module" || DOCUMENTED.has(parent?.parent?.type ?? "")) && isBareString(statement)
  );
}

const withoutParentheses = (node: Node): Node[] => node.children.filter(({ type }) => type !== "(" && type !== ")");

function needsParentheses({ parent, operands: [inner] }: Node): boolean {
  if (!parent || !inner || !OPERATORS.has(parent.type)) return false;
  const isArithmetic = (node: Node): boolean =>
    node.type === "binary_operator" && ARITHMETIC.has(node.field("operator")?.type ?? "");
  return !(isArithmetic(parent) && isArithmetic(inner)) && /operator|expression|await|lambda/.test(inner.type);
}

function rewrite(node: Node): readonly Part[] | undefined {
  switch (node.type) {
    case "expression_statement":
      return isDocstring(node) ? [] : undefined;
    case "string":
      return stringParts(node, [node]);
    case "concatenated_string":
      return stringParts(node, node.child("string") ? node.operands.filter(({ type }) => type === "string") : []);
    case "interpolation":
      // `f"{a = }"` prints its own blanks.
      return node.child("=") ? [spelled(node, node.text)] : undefined;
    case "format_specifier":
      return [spelled(node, node.text)];
    case "line_continuation":
      return [];
    case "integer":
    case "float":
      return [spelled(node, normalNumber(node.text))];
    case "parenthesized_expression":
      return needsParentheses(node) ? undefined : withoutParentheses(node);
    case "tuple":
    case "tuple_pattern":
      return node.operands.length > 0 ? withoutParentheses(node) : undefined;
    case "expression_list":
    case "pattern_list":
    case "with_clause":
    case "import_from_statement":
      return withoutParentheses(node);
    case "argument_list":
      if (node.operands.length === 1 && node.child("generator_expression")) return node.operands;
      return node.parent?.type === "class_definition" && node.operands.length === 0 ? [] : undefined;
  }
  return undefined;
}

const isTypeClass = (node: Node | null | undefined): boolean =>
  node?.type === "class_definition" && /\b(?:Protocol|TypedDict)\b/.test(node.field("superclasses")?.text ?? "");

const isEllipsis = (node: Node): boolean => node.text === "...";

function isStub(node: Node): boolean {
  const definition = node.field("definition") ?? node;
  const body = definition.type === "function_definition" ? definition.field("body")?.operands : undefined;
  const isTyping = node.children.some(({ type, text }) => type === "decorator" && /overload|abstractmethod/.test(text));
  if (!body || !(isTyping || isTypeClass(node.parent?.parent))) return false;
  return body.every((inner) => isEllipsis(inner) || isBareString(inner) || inner.type === "pass_statement");
}

/** It stands in a function, and binds only names that the file never uses. */
const isImportForEffect = memoize((node: Node): boolean => {
  if (!node.type.startsWith("import") || !node.closest(({ type }) => type === "function_definition")) return false;
  const imported = node.operands.filter(({ fieldName }) => fieldName === "name");
  const bound = imported.map((name) => (name.field("alias") ?? name).text);
  const code = node.source.text.replace(/^[ \t]*(?:import|from) .*/gm, "");
  // `import os.path` binds `os`.
  const isUsed = (name: string): boolean =>
    name.includes(".") ? code.includes(name.slice(0, name.indexOf(".") + 1)) : mentions(code, name);
  return bound.length > 0 && !bound.some(isUsed);
}, new WeakMap());

const checksTypes = (node: Node | null): boolean =>
  node?.type === "if_statement" && /^(?:\w+\.)?TYPE_CHECKING$/.test(node.field("condition")?.text ?? "");

/** `if TYPE_CHECKING:` and all that is under it, which never runs. Its `else` does. */
const isForTypeChecker = (node: Node): boolean =>
  checksTypes(node) || node.closest(({ type, parent }) => type === "block" && checksTypes(parent)) !== undefined;

function roleOf(node: Node): StatementRole | undefined {
  if (node.type === "future_import_statement" || isForTypeChecker(node)) return "declaration";
  if (DECLARATIONS.has(node.type) && isImportForEffect(node)) return undefined;
  const isDeclaration =
    DECLARATIONS.has(node.type) ||
    isTypeClass(node) ||
    isStub(node) ||
    (node.type === "expression_statement" &&
      (isEllipsis(node) ||
        isBareString(node) ||
        /^__all__\s*[+:]?.*=\s*[[(]/.test(node.text.slice(0, 40)) ||
        (isTypeClass(node.parent?.parent) && node.children[0]?.type === "assignment" && !node.children[0].child("="))));
  return isDeclaration ? "declaration" : undefined;
}

const EMPTY_VALUES = [
  [/^(?:int|float)$/, "0"],
  [/^str$/, '""'],
  [/^bytes$/, 'b""'],
  [/^bool$/, "False"],
  [/^(?:[lL]ist|Sequence)(?:\[[^|]*\])?$/, "[]"],
  [/^(?:[dD]ict|Mapping)(?:\[[^|]*\])?$/, "{}"],
  [/^[sS]et(?:\[[^|]*\])?$/, "set()"],
] as const;

function returnValues({ header, body }: FunctionSource): { empty?: string; opposite?: string } {
  // An asynchronous generator may not return a value.
  if (/\byield\b/.test(body)) return {};
  const type = /\)\s*->\s*["']?(?:\w+\.)?([^:"']+)["']?:/.exec(header)?.[1] ?? "";
  return { empty: valueOfType(type, EMPTY_VALUES), opposite: type === "bool" ? "True" : anyValue() };
}

function emptyBody(definition: FunctionSource): string | null {
  const { name, header, body } = definition;
  // Like a constructor, these set up the object.
  if (name === "__new__" || name === "__post_init__") return null;
  if (/\blambda\b[^\n]*:\s*$/.test(header) && !/\bdef\b/.test(header)) return "None";
  const indent = /\n([ \t]*)$/.exec(header)?.[1];
  return returning(returnValues(definition).empty ?? "") + (indent === undefined ? "; " : `\n${indent}`) + body;
}

/** `..a.b` is `./../a/b`. */
function moduleToPath(module: string): string {
  const name = module.replace(/^\.+/, "");
  const dots = module.length - name.length;
  return (dots > 0 ? `./${"../".repeat(dots - 1)}` : "") + dottedToPath(name);
}

/** Django's settings, a module or a package, sit beside the project's `wsgi.py`. */
function isDjangoSettings(path: string, { hasFile }: RepositoryLayout): boolean {
  const home = /^(.*\/)?settings(?:\/[^/]+)?\.py$/.exec(path);
  return home !== null && hasFile(`${home[1] ?? ""}wsgi.py`);
}

/** `shop = "scripts.cli:main"` means `scripts/cli.py`. */
function commandsIn(pyproject: string): string[] {
  const tables = pyproject.split(/^(?=\[)/m).filter((table) => /^\[[\w.]+[.-]scripts\]/.test(table));
  return Array.from(tables.join("").matchAll(/["']([\w.]+):/g), ([, module = ""]) => `${dottedToPath(module)}.py`);
}

const family: Family = {
  id: "python",
  declaringKeywords: "class def type",
  probesPlatform:
    /\bsys\.(?:platform|version_info|implementation|byteorder)\b|\bos\.name\b|\bplatform\.\w+\(|\bhasattr\((?:os|sys|signal|socket),|\bTYPE_CHECKING\b|\b__debug__\b/,
  ignoreMarkers: [["(?:pragma|PRAGMA)[: ] ?(?:no|NO) ?(?:cover|COVER)", "trailing", /#\s*$/]],
  excludesLinesByPattern: true,
  memoises: /^@(?:\w+\.)*(?:lru_cache|cache|cached|cachedmethod|[mM]emoized?)\b/,
  files: {
    manifest: /^(?:pyproject\.toml|setup\.(?:cfg|py)|manage\.py)$/,
    buildManifest: /^requirements\.txt$/,
    entryPoints: { manifest: "pyproject.toml", in: commandsIn },
    sourceMarker: /^__init__\.py$/,
    header: /\.pyi$/,
    generated: /_pb2(?:_grpc)?\.pyi?$/,
    buildScript: /^(?:noxfile|fabfile|conanfile)\.py$/i,
    topBuildScript: /^(?:setup|manage|versioneer)\.py$/,
    isConfiguration: isDjangoSettings,
    // A Django app.
    isProductFolder: (folder, hasFile) => hasFile(`${folder}/apps.py`),
  },
  tests: {
    collects: "affix",
    takesPrefix: true,
    content:
      /(?:async )?def test_|(?:import|from) (?:pytest|unittest|django\.test)\b|class \w+ ?\(.*(?:TestCase|Test\))/,
    doctest: /^\s*>>> /,
    example: { source: "src/x.py", test: "tests/test_x.py" },
  },
  imports: {
    readers: [
      withSubmodules(
        importsMatching(/^[ \t]*from (?<module>[\w.]+) import (?<names>\([^)]{0,2000}\)|.*)/gm, moduleToPath),
      ),
      importsMatching(/^[ \t]*import (?<module>[\w.]+)/gm, dottedToPath),
    ],
  },
  lineComment: "#",
};

const nodes = nodeTypes({
  comment: "comment",
  verbatim: "*string*",
  adjacentStrings: "concatenated_string",
  name: "identifier",
  variable: "identifier",
  unrenamable: "global_statement nonlocal_statement",
  arguments: "argument_list keyword_argument",
  nonAccess: "binary_operator lambda lambda_parameters",
  nameHolder: "function_definition assignment",
  assignment: "assignment",
  call: "call",
  class: "class_definition",
  parameter: "*parameter *parameters",
  attribute: "decorator",
  lambda: "lambda",
  functionScope: "function_definition lambda",
  blockScope: `block *_comprehension generator_expression if_statement case_clause while_statement for_statement
    try_statement`,
  typeScope: "module class_*",
  statement: "*_statement",
  body: "block",
  statementList: "block",
  simpleStatement: "return_statement *assignment call *expression*",
  expressionStatement: "expression_statement",
  return: "return_statement",
  import: "*import_statement import_from_statement",
  parenthesized: "parenthesized_expression",
  sum: "binary_operator",
});

export const python: Language = {
  id: "python",
  family,
  extensions: [".py", ".pyi", ".pyw"],
  emptyBody,
  returnValues,
  isStub: (path) => path.endsWith(".pyi"),
  syntax: {
    grammar: { name: "python", copyright: "2016 Max Brunsfeld" },
    nodes,
    blocks: kinds("module block"),
    branches: kinds("elif_clause else_clause except_clause finally_clause"),
    isStatement: ({ type }) => (type === "line_continuation" ? false : undefined),
    roleOf,
    rewrite,
    isDirective: ({ line, text }) => line <= 2 && ENCODING.test(text),
    tuples: kinds(`tuple tuple_pattern expression_list pattern_list expression_statement subscript
      type_parameter print_statement`),
    optionalSemicolons: true,
    significantIndentation: true,
    hasDocstrings: true,
    runsAtTopLevel: true,
    listsEveryStatement: "on-its-first-line",
    // The patterns that projects commonly add to coverage.py's exclusions.
    mayBeUnlisted: (definition, name) =>
      /^(?:__(?:repr|str|unicode|dir)__|_?main)$/.test(name) ||
      definition.closest((outer) => outer.type === "if_statement" || isTypeClass(outer)) !== undefined,
    functions: kinds("function_definition"),
    closures: kinds("lambda"),
    isPublic: (_, name) => !name.startsWith("_"),
    styles: pythonStyles,
    mutation: {
      choices: kinds("if_statement elif_clause conditional_expression if_clause"),
      loops: kinds("while_statement"),
      conditionOf: (node) => node.field("condition") ?? node.operands[node.type === "if_clause" ? 0 : 1],
      operations: kinds("boolean_operator comparison_operator binary_operator"),
      effects: kinds("call await assignment augmented_assignment delete_statement raise_statement"),
      noop: "pass",
      truth: ["True", "False"],
      binds: /:=/,
      callsLeftAlone:
        /^(?:print|warnings\.warn|warn|(?:time\.|asyncio\.|trio\.)?sleep|sys\.std(?:out|err)\.flush|gc\.collect)\(|^assert\b/,
      minMax: /^m(?:in|ax)$/,
      valueFor: anyValue,
      assignmentsDeclare: true,
      emptyValues: /^(?:None|self)$/,
      throws: /^raise[ (]/,
      callsConstructor: /^super\(/,
      equalityMethod: "__eq__",
      comparesIdentity: /^(?:self is \w+|\w+ is self)[):\s]/,
    },
    names: {
      declarationOf: declaredAt({
        binders: "parameters lambda_parameters for_in_clause.left",
        assignments:
          "assignment.left for_statement.left as_pattern.alias named_expression.name function_definition.name",
        patterns: `typed_parameter default_parameter.name typed_default_parameter.name list_splat_pattern
          dictionary_splat_pattern pattern_list tuple_pattern list_pattern as_pattern_target`,
        hoists: true,
      }),
      withoutHints,
      isReflected: isFieldOfModel,
      hasNamedArguments: true,
      needsReceiver: true,
      importsEverything: true,
      definesAtRunTime: true,
      findsMembersAtRunTime: true,
      importsAliasValues: true,
      inherits: /\bclass \S+ \( (?!object \))/,
      constructorName: "__init__",
      plainAttributes:
        /(?:static|class|abstract)method|(?:cached_)?property|[sg]etter|(?:async)?contextmanager|(?:lru_)?cache|wraps|final/,
      readsVariablesByName: /\b(?:locals|vars|eval)\(/,
      // Django passes the parts of a URL to a view by the names of its parameters.
      takesArgumentsByName: /\((?:self, )?request\b/,
      dependsOnFile: /__(?:file|name|module)__\b|^\s*global \w|\bglobals\(\)/m,
      dependsOnFolder: /\bfrom \./,
      wildcardImport: /^\s*from \S+ import \*/m,
    },
    tests: {
      assertions: pythonAssertions,
      switches: pythonSwitches,
      declares: /^(?!.*@[\w.]*fixture)(?:@.* )?(?:async )?def (?<name>test\w*)\(/,
      skips:
        /^(?:@.* )?@(?:pytest\.mark\.|mark\.|unittest\.)?skip\b|^(?:pytest\.skip|self\.skipTest)\(|^pytestmark = pytest\.mark\.skip\b|^raise (?:unittest\.)?SkipTest/,
      importsRunner: /^(?:from|import) (?:pytest|unittest)\b/,
      failuresAreErrors: true,
      assertsType: /^(?:typing(?:_extensions)?\.)?(?:assert|reveal)_type\(/,
      // An inherited helper, or a fixture that is called.
      asserts: /\b(?:self|cls)\.\w+\(|\bsuper\(\)|def \w+\([^)]*\b(\w+)\b[^)]*\)[^\n]*\n(?:[^\n]*\n)*?(?:await )?\1\(/,
      idles: /^print[( ]/,
    },
  },
};
