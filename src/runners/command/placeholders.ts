// The placeholders of a test command.
import { posix } from "node:path";
import { InputError } from "../../model/errors.js";
import { shellWord } from "../../process/shell.js";
import type { TestCommand } from "./test-command.js";

/** With the flag before it, if each class needs that flag or none may be left without a class. */
const PLACEHOLDER = /(?<flag>(?:--tests|--select-class)[ =]|-D[\w.]+=)?(["']?)\{(tests|dirs|classes)\}\2/g;
const PACKAGE = /(["']?)\{package\}\1/g;

export const selectsTests = (script: string): boolean => script.search(PLACEHOLDER) >= 0;

export const runsPerPackage = (script: string): boolean => script.search(PACKAGE) >= 0;

/** @param folder From the folder that the command starts in. */
export function withPackage(script: string, folder: string, platform = process.platform): string {
  return script.replace(PACKAGE, (_, _quote, offset: number) =>
    quoteAll([asArgument(folder || ".")], "package", script.slice(0, offset), platform).join(""),
  );
}

/**
 * @param tests From the repository's top folder. None stands for the whole suite.
 * @param read Only `{classes}` reads the files.
 */
export function withTests(
  { script, runnerFolder, runners }: TestCommand,
  tests: readonly string[],
  read: (path: string) => string | null,
  platform = process.platform,
): string {
  const isFor = (id: string): boolean => runners.some((runner) => runner.id.startsWith(id));
  const paths = tests.map((test) => posix.relative(`/${runnerFolder}`, `/${test}`));
  const folders = paths.length > 0 ? paths.map(posix.dirname) : [isFor("go") ? "..." : "."];
  const words: Record<string, () => string[]> = {
    tests: () => paths.map(asArgument),
    // Go wants ./ before a folder.
    dirs: () => folders.map((folder) => (folder === "." ? "." : `./${folder}`)),
    classes: () => tests.map((test) => classOf(test, read(test) ?? "")),
  };
  return script.replace(PLACEHOLDER, (_, flag = "", _quote: string, name: string, offset: number) => {
    const before = script.slice(0, offset);
    const quoted = quoteAll([...new Set(words[name]?.())], name, before, platform);
    if (quoted.length === 0) return "";
    // Maven takes one list, and Gradle a flag for each class.
    if (flag.startsWith("-D")) return flag + quoted.join(",");
    // Jest reads a path as a pattern, and a flag before it that takes a list would swallow it.
    const isForJest = name === "tests" && isFor("jest") && runners.length === 1 && !isNpmsOwnArgument(before);
    return (isForJest ? "--runTestsByPath " : "") + quoted.map((word) => flag + word).join(" ");
  });
}

/** npm passes a path on to its script, but keeps a flag for itself unless `--` comes first. */
const isNpmsOwnArgument = (before: string): boolean => /\bnpm (?!.* -- )[^&;|]*$/.test(before);

/** A leading - or @ would be read as an option or a response file. */
const asArgument = (path: string): string => (/^[\w.]/.test(path) ? path : `./${path}`);

function quoteAll(words: readonly string[], name: string, before: string, platform: NodeJS.Platform): string[] {
  const quoted = words.map((word) => shellWord(word, platform));
  const awkward = words.find((word, index) => word !== quoted[index]);
  // There our quotes would end the user's, and the rest of the path would run as a command.
  if (awkward && endsInsideQuotes(before, platform))
    throw new InputError(
      "revert-quoted-placeholder",
      `The path \`${awkward}\` needs quoting, but {${name}} stands inside a quoted string in \`test-command\`.`,
      `Pass it as arguments instead, as in sh -c 'pytest "$@"' sh {${name}}.`,
    );
  return quoted;
}

/** The class that a file is named after, in the package that it declares. */
function classOf(path: string, text: string): string {
  const declared = /^package ([\w.]+)/m.exec(text)?.[1];
  const name = posix.parse(path).name.replace(/^[-@]+/, "");
  return declared ? `${declared}.${name}` : name;
}

function endsInsideQuotes(text: string, platform: NodeJS.Platform): boolean {
  const closed = platform === "win32" ? /"[^"]*"/g : /\\.|'[^']*'|"(?:\\.|[^"\\])*"/gs;
  return (platform === "win32" ? /"/ : /["'`]/).test(text.replace(closed, ""));
}
