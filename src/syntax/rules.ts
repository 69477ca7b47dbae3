// What a language's file says about its grammar, as types. `kinds` and `spelled` build the values.

import type { AssertionRules } from "./frameworks.js";
import type { Node } from "./node.js";
import type { NodeTypes } from "./node-types.js";

/** A stretch of the text, spelled so that all its equivalent forms are equal. */
export interface Token {
  text: string;
  node: Node;
  start: number;
  end: number;
}

export type Part = Node | Token;

/**
 * A `declaration` runs nothing: an import, a re-export, a signature. A `directive` changes how other code is built
 * or run, so that taking it out is a change and no mere removal.
 */
export type StatementRole = "code" | "declaration" | "directive";

export interface FunctionParts {
  name: string | undefined;
  /** Where the function starts. */
  head: Node;
  body: Node | undefined;
}

/** A local variable is known in `scope`, from the offset `from` on. */
export interface Declaration {
  scope: Node;
  from: number;
  /** It only assigns, if an inner scope has a variable of that name. */
  isAssignment: boolean;
}

/** What it takes to tell a rename or a move from a change. */
export interface NameRules {
  /** Undefined unless this mention of a name declares a local variable. */
  declarationOf(name: Node): Declaration | undefined;
  /** Places, as `parent.field`, at which a name is the method of a call and never a variable. */
  calledMembers?: ReadonlySet<string>;
  /** Like `rewrite`, for a key and its value. It spells the key as a token, so that the key does not count as a name. */
  withFixedKey?(node: Node): readonly Part[] | undefined;
  /** Whether the case of a name's first letter decides what it means, as it does for a JSX tag. */
  dependsOnCase?(name: Node): boolean;
  /** Like `rewrite`, for types that the running program does not read. */
  withoutHints?(node: Node): readonly Part[] | undefined;
  /** Whether a framework may read a field's name, as it does a model's. */
  isReflected?(field: Node): boolean;
  /** A call may name its arguments. */
  hasNamedArguments?: true;
  /** Of several definitions with one name, the first that fits is called. */
  triesClausesInOrder?: true;
  /** A member is reached only through `this` or another object, never by its bare name. */
  needsReceiver?: true;
  /** Whether a definition holds from the start of its file, where others hold once they have run. */
  isHoisted?(statement: Node): boolean;
  /**
   * A definition is a statement that runs as its file loads. It is unknown above itself, a later one of the same name
   * replaces it, and a decorator may register it in order.
   */
  definesAtRunTime?: true;
  /** A member is looked up by its name when it is called, so any code that is handed the object may use it. */
  findsMembersAtRunTime?: true;
  /** An import gives a name to a value and may choose that name, as `import { a as b }` does. */
  importsAliasValues?: true;
  /** Outside a class, `static` only says who may use a definition. */
  staticIsVisibility?: true;
  /** The head of a type that extends or implements another. It is tried on the tokens, with a blank between them. */
  inherits?: RegExp;
  /** A statement in the body of a type that brings in members from elsewhere, such as Ruby's `include Comparable`. */
  mixesIn?: RegExp;
  /** A file sees only the names that it defines or imports. */
  importsEverything?: true;
  /** A top-level name that is not public is unknown outside its file. */
  hidesInFile?: true;
  /** The name of every constructor, such as `__init__`. Leave it out where a constructor has the name of its class. */
  constructorName?: string;
  /** Names by which the language, a library or a framework calls a definition, such as Go's `ServeHTTP`. */
  specialNames?: RegExp;
  /**
   * The names of attributes that hand a definition to no framework, apart from `override` and `deprecated`. Case is
   * ignored. A definition with any other attribute is never taken as merely renamed.
   */
  plainAttributes?: RegExp;
  /** Code that reads local variables by their names, such as `eval(`. */
  readsVariablesByName?: RegExp;
  /** The head of a function, up to a parameter that a framework passes by its name. */
  takesArgumentsByName?: RegExp;
  /** Code that means something else in another file, such as `__FILE__`. */
  dependsOnFile?: RegExp;
  /** Code that means something else in another folder, such as `__dirname`. */
  dependsOnFolder?: RegExp;
  /** With `importsEverything`: a line that takes all the names of another module. */
  wildcardImport?: RegExp;
}

/** Every mention of the variable that a name declares, itself included. */
export type UsesOf = (name: Node) => readonly Node[];

/** The forms that linters and formatters turn into each other, beyond those that `rewrite` makes equal. */
export interface StyleRules {
  /** Like `rewrite`. It must give parts for both forms, unless one form is a single part. */
  restyle?(node: Node, usesOf: UsesOf): readonly Part[] | undefined;
  /** What a block holds, if that means the same without the braces. */
  unbrace?(block: Node): Node | undefined;
}

/**
 * How a language's test frameworks keep a test from running or failing, beyond plain words such as `skip` and `ignore`.
 * The patterns are tried on a statement's own code, with its strings emptied.
 */
export interface SwitchRules {
  /** Only a statement that holds a plain word such as `skip`, or one of these, is read closely. */
  words?: RegExp;
  /** The test passes if it fails. */
  expectsFailure?: RegExp;
  /** A condition in the head of a test or group, such as `@EnabledOnOs`. Each match counts as one condition. */
  conditionInHead?: RegExp;
  /** A statement that makes a whole file depend on a condition. */
  conditionOnFile?: RegExp;
  /** A call that skips the test if a condition holds. Its strings are not emptied. */
  skipsOnCondition?: RegExp;
  /** A condition that always skips, such as `assumeTrue(false)`. */
  alwaysSkips?: RegExp;
  /** A way other than a bare `return` to end a test as passed, without its semicolon. */
  passes?: RegExp;
  /** A call other than `it` or `test` that opens a test inside a test. Its strings are not emptied. */
  subtest?: RegExp;
}

/** Each pattern is tried on a statement's own code: no comments, no nested statements, blanks collapsed. */
export interface TestRules {
  /** The head of a test. The group `name` gives its title, if the statement declares no name. */
  declares: RegExp;
  /** Skips without a condition, in the head of a test or group or as a statement inside one. */
  skips: RegExp;
  focuses?: RegExp;
  switches?: SwitchRules;
  /** An import from the test runner itself, whose names are no helpers of the project. */
  importsRunner?: RegExp;
  /** A statement that proves nothing, since it only prints or puts a mock in a module's place. */
  idles?: RegExp;
  assertions: AssertionRules;
  /** Ways to fail that no common word for asserting gives away. Tried on the whole test. */
  asserts?: RegExp;
  /** A failed assertion is an ordinary error, which a handler for any error catches. */
  failuresAreErrors?: true;
  /** An assertion on a type, which the type checker alone evaluates. */
  assertsType?: RegExp;
}

/** Where mistakes can be made in a language, and how to write them so that they compile. */
export interface MutationRules {
  /** Node types that choose between branches by a condition. */
  choices: ReadonlySet<string>;
  loops: ReadonlySet<string>;
  /** For grammars that do not keep it in the field `condition`. */
  conditionOf?(node: Node): Node | undefined;
  /** Node types with an operator between operands. */
  operations: ReadonlySet<string>;
  /** Node types that stand as a statement for their effect: calls, assignments and throws. */
  effects: ReadonlySet<string>;
  /** A statement that does nothing. */
  noop: string;
  /** `true` and `false`, unless they are given. */
  truth?: readonly [string, string];
  /** Code that declares a name inside a condition, which forcing it would lose. */
  binds?: RegExp;
  /** The standard functions for a minimum and a maximum, such as `Math.min`. Each is a mutant of the other. */
  minMax?: RegExp;
  /** Something else for a function to return, given its text up to the body. */
  valueFor(header: string): string | undefined;
  /** Returned values that get no mutant: the ways to write nothing, an empty value, or the object itself. */
  emptyValues: RegExp;
  /** How a statement starts that throws, or that ends the program with an error. */
  throws: RegExp;
  /** How a call of another constructor starts. It is never removed, since no object could be built without it. */
  callsConstructor?: RegExp;
  /** An attribute that lets a build leave out what it stands on. */
  buildAttribute?: RegExp;
  /** How the calls start that nobody should be asked to test, apart from loggers: printing, pauses and debug assertions. */
  callsLeftAlone?: RegExp;
  /** A keyword other than `await` that may stand before such a call, with the blank after it, such as Go's `defer `. */
  callPrefix?: RegExp;
  /** How a call starts that builds an error, if its name ends in neither `Error` nor `Exception`. */
  makesError?: RegExp;
  /** The name of the method that compares two objects, if it is none of `equals`, `isEqual` and `==`. */
  equalityMethod?: string;
  /** How a condition starts that asks whether an argument is this very object, other than with `==` or `===`. */
  comparesIdentity?: RegExp;
  /** Where an unused name may not compile, what a mutant takes out stays as code that never runs. */
  keeping?: {
    /** Wraps `true || (original)` or `false && (original)`. */
    truth(code: string): string;
    statement(original: string): string;
    value(value: string, original: string): string;
  };
  /** A line that starts with `(` is read as a call of the line before it, unless a semicolon comes first. */
  parenthesisContinuesLine?: true;
  /** A statement without its semicolon is the value of its block. */
  hasBlockValues?: true;
  /** The first assignment to a name declares it. */
  assignmentsDeclare?: true;
  /** A function returns its last expression. */
  returnsLast?: true;
  /** The grammar groups operators without regard to precedence, so an operand's extent is unknown. */
  ignoresPrecedence?: true;
}

/** A wrong result for a language without static types. Unlike `null`, it passes a test that only asks for some value. */
export const anyValue = (): string => "-1";

/** Test code inside a source file. */
export interface InlineTestRules {
  /** Finds candidates in the text. */
  marks: RegExp;
  /** The first and last node of the test code that a mark opens, if it opens any. */
  extent(marked: Node): [Node, Node] | undefined;
  /** Matches a file that has tests, and not only support for tests that live elsewhere. */
  proof: RegExp;
}

/** Where the build finds a grammar: in an npm package of its own, or else in the package of prebuilt ones. */
export type Grammar =
  | { name: string; package: string }
  /** That package omits the licences. Each is MIT, under this copyright. */
  | { name: string; copyright: string };

export interface Syntax {
  grammar: Grammar;
  /** Another language's grammar, if it suits a text better. */
  grammarFor?(text: string): Grammar | undefined;
  /** Hides what the grammar cannot parse. Offsets must hold, since nodes read from the original text. */
  prepare?(text: string): string;

  nodes: NodeTypes;
  /** Node types whose named children are statements. */
  blocks: ReadonlySet<string>;
  /** Node types whose named children are statements once a certain token has passed. */
  clauses?: Readonly<Record<string, string>>;
  /** Node types that are statements wherever they stand, such as `else` branches. */
  branches?: ReadonlySet<string>;
  /** Overrules the three lists above, unless it gives undefined. */
  isStatement?(node: Node): boolean | undefined;
  /** Whether a node, such as an attribute, belongs to the statement that follows it. */
  joinsNext?(node: Node): boolean;
  /** Whether a run of statements is only part of something larger, so that taking it out is no mere removal. */
  isFragment?(statements: readonly Node[]): boolean;
  /** Undefined is `code`. */
  roleOf(statement: Node): StatementRole | undefined;

  /** The parts of a node that bear on the program; undefined for all its children as they are. */
  rewrite?(node: Node): readonly Part[] | undefined;
  /** Which nodes two texts agree on, for edits that the tree cannot show to be mere layout or comments. */
  unchangedIn?(before: string, after: string): (node: Node) => boolean;
  /** Whether a comment is read by the compiler or at run time. */
  isDirective?(comment: Node): boolean;
  /** Node types in which the comma after a sole element has a meaning. */
  tuples?: ReadonlySet<string>;
  optionalSemicolons?: true;
  /** Indenting a statement deeper changes it. */
  significantIndentation?: true;
  /** A function's body may open with a docstring, which `rewrite` erases. */
  hasDocstrings?: true;
  /** Coverage tools measure statements outside functions too. */
  runsAtTopLevel?: true;
  /** The preprocessor makes parse errors commonplace, and tokens alone decide what the program is. */
  preprocessed?: true;

  /** Coverage tools list every statement of a function that they list at all. */
  listsEveryStatement?: true | "on-its-first-line";
  /** Coverage tools give inlined or compiled code line numbers past the end of its file. */
  listsLinesPastEnd?: true;
  /** Whether a fresh report may lack a function, as it does one that was never compiled. */
  mayBeUnlisted?(definition: Node, name: string): boolean;

  functions: ReadonlySet<string>;
  /** Node types of functions without a name, where `functions` does not have them. */
  closures?: ReadonlySet<string>;
  /** Whether an expression leaves its function, as the `raise` in `a or raise` does. */
  leaves?(expression: Node): boolean;
  /** For grammars that do not keep a function's name and body in the usual places. Undefined for no function. */
  partsOf?(node: Node): FunctionParts | undefined;
  isPublic(head: Node, name: string): boolean;

  names: NameRules;
  styles?: StyleRules;
  /** Whether only a linter or the compiler's warnings read a node. Leave it out where a decorator is a call. */
  isLintSetting?(node: Node): boolean;
  tests: TestRules;
  mutation: MutationRules;
  inlineTests?: InlineTestRules;
  /** Of a tool's config file in this language: the first value of each key, at any depth. A computed value is undefined. */
  literalSettingsIn?(root: Node): Record<string, unknown>;
}

/** A set of node types, from a list split on blanks. */
export function kinds(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}

export function spelled(node: Node, text: string): Token {
  return { text, node, start: node.start, end: node.end };
}
