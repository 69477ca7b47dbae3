// Java, and what the other JVM languages share with it.

import type { Node } from "../syntax/node.js";
import { nodeTypes } from "../syntax/node-types.js";
import { modifiersOf } from "../syntax/outline.js";
import { kinds, type NameRules, type Part, type StatementRole, spelled } from "../syntax/rules.js";
import { declaredAt } from "../syntax/scopes.js";
import {
  formattedString,
  lintAttributes,
  piecesOfSum,
  soleStatementUnder,
  sortedModifiers,
  withoutBrackets,
} from "../syntax/styles.js";
import { BARE_CALL } from "../syntax/test-patterns.js";
import { jvmAssertions, jvmSwitches } from "./frameworks/jvm.js";
import type { Family, FunctionSource, Language, RepositoryLayout } from "./language.js";
import {
  BARE_METHOD,
  dottedToPath,
  importsMatching,
  PUBLIC_METHOD,
  returning,
  startingWith,
  TYPED_FUNCTION,
  valueOfType,
} from "./language.js";

const HEADERS = kinds("package_declaration import_declaration interface_declaration annotation_type_declaration");

function roleOf(node: Node): StatementRole | undefined {
  const isBodiless =
    HEADERS.has(node.type) ||
    (node.type === "method_declaration" && !node.field("body")) ||
    (node.type === "annotation_type_element_declaration" && !node.field("value")) ||
    (node.type === "field_declaration" && !node.operands.some((declarator) => declarator.child("=")));
  const acts = (modifier: string): boolean =>
    /^(?:@(?!Override$|Deprecated|FunctionalInterface$)|static|transient|volatile)/.test(modifier);
  return isBodiless && !node.child("annotation", "marker_annotation") && !modifiersOf(node).some(acts)
    ? "declaration"
    : undefined;
}

/** Only the compiler reads `final` on a local or a parameter, and the types that `<>` leaves out. */
function restyle(node: Node): readonly Part[] | undefined {
  const owner = node.parent?.type ?? "";
  switch (node.type) {
    case "modifiers": {
      const isLocal = /^local_variable|parameter$|^enhanced_for|^resource$/.test(owner);
      return sortedModifiers(node.children.filter(({ type }) => !isLocal || type !== "final"));
    }
    case "type_arguments": {
      const creation = node.parent?.parent;
      // An anonymous class keeps them, for code such as `new TypeToken<List<A>>() {}`.
      return creation?.type === "object_creation_expression" && !creation.child("class_body") ? [] : undefined;
    }
    case "parenthesized_expression":
      return withoutBrackets(node);
    case "binary_expression":
    case "string_literal": {
      // Formatters split a long string into a sum.
      const pieces = piecesOfSum(node, ({ type, text }) =>
        type === "string_literal" && !text.startsWith('"""') ? [text.slice(1, -1)] : undefined,
      );
      return pieces && formattedString(node, pieces);
    }
    case "decimal_integer_literal":
    case "hex_integer_literal":
    case "decimal_floating_point_literal":
      return [spelled(node, node.text.toLowerCase().replaceAll("_", ""))];
  }
  return undefined;
}

const ZEROS = [
  [/^void$/, ""],
  [/^boolean$/, "false"],
  [/^(?:byte|short|char|int|long|float|double)$/, "0"],
  // What stands before a constructor's name is no type.
  [/^(?!(?:public|protected|private)?$)/, "null"],
] as const;

function zeroOf(header: string): string | undefined {
  return valueOfType(/([\w>\]]+)\s+[\w$]+\s*\(/.exec(header.replace(/@[\w.]+(?:\([^)]*\))?/g, ""))?.[1] ?? "", ZEROS);
}

function emptyBody({ header, body }: FunctionSource): string | null {
  const value = zeroOf(header);
  return value === undefined ? null : startingWith(`if (true) ${returning(value)};`, body);
}

const SHIPPED_SET = /^main|Main$|^java\d+$|^(?:client|server|common|api|debug|release)$/;

/** Gradle packs only `main` unless it is told otherwise. On Android, any name may be a flavour of the app. */
function isUnshippedSourceSet(folder: string, hasFile: RepositoryLayout["hasFile"]): boolean {
  const [, module = "", set] = /^(.*\/)?src\/(\w+)\/(?:java|kotlin|scala|groovy)$/.exec(folder) ?? [];
  const isGradle = hasFile(`${module}build.gradle`) || hasFile(`${module}build.gradle.kts`);
  return set !== undefined && isGradle && !SHIPPED_SET.test(set) && !hasFile(`${module}src/main/AndroidManifest.xml`);
}

export const jvm: Family = {
  id: "jvm",
  declaringKeywords: "class interface trait enum object record type module def fun",
  declarations: [BARE_METHOD, PUBLIC_METHOD, TYPED_FUNCTION],
  probesPlatform: /\bSystem\.getProperty\("(?:os|java)\.|\bBuild\.VERSION\.|\bBuildConfig\.DEBUG\b/,
  ignoreMarkers: [
    ["\\$COVERAGE-OFF\\$", "start"],
    ["\\$COVERAGE-ON\\$", "stop"],
  ],
  memoises: /^@(?:\w+\.)*(?:Memoized?|Cacheable)\b/,
  files: {
    manifest: /^(?:pom\.xml|build\.(?:gradle(?:\.kts)?|sbt))$/,
    buildScript: /.\.gradle\.kts$/i,
    topBuildScript: /^build\.sc$/,
    isSideFolder: isUnshippedSourceSet,
    isBuildFolder: (folder, hasFile) =>
      /(?:^|\/)project$/.test(folder) && hasFile(folder.replace(/project$/, "build.sbt")),
  },
  tests: {
    content: /@Test\b|import\b.*(?:junit|testng|kotest|scalatest|munit|spock)|class \w+ ?[(<:].*(?:TestCase|Test\))/,
    example: { source: "src/main/a/X.java", test: "src/test/a/XTest.java" },
  },
  imports: { readers: [importsMatching(/^import (?:static )?(?<module>(?:[a-z]\w*\.)+\w+)/gm, dottedToPath)] },
  packageScope: "mirrored-folders",
};

export const isJvmLintSetting = lintAttributes(
  /@(?:file:)?/,
  /[dD]eprecated|Override|FunctionalInterface|SafeVarargs|Suppress(?:Warnings|Lint|FBWarnings)?|nowarn/,
);

export const jvmNames: Pick<NameRules, "specialNames" | "plainAttributes"> = {
  // Spring Data derives a query from a name such as `findByEmail`.
  specialNames: /^(?:hashCode|valueOf|(?:find|count|exists|delete)\w*By[A-Z]\w*)$/,
  plainAttributes: /Suppress\w*|(?:Non|Not)?Null(?:able)?|Jvm\w+|Throws|tailrec|inlin\w+/,
};

export const groovy: Language = { id: "groovy", extensions: [".groovy"], family: jvm };

/** Kotlin's grammar names these nodes as Java's does. */
export const javaLikeNodes = {
  comment: "*_comment",
  verbatim: "*string* character_literal",
  name: "*identifier",
  variable: "identifier",
  arguments: "*argument*",
};

const nodes = nodeTypes({
  ...javaLikeNodes,
  labelHolder: "element_value_pair labeled_statement switch_label",
  nonAccess: "binary_expression lambda_expression switch_rule",
  nameHolder: "variable_declarator assignment_expression",
  assignment: "assignment_expression",
  call: "*_invocation",
  class: "class_declaration",
  parameter: "*parameter*",
  attribute: "annotation marker_annotation",
  modifierList: "modifiers",
  functionScope: "method_declaration constructor_declaration lambda_expression",
  blockScope: `*block constructor_body if_statement switch_expression while_statement *for_statement try_*statement
    catch_clause`,
  typeScope: "class_declaration class_body record_declaration interface_* enum_*",
  statement: "*_statement",
  body: "block constructor_body",
  statementList: "block",
  simpleStatement: "return_statement local_variable_declaration *expression*",
  expressionStatement: "expression_statement",
  labeledStatement: "labeled_statement",
  ifWithBareElse: "if_statement",
  return: "return_statement",
  import: "package_declaration import_declaration",
  parenthesized: "parenthesized_expression",
  sum: "binary_expression",
});

export const java: Language = {
  id: "java",
  family: jvm,
  extensions: [".java"],
  emptyBody,
  syntax: {
    grammar: { name: "java", copyright: "2017 Ayman Nadeem" },
    nodes,
    blocks: kinds(`program block class_body interface_body annotation_type_body constructor_body enum_body_declarations
      switch_block`),
    clauses: { switch_block_statement_group: ":" },
    branches: kinds("catch_clause finally_clause"),
    roleOf,
    listsEveryStatement: true,
    functions: kinds("method_declaration constructor_declaration compact_constructor_declaration"),
    closures: kinds("lambda_expression"),
    styles: {
      restyle,
      unbrace: soleStatementUnder(
        "block",
        "if_statement for_statement enhanced_for_statement while_statement do_statement",
      ),
    },
    isPublic: (head) => modifiersOf(head).includes("public") || head.parent?.type === "interface_body",
    isLintSetting: isJvmLintSetting,
    mutation: {
      choices: kinds("if_statement ternary_expression"),
      loops: kinds("while_statement do_statement for_statement"),
      operations: kinds("binary_expression"),
      effects: kinds("method_invocation assignment_expression update_expression throw_statement"),
      noop: ";",
      binds: /\binstanceof [\w.<>?]+ \w|[^=!<>]=[^=]/,
      callsLeftAlone:
        /^(?:System\.(?:out|err)\.\w+|Thread\.sleep|TimeUnit\.\w+\.sleep|\w+\.printStackTrace)\(|^assert\b/,
      minMax: /^Math\.m(?:in|ax)$/,
      valueFor: zeroOf,
      emptyValues: /^(?:null|this)$/,
      throws: /^throw[ (]/,
      callsConstructor: /^(?:super|this)\(/,
    },
    names: {
      declarationOf: declaredAt({
        binders: `formal_parameter.name variable_declarator.name enhanced_for_statement.name resource.name
          catch_formal_parameter.name lambda_expression.parameters instanceof_expression.name`,
        patterns: "inferred_parameters",
      }),
      calledMembers: kinds("method_invocation.name"),
      inherits: /\b(?:extends|implements)\b/,
      ...jvmNames,
    },
    tests: {
      assertions: jvmAssertions,
      switches: jvmSwitches,
      declares: /^(?!.*\bclass )(?:.* )?@(?:\w+\.)*(?:Parameterized|Repeated)?Test\b|^public void test\w*\(\)/,
      skips: /@(?:Disabled|Ignore)\b|@Test\([^)]*enabled ?= ?false/,
      asserts: BARE_CALL,
      idles: /^System\.(?:out|err)\.print\w*\(/,
    },
  },
};
