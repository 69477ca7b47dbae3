// How a command prints.

export interface Output {
  json: boolean;
  verbose: boolean;
  colour: boolean;
  print(text: string): void;
  printJson(value: unknown): void;
}

export function createOutput({ json = false, verbose = false }: { json?: boolean; verbose?: boolean }): Output {
  const print = (text: string): void => void process.stdout.write(text.endsWith("\n") ? text : `${text}\n`);
  return {
    json,
    verbose,
    colour: wantsColour(process.env, process.stdout.isTTY),
    print,
    // In a CI log, `##[` opens a runner command even inside a JSON string.
    printJson: (value) => print(JSON.stringify(value, null, 2).replace(/##(?=(vso)?\[)/gi, "#\\u0023")),
  };
}

function wantsColour(env: NodeJS.ProcessEnv, isTerminal: boolean | undefined): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR) return !/^(0|false)$/.test(env.FORCE_COLOR);
  return Boolean(isTerminal) && env.TERM !== "dumb";
}
