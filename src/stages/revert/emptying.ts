// Empties a function, in the languages where an empty function compiles and returns quietly. One that threw would fail
// every test that calls it, which coverage already tells. The old body stays behind an early return, so that its
// imports are still used and a generator is still a generator.

export interface Definition {
  /** Without its class. */
  name: string;
  /** From the start of its first line to the body. */
  header: string;
  body: string;
}

/** The new body, or null to leave the function as it is. */
type Emptier = (definition: Definition) => string | null;

const opening = (body: string, statement: string): string => `{ ${statement}${body.slice(1)}`;

/** An object that was never set up fails any test that touches it, whatever the test asserts. */
const CONSTRUCTORS = new Set(["constructor", "__init__", "__new__", "__post_init__"]);

const DOCSTRING = /^[rRuU]?("""|'''|"|')(?:\\.|(?!\1)[^\\])*\1(?=[ \t]*(?:#.*)?$)/ms;

const javascript: Emptier = ({ body }) => (body.startsWith("{") ? opening(body, "return;") : "undefined");

const typescript: Emptier = ({ body }) =>
  body.startsWith("{") ? opening(body, "if (true as boolean) return undefined as never;") : "undefined as never";

const python: Emptier = ({ header, body }) => {
  if (/\blambda\b[^\n]*:\s*$/.test(header) && !/\bdef\b/.test(header)) return "None";
  // The docstring stays first, since it may hold doctests.
  const docstring = DOCSTRING.exec(body);
  if (docstring?.index === 0) return `${docstring[0]}; return${body.slice(docstring[0].length)}`;
  const indent = /\n([ \t]*)$/.exec(header)?.[1];
  return indent === undefined ? `return; ${body}` : `return\n${indent}${body}`;
};

/** A recovered panic returns zero values, whatever their types. */
const go: Emptier = ({ body }) => opening(body, "if true { defer func() { recover() }(); panic(0) };");

const rust: Emptier = ({ header, body }) => {
  if (/\bconst fn\b|->\s*Self\b/.test(header)) return null;
  const value = /->\s*(\w+::)*Result\b/.test(header) ? "Ok(Default::default())" : "Default::default()";
  return opening(body, `if true { return ${value}; }`);
};

const java: Emptier = ({ name, header, body }) => {
  const type = /([\w>\]]+)\s+$/.exec(header.slice(0, header.lastIndexOf(`${name}(`)))?.[1];
  if (type === undefined || /^(public|protected|private)$/.test(type)) return null;
  const isNumber = /^(byte|short|char|int|long|float|double)$/.test(type);
  const value = type === "void" ? "" : type === "boolean" ? " false" : isNumber ? " 0" : " null";
  return opening(body, `if (true) return${value};`);
};

/** By language id. */
const EMPTIERS: Record<string, Emptier> = {
  javascript,
  jsx: javascript,
  typescript,
  tsx: typescript,
  python,
  go,
  rust,
  java,
};

export function canEmpty(languageId: string): boolean {
  return Object.hasOwn(EMPTIERS, languageId);
}

export function emptiedBody(languageId: string, definition: Definition): string | null {
  return CONSTRUCTORS.has(definition.name) ? null : (EMPTIERS[languageId]?.(definition) ?? null);
}
