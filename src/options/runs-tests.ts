// Apart from the schema, so that the library's small bundle need not hold that.

/** Whether a check may run the tests, and so edit files. */
export function runsTests({ testCommand, testCommands }: { testCommand?: unknown; testCommands?: unknown }): boolean {
  return [testCommand, testCommands].flat().some(Boolean);
}
