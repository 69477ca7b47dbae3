// Patterns from which languages build their `TestRules`.

/** An expression in a title's place, known by the test's body after it. */
export const COMPUTED_TITLE =
  /[\w$@][^;{]{0,120}?(?=, ?(?:async ?)?(?:function\b|\(.*?\) ?(?:=>|\{|async)|\w+ =>)|\)? do\b)/.source;

/** The title of a test, without its quotes if it has any, as the group `name`. */
export const TITLE = `(?<quote>["'\`])?(?<name>(?<=["'\`])(?:\\\\.|(?!\\k<quote>)[^\\\\])*|(?<!["'\`])${COMPUTED_TITLE})\\k<quote>`;

/**
 * A statement that calls a function by its bare name, or on `this`. Where names need no import, that may be an
 * inherited or neighbouring helper that asserts.
 */
export const BARE_CALL = /\n(?:try |await )*(?:(?:this|self|super|base)\.)?\w+[!?]?(?:<.*>)?(?:\(| ?\{)/;
