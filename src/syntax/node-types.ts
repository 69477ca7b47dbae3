// Each grammar has its own names for its nodes. A language sorts them into the categories below, and shared code asks
// only for a category, as in `node.is("comment")`.
import { memoize } from "../util/collections.js";

/**
 * Each value lists named node types, with blanks between them. A `*` stands for any letters, as in `*_statement`.
 * Leave a category out if the grammar has no such node.
 */
export interface NodeTypeLists {
  // Literals and comments

  comment: string;
  /** Strings, characters and patterns, and their parts. Their blanks count, so they are compared letter for letter. */
  verbatim: string;
  /** The verbatim nodes that are no text for people: regular expressions and symbols. */
  patternOrSymbol?: string;
  /** Several string literals side by side, as in `"a" "b"`. */
  adjacentStrings?: string;

  // Names

  /** Whatever a rename could change: the name of a variable, a member, a type or a module. */
  name: string;
  /** The names that may mean a variable. */
  variable?: string;
  /** A node that makes the name inside it a variable, as PHP's `$total` does. */
  variableWrapper?: string;
  /** A name that is a key and a variable at once, as in JavaScript's `{ total }`. */
  shorthand?: string;
  /** A key that means the variable of its name if no value follows, as in Ruby's `{ total: }`. */
  keyOrVariable?: string;
  /** Such a name, or a name directly inside such a node, has a second meaning, as in Python's `global total`. */
  unrenamable?: string;
  /** The arguments of a call, and each of them if it has a node of its own. */
  arguments: string;
  /** Other nodes in which a name before `:` or `=` is a label or a key, and no variable. */
  labelHolder?: string;
  /** A name directly inside these is no member, even after `.`, `->` or `::`. An example is the `b` of `a -> b`. */
  nonAccess?: string;
  /** The body of a macro, which the grammar leaves as plain text. */
  macroBody?: string;

  // Definitions

  /** The nodes whose text is a definition's name. By default, those of `name`. */
  definitionName?: string;
  /** Nodes that stand between a definition and its name, such as a declarator. */
  nameHolder?: string;
  /** Like `nameHolder`, but only where the definition's `name` field holds it. */
  nameWrapper?: string;
  /** It defines the name in its field `left`. */
  assignment?: string;
  /** A call defines nothing, even if the grammar gives it a `name` field. */
  call: string;
  class?: string;
  /** The node around the name of a parameter: the parameter, or else the list of them. */
  parameter?: string;
  /** An attribute, annotation or decorator, with its `@` or its brackets. */
  attribute?: string;
  /** An attribute node that may hold several, as C#'s `[A, B]` does. */
  attributeList?: string;
  /** A word such as `private` or `static`. */
  modifier?: string;
  /** One node for all the modifiers and attributes of a definition. */
  modifierList?: string;

  // Functions

  /** The types in `Syntax.functions` that are named only by their `name` field or by a `functionBinding`. */
  functionExpression?: string;
  /** It gives a name to the function inside it, as `const total = () => {}` does. */
  functionBinding?: string;
  /** What may stand between a `functionBinding` and its function, such as parentheses. */
  bindingWrapper?: string;
  /** The body of a function, where the grammar does not keep it in the field `body`. */
  functionBody?: string;
  /** A function that `Syntax.functions` lacks, in a language that runs definitions in order. Its `body` runs later. */
  lambda?: string;

  // Scopes, for `declaredAt`

  functionScope?: string;
  /** Blocks, loops and other nodes that end the life of a variable declared inside them. */
  blockScope?: string;
  /** What is declared directly inside these is a member, and no local variable. */
  typeScope?: string;

  // Statements

  /** The types that are always a statement, so that `b();` in `if (a) b();` is known as one without its braces. */
  statement?: string;
  /** The body of a function or a branch, if it holds statements and is not one expression. */
  body: string;
  /** A node directly inside a `body` that only lists statements. */
  statementList?: string;
  /** Statements without branches: returns, calls, assignments and declarations of variables. */
  simpleStatement: string;
  /** It makes a statement of the expression inside it. */
  expressionStatement?: string;
  /** A lone `;`, in a language where semicolons are optional. */
  emptyStatement?: string;
  /** A statement after a label, as in `retry: for (…) {}`. */
  labeledStatement?: string;
  /** A node after a statement that still belongs to it, such as the text of a heredoc. */
  statementTail?: string;
  /** An `if` whose `else` branch has no node of its own: the keyword is a child of the `if`. */
  ifWithBareElse?: string;
  return?: string;
  /** A statement that imports names, or says which package the file is in. */
  import?: string;
  /** A branch of the preprocessor: `#if`, `#else` and the like. */
  buildCondition?: string;

  // Expressions

  parenthesized?: string;
  /** The operations that `a + b` may be parsed as. */
  sum: string;
  /** An operator, in a grammar that gives it a named node. */
  operator?: string;
}

export type NodeCategory = keyof NodeTypeLists;

export interface NodeTypes {
  lists: NodeTypeLists;
  categoriesOf(type: string): ReadonlySet<NodeCategory>;
}

/** Matches the node types that a list names. */
export function patternOfTypes(list: string): RegExp {
  return new RegExp(`^(?:${list.trim().replaceAll("*", "\\w*").replace(/\s+/g, "|")})$`);
}

export function nodeTypes(given: NodeTypeLists): NodeTypes {
  const lists = { definitionName: given.name, ...given };
  const entries = Object.entries(lists) as [NodeCategory, string][];
  const patternOf = memoize(patternOfTypes);
  const categoriesOf = memoize(
    (type: string) => new Set(entries.filter(([, list]) => patternOf(list).test(type)).map(([category]) => category)),
  );
  return { lists, categoriesOf };
}
