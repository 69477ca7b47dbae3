// The user's test command: its placeholders, and the environment that it gets.
import { posix } from "node:path";
import type { Family } from "../languages/language.js";
import { FAMILIES, parsedFamilyOf } from "../languages/registry.js";
import { InputError } from "../model/errors.js";
import { shellWord } from "../process/shell.js";

/** With the flag before it, if each class needs that flag or none may be left without a class. */
const PLACEHOLDER = /(?<flag>(?:--tests|--select-class)[ =]|-D[\w.]+=)?(["']?)\{(tests|dirs|classes)\}\2/g;

/** Our inputs and state, the runner's tokens, the files through which a step instructs the runner, and a hook's git. */
const WITHHELD =
  /^(INPUT_|STATE_|ACTIONS_|TESTWARDEN_|COPILOT_PROVIDER_)|^(COPILOT_GITHUB|(GH|GITHUB)(_ENTERPRISE)?)_TOKEN$|^GITHUB_(ENV|OUTPUT|PATH|STATE|STEP_SUMMARY)$|^GIT_(DIR|WORK_TREE|INDEX_FILE)$/i;

/** A shorter secret, such as the dummy key of a local model, would be found inside innocent values. */
const DISTINCTIVE_LENGTH = 12;

export function selectsTests(command: string): boolean {
  return command.search(PLACEHOLDER) >= 0;
}

/** Whether the command runs every test once its placeholder is left out, as a known runner does, and one with a filter flag. */
export function findsItsOwnTests(command: string): boolean {
  return familiesOf(command).length > 0 || /(?:-Dtest=|--tests[ =])["']?\{classes\}/.test(command);
}

/** The families whose runner a command names. None for one such as make, which could run any. */
const familiesOf = (command: string): Family[] => FAMILIES.filter(({ runner }) => runner?.command?.test(command));

/** Handed another language's tests, a runner would fail or quietly pass. */
export function speaksFor(command: string, path: string): boolean {
  const [families, family] = [familiesOf(command), parsedFamilyOf(path)];
  return families.length === 0 || family === null || families.includes(family);
}

/** The folder that a command enters before it does anything else. */
export function enteredFolder(command: string): string {
  return /^cd +(["']?)(?<folder>[\w.][\w./ @-]*?)\1 *(?:&&|;|\r?\n)/.exec(command)?.groups?.folder ?? "";
}

/** The command with the flags that make its runner stop at the first failure, if the runner is known. */
export function withQuickFlags(command: string): string {
  for (const [runner, flags] of FAMILIES.flatMap((family) => family.runner?.quickFlags ?? [])) {
    const last = [...command.matchAll(new RegExp(`(?<=^|[\\s/])(?:${runner.source})(?=\\s|$)`, "g"))].at(-1);
    const end = last && last.index + last[0].length;
    if (end && !command.includes(` ${flags.split(/[ =]/)[0]}`))
      return `${command.slice(0, end)} ${flags}${command.slice(end)}`;
  }
  return command;
}

export interface TestFile {
  /** From the folder that the runner starts in. */
  path: string;
  /** Read only for `{classes}`. */
  text(): string;
}

/** @param tests None stands for the whole suite. */
export function expandCommand(command: string, tests: readonly TestFile[], platform = process.platform): string {
  return command.replace(PLACEHOLDER, (_, flag = "", _quote: string, name: string, offset: number) => {
    const words = wordsFor(name, command, tests);
    const quoted = words.map((word) => shellWord(word, platform));
    const awkward = words.find((word, index) => word !== quoted[index]);
    // There our quotes would end the user's, and the rest of the path would run as a command.
    if (awkward && endsInsideQuotes(command.slice(0, offset), platform))
      throw new InputError(
        "revert-quoted-placeholder",
        `The path \`${awkward}\` needs quoting, but {${name}} stands inside a quoted string in \`test-command\`.`,
        `Pass it as arguments instead, as in sh -c 'pytest "$@"' sh {${name}}.`,
      );
    // Maven takes one list, and Gradle a flag for each class.
    if (flag.startsWith("-D")) return quoted.length > 0 ? flag + quoted.join(",") : "";
    return quoted.map((word) => flag + word).join(" ");
  });
}

function wordsFor(placeholder: string, command: string, tests: readonly TestFile[]): string[] {
  if (placeholder === "classes") return [...new Set(tests.map(classOf))];
  // A leading - or @ would be read as an option or a response file, and Go wants ./ before a folder.
  if (placeholder === "tests") return tests.map(({ path }) => (/^\w/.test(path) ? path : `./${path}`));
  const all = FAMILIES.map(({ runner }) => runner?.allPackages).find((rule) => rule?.command.test(command));
  const folders = tests.length > 0 ? tests.map(({ path }) => posix.dirname(path)) : [all?.argument ?? "."];
  return [...new Set(folders)].map((folder) => (folder === "." ? "." : `./${folder}`));
}

/** The class that a file is named after, in the package that it declares. */
function classOf({ path, text }: TestFile): string {
  const declared = /^package ([\w.]+)/m.exec(text())?.[1];
  const name = posix.parse(path).name.replace(/^[-@]+/, "");
  return declared ? `${declared}.${name}` : name;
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
  return { ...Object.fromEntries(kept), CI: "true" };
}
