// TypeScript and TSX: JavaScript, once the types are erased.
import type { Node } from "../syntax/node.js";
import { anyValue, kinds, type Part, type StatementRole, type Syntax } from "../syntax/rules.js";
import { ecmascript } from "./javascript.js";
import { javascriptFamily } from "./javascript-family.js";
import type { FunctionSource, Language } from "./language.js";
import { startingWith, valueOfType } from "./language.js";

const ERASED = kinds(`type_arguments type_parameters type_predicate_annotation asserts_annotation implements_clause
  interface_declaration type_alias_declaration function_signature method_signature abstract_method_signature
  index_signature`);
const TYPE_MODIFIERS = kinds("accessibility_modifier override_modifier readonly abstract ? !");
/** Its members are copied to where they are used, even if it is only declared. */
const CONSTANT_ENUM = /\bconst\s+enum\b/;
const PARAMETERS = kinds("required_parameter optional_parameter");

const isDecorated = (node: Node | null | undefined): boolean =>
  node?.child("decorator") !== undefined || node?.previous?.type === "decorator";

/** Under `emitDecoratorMetadata`, these types reach run time, where they decide what gets injected. */
function isReflected({ parent: owner }: Node): boolean {
  const member = owner && PARAMETERS.has(owner.type) ? owner.parent?.parent : owner;
  if (member?.parent?.type !== "class_body") return false;
  if (isDecorated(owner) || isDecorated(member)) return true;
  const declaration = member.parent.parent;
  return member.field("name")?.text === "constructor" && (isDecorated(declaration) || isDecorated(declaration?.parent));
}

const withoutTypeModifiers = (node: Node): Node[] => node.children.filter(({ type }) => !TYPE_MODIFIERS.has(type));

/** A modifier on a constructor's parameter declares a property. Which modifier it is does not matter. */
function parameterParts(node: Node): Part[] {
  const modifier = node.child("accessibility_modifier", "override_modifier", "readonly");
  const property = modifier ? [{ text: "public", node: modifier, start: modifier.start, end: modifier.end }] : [];
  return [...property, ...withoutTypeModifiers(node)];
}

function rewrite(node: Node): readonly Part[] | undefined {
  if (ERASED.has(node.type)) return [];
  if (PARAMETERS.has(node.type)) return parameterParts(node);
  switch (node.type) {
    case "type_annotation":
      return isReflected(node) ? undefined : [];
    case "ambient_declaration":
      return CONSTANT_ENUM.test(node.text) ? undefined : [];
    case "as_expression":
    case "satisfies_expression":
    case "non_null_expression":
      return node.operands.slice(0, 1);
    case "type_assertion":
      return node.operands.slice(1);
    case "import_statement":
      return node.child("type") ? [] : undefined;
    case "export_statement": {
      const declaration = node.field("declaration");
      return node.child("type", "namespace") || (declaration && rewrite(declaration)?.length === 0) ? [] : undefined;
    }
    case "public_field_definition":
      return node.child("declare", "abstract") && !isDecorated(node) ? [] : withoutTypeModifiers(node);
    case "method_definition":
    case "class_declaration":
    case "abstract_class_declaration":
      return withoutTypeModifiers(node);
    case "formal_parameters": {
      const first = node.operands[0];
      if (first?.children[0]?.type !== "this") return ecmascript.rewrite?.(node);
      return node.children.filter((child) => child !== first && (child.type !== "," || child.previous !== first));
    }
  }
  return ecmascript.rewrite?.(node);
}

function roleOf(node: Node): StatementRole | undefined {
  const isNamespace = [node, node.operands[0]].some((inner) => inner?.type === "internal_module");
  return isNamespace || node.type === "import_alias" || isPureAbstract(node) ? "declaration" : ecmascript.roleOf(node);
}

/** An abstract class of which nothing but the name is left once the types are erased. */
function isPureAbstract(statement: Node): boolean {
  const node = statement.field("declaration") ?? statement;
  if (node.type !== "abstract_class_declaration" || isDecorated(node) || isDecorated(statement)) return false;
  return Boolean(node.field("body")?.operands.every((member) => rewrite(member)?.length === 0));
}

/** The grammar knows no `export type *`, so that passes as a comment. */
const hideTypeExports = (text: string): string => text.replace(/^export type \*.*/gm, (line) => `//${line.slice(2)}`);

/** Without a semicolon before it, the grammar takes a generic call signature for part of the type on the line above. */
const endSignatures = (text: string): string =>
  text.replace(
    /(?<=[\w>\])}]\n(?:[ \t]*(?:\/[/*]|\*).*\n|\n){0,40}[ \t]{0,40})[ \t](?=<(?:\n|[A-Z]\w*(?: extends| =|,|>\()))/g,
    ";",
  );

const syntax: Syntax = {
  ...ecmascript,
  mutation: {
    ...ecmascript.mutation,
    // `never` passes for any type, and `as boolean` keeps the compiler from seeing what cannot run.
    keeping: {
      truth: (code) => `((${code.replace(/^\w+/, "($& as boolean)")}) as never)`,
      statement: (original) => `{ if (false as boolean) { ${original} } }`,
      value: (value, original) => `((true as boolean) ? (${value} as never) : (${original}))`,
    },
  },
  grammar: { name: "typescript", copyright: "2017 Max Brunsfeld" },
  prepare: hideTypeExports,
  rewrite,
  roleOf,
};

const EMPTY_VALUES = [
  [/^number$/, "0"],
  [/^string$/, '""'],
  [/^boolean$|^\w+ is /, "false"],
  [/^[^|]*\[\]$|^(?:Readonly)?Array<.*>$/, "[]"],
  [/^Record<.*>$/, "{}"],
] as const;

function returnValues({ header }: FunctionSource): { empty?: string; opposite: string } {
  const declared = /\)\s*:\s*([^()=]+?)\s*(?:=>\s*)?$/.exec(header)?.[1] ?? "";
  const type = /\basync\b/.test(header) ? declared.replace(/^Promise<(.*)>$/, "$1") : declared;
  return { empty: valueOfType(type, EMPTY_VALUES), opposite: type === "boolean" ? "true" : anyValue() };
}

function emptyBody(definition: FunctionSource): string {
  const value = `(${returnValues(definition).empty ?? "undefined"} as never)`;
  return definition.body.startsWith("{")
    ? startingWith(`if (true as boolean) return ${value};`, definition.body)
    : value;
}

export const typescript: Language & { syntax: Syntax } = {
  id: "typescript",
  family: javascriptFamily,
  extensions: [".ts", ".mts", ".cts"],
  emptyBody,
  returnValues,
  isStub: (path, text) => /\.d\.[cm]?ts$/.test(path) && !CONSTANT_ENUM.test(text),
  syntax: { ...syntax, prepare: (text) => endSignatures(hideTypeExports(text)) },
};

export const tsx: Language & { syntax: Syntax } = {
  id: "tsx",
  family: javascriptFamily,
  extensions: [".tsx"],
  emptyBody,
  returnValues,
  syntax: { ...syntax, grammar: { name: "tsx", copyright: "2017 Max Brunsfeld" } },
};
