// Apart from the schema, so that the library's small bundle need not hold that.

/** Whether a check may run the tests, and so edit files. */
export function runsTests({ testCommand, testCommands }: { testCommand?: unknown; testCommands?: unknown }): boolean {
  return [testCommand, testCommands].flat().some(Boolean);
}

/** A line of `test-commands`. The command may hold an arrow of its own. */
export function splitCommandLine(line: string): { glob: string; command: string } {
  const [glob = "", ...rest] = line.split("=>");
  return { glob: glob.trim(), command: rest.join("=>").trim() };
}
