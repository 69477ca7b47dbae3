// The user's test command: its placeholders, and the environment that it gets.
import { posix } from "node:path";
import { FAMILIES } from "../languages/registry.js";
import { InputError } from "../model/errors.js";
import { shellWord } from "../process/shell.js";

const PLACEHOLDER = /(["']?)\{(tests|dirs)\}\1/g;

/** Our inputs and state, the runner's tokens, the files through which a step instructs the runner, and a hook's git. */
const WITHHELD =
  /^(INPUT_|STATE_|ACTIONS_|TESTWARDEN_)|^(COPILOT_GITHUB|(GH|GITHUB)(_ENTERPRISE)?)_TOKEN$|^GITHUB_(ENV|OUTPUT|PATH|STATE|STEP_SUMMARY)$|^GIT_(DIR|WORK_TREE|INDEX_FILE)$/i;

/** A shorter secret, such as the dummy key of a local model, would be found inside innocent values. */
const DISTINCTIVE_LENGTH = 12;

export function selectsTests(command: string): boolean {
  return command.search(PLACEHOLDER) >= 0;
}

/** @param tests Relative to the folder that the command runs in. None stands for the whole suite. */
export function expandCommand(command: string, tests: readonly string[], platform = process.platform): string {
  const all = FAMILIES.map(({ runner }) => runner?.allPackages).find((rule) => rule?.command.test(command));
  const folders = tests.length > 0 ? [...new Set(tests.map(posix.dirname))] : [all?.argument ?? "."];
  // A leading - or @ would be read as an option or a response file, and Go wants ./ before a folder.
  const words = {
    tests: tests.map((path) => (/^\w/.test(path) ? path : `./${path}`)),
    dirs: folders.map((folder) => (folder === "." ? "." : `./${folder}`)),
  };
  return command.replace(PLACEHOLDER, (_, _quote: string, name: keyof typeof words, offset: number) => {
    const quoted = words[name].map((word) => shellWord(word, platform));
    const awkward = words[name].find((word, index) => word !== quoted[index]);
    // There our quotes would end the user's, and the rest of the path would run as a command.
    if (awkward && endsInsideQuotes(command.slice(0, offset), platform))
      throw new InputError(
        "revert-quoted-placeholder",
        `The path \`${awkward}\` needs quoting, but {${name}} stands inside a quoted string in \`test-command\`.`,
        `Pass it as arguments instead, as in sh -c 'pytest "$@"' sh {${name}}.`,
      );
    return quoted.join(" ");
  });
}

function endsInsideQuotes(text: string, platform: NodeJS.Platform): boolean {
  const closed = platform === "win32" ? /"[^"]*"/g : /\\.|'[^']*'|"(?:\\.|[^"\\])*"/gs;
  return (platform === "win32" ? /"/ : /["'`]/).test(text.replace(closed, ""));
}

/** The test command runs a pull request's code, so nothing of ours goes with it, under any name. */
export function testEnvironment(inherited: NodeJS.ProcessEnv, secrets: readonly (string | null)[]): NodeJS.ProcessEnv {
  const holdsSecret = (value: string): boolean =>
    secrets.some(
      (secret) => secret && (secret.length < DISTINCTIVE_LENGTH ? value === secret : value.includes(secret)),
    );
  const kept = Object.entries(inherited).filter(([name, value = ""]) => !WITHHELD.test(name) && !holdsSecret(value));
  // With CI set, runners neither watch for changes nor write snapshots of the reverted code.
  return { CI: "true", ...Object.fromEntries(kept) };
}
