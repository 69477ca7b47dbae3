// Joins the suites of all recipes into the commands of a workflow, and into one command for a developer's machine.
import { posix } from "node:path";
import { shellWord } from "../../process/shell.js";
import { groupBy, highest } from "../../util/collections.js";
import { isWithin } from "../../util/paths.js";
import type { Stacks } from "./detect.js";
import type { Suite } from "./stack.js";
import { inSubfolder } from "./stack.js";

export interface PlacedSuite extends Suite {
  /** From the top of the repository, which is ".". */
  folder: string;
  sources: string;
  /** It is one of a monorepo's packages, so its test command starts with `cd {package}`. */
  isPerPackage: boolean;
  /** Its project is the whole repository, even if its script enters a subfolder. */
  isForAll: boolean;
}

type Located = Suite & { folder: string };

const quoted = (folder: string): string => shellWord(folder, "linux");

export function placeSuites({ recipes, packages }: Stacks): PlacedSuite[] {
  const suites = recipes.flatMap(({ folder, sources, suites }) =>
    suites.map((suite) => {
      const place = posix.join(folder, suite.folder ?? ".");
      const own = packages.filter((each) => (each.folder || ".") === place);
      return { suite: { ...suite, sources, folder: place, isForAll: folder === "." }, own };
    }),
  );
  return suites.map(({ suite, own }) => {
    const peers = suites.filter((other) => other.suite.sources === suite.sources && other.own.length > 0);
    const isMember = own.some(({ workspace }) => workspace !== null);
    // A Cargo workspace is measured in one run, and its recipe names `{package}` itself.
    const isPerPackage = own.length > 0 && (isMember || peers.length > 1) && !suite.testCommand.includes("{package}");
    return { ...suite, isPerPackage };
  });
}

/** Shell commands that run every suite with coverage. Folders that share a command share a loop. */
export function coverageCommands(suites: readonly Located[]): string[] {
  return [...groupBy(suites, (suite) => suite.coverageCommand)].map(([command, same]) => {
    // `bash -e` goes on after a failure in the middle of `a && b`, unless the two stand in parentheses.
    if (same.length === 1 && same[0].folder === ".") return suites.length > 1 ? `(${command})` : command;
    if (same.length === 1) return inSubfolder(same[0].folder, command);
    const folders = same.map(({ folder }) => `  ${quoted(folder)}`).join(" \\\n");
    // The `exit` ends the loop at a failure in any shell, with or without `-e`.
    return `for package in \\\n${folders}\ndo\n  (cd "$package" && ${command}) || exit\ndone`;
  });
}

/** The files that the suites write. Neighbouring packages share a glob, which keeps the list short. */
export function outputFiles(suites: readonly PlacedSuite[], fileOf: (suite: Suite) => string | undefined): string[] {
  const files = suites.flatMap((suite) => {
    const file = fileOf(suite);
    if (!file) return [];
    const path = posix.join(suite.folder, file);
    const isShared = suite.isPerPackage && suite.folder !== ".";
    return { path, glob: isShared ? posix.join(posix.dirname(suite.folder), "*", file) : path };
  });
  return [...groupBy(files, ({ glob }) => glob)].map(([glob, same]) => (same.length > 1 ? glob : same[0].path));
}

export interface TestCommands {
  /** For `test-command`. */
  usual: string | null;
  /** The lines of `test-commands`. */
  byGlob: string[];
}

export function testCommands(suites: readonly PlacedSuite[]): TestCommands {
  const languages = groupBy(suites, ({ sources }) => sources);
  const rules = [...languages].flatMap(([sources, same]) => {
    const own = same.map((suite) => ({ folder: suite.folder, sources, command: testCommandOf(suite) }));
    const shared = mostCommon(same.filter(({ isPerPackage }) => isPerPackage).map(testCommandOf));
    const isTopTaken = own.some(({ folder }) => folder === ".");
    const all = shared && !isTopTaken ? [{ folder: ".", sources, command: shared }, ...own] : own;
    // The first glob that matches counts, so the innermost folders go first.
    const sorted = all.toSorted((a, b) => depthOf(b.folder) - depthOf(a.folder));
    // A rule is needless where the one around it says the same.
    return sorted.filter(({ folder, command }, index) => {
      const outer = sorted.slice(index + 1).find((other) => other.folder === "." || isWithin(other.folder, folder));
      return outer?.command !== command;
    });
  });
  const isOnly = suites.length === 1 && suites[0]?.isForAll;
  const usual = languages.size === 1 ? rules.find(({ folder }) => folder === "." || isOnly) : undefined;
  const neighbours = groupBy(
    rules.filter((rule) => rule !== usual),
    ({ folder, sources, command }) => JSON.stringify([depthOf(folder), posix.dirname(folder), sources, command]),
  );
  const byGlob = [...neighbours.values()].map((same) => {
    const [{ folder, sources, command }] = same;
    const names = same.map((rule) => posix.basename(rule.folder));
    const place = names.length > 1 ? posix.join(posix.dirname(folder), `{${names.join(",")}}`) : folder;
    return `${posix.join(place, "**", sources)} => ${command}`;
  });
  return { usual: usual?.command ?? null, byGlob };
}

const depthOf = (folder: string): number => (folder === "." ? 0 : folder.split("/").length);

function testCommandOf({ folder, isPerPackage, testCommand }: PlacedSuite): string {
  if (isPerPackage) return `cd {package} && ${testCommand}`;
  return folder === "." || testCommand.includes("{package}") ? testCommand : `cd ${quoted(folder)} && ${testCommand}`;
}

function mostCommon(commands: readonly string[]): string | undefined {
  return highest([...groupBy(commands, String)], ([, same]) => same.length)[0]?.[0];
}

/** The flags of `testwarden check` that do on a developer's machine what the workflow does. */
export function localFlags(suites: readonly PlacedSuite[]): [flag: string, value: string][] {
  const { usual, byGlob } = testCommands(suites);
  const flagsFor = (flag: string, values: readonly string[]) => values.map((value): [string, string] => [flag, value]);
  const isPerPackage = suites.every(({ isPerPackage, sources }) => isPerPackage && sources === suites[0]?.sources);
  const script = isPerPackage
    ? coveragePerPackage(suites)
    : suites.map((suite) => inSubfolder(suite.folder, localCommandOf(suite))).join(" && ");
  // Under `{package}` only some packages write a report, and an older one of another package must not be read.
  const reports = isPerPackage ? [] : outputFiles(suites, ({ report }) => report);
  return [
    ["--coverage-command", script],
    ...flagsFor("--coverage-file", reports),
    ...flagsFor("--test-command", usual === null ? [] : [usual]),
    ...flagsFor("--test-commands", byGlob),
    ["--mutation", "warn"],
  ];
}

const localCommandOf = ({ localCommand, coverageCommand }: Suite): string =>
  (localCommand ?? coverageCommand).replaceAll("\n", " && ");

function coveragePerPackage(suites: readonly PlacedSuite[]): string {
  const usual = mostCommon(suites.map(localCommandOf));
  const others = [...groupBy(suites, localCommandOf)]
    .filter(([command]) => command !== usual)
    .map(([command, same]) => `${same.map(({ folder }) => quoted(folder)).join("|")}) ${command};;`);
  return `cd {package} && ${others.length === 0 ? usual : `case {package} in ${others.join(" ")} *) ${usual};; esac`}`;
}
