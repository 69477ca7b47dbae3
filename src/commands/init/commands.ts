// Joins the test setups of all recipes into the commands of a workflow, and into one command for a developer's machine.
import { posix } from "node:path";
import { shellWord } from "../../process/shell.js";
import { groupBy, highest } from "../../util/collections.js";
import { isWithin } from "../../util/paths.js";
import type { Stacks } from "./detect.js";
import type { TestSetup } from "./stack.js";
import { inSubfolder } from "./stack.js";

export interface PlacedTestSetup extends TestSetup {
  /** Relative to the repository's root, which is ".". */
  folder: string;
  sources: string;
  /** The folder is a package of a monorepo, so its test command starts with `cd {package}`. */
  isPerPackage: boolean;
  /** The project is at the repository's root, even if its test script changes into a subfolder. */
  isForAll: boolean;
}

type Located = TestSetup & { folder: string };

const quoted = (folder: string): string => shellWord(folder, "linux");

export function placeTestSetups({ recipes, packages }: Stacks): PlacedTestSetup[] {
  const testSetups = recipes.flatMap(({ folder, sources, testSetups }) =>
    testSetups.map((testSetup) => {
      const place = posix.join(folder, testSetup.folder ?? ".");
      const own = packages.filter((each) => (each.folder || ".") === place);
      return { testSetup: { ...testSetup, sources, folder: place, isForAll: folder === "." }, own };
    }),
  );
  return testSetups.map(({ testSetup, own }) => {
    const peers = testSetups.filter((other) => other.testSetup.sources === testSetup.sources && other.own.length > 0);
    const isMember = own.some(({ workspace }) => workspace !== null);
    // A Cargo workspace is measured in one run, and its recipe names `{package}` itself.
    const isPerPackage =
      own.length > 0 && (isMember || peers.length > 1) && !testSetup.testCommand.includes("{package}");
    return { ...testSetup, isPerPackage };
  });
}

/** Shell commands that run every test setup with coverage. Folders that share a command share a loop. */
export function coverageCommands(testSetups: readonly Located[]): string[] {
  return [...groupBy(testSetups, (testSetup) => testSetup.coverageCommand)].map(([command, same]) => {
    // `bash -e` goes on after a failure in the middle of `a && b`, unless the two stand in parentheses.
    if (same.length === 1 && same[0].folder === ".") return testSetups.length > 1 ? `(${command})` : command;
    if (same.length === 1) return inSubfolder(same[0].folder, command);
    const folders = same.map(({ folder }) => `  ${quoted(folder)}`).join(" \\\n");
    // The `exit` ends the loop at a failure in any shell, with or without `-e`.
    return `for package in \\\n${folders}\ndo\n  (cd "$package" && ${command}) || exit\ndone`;
  });
}

/** The report files that the test setups write. Sibling packages share a glob, which keeps the list short. */
export function outputFiles(
  testSetups: readonly PlacedTestSetup[],
  fileOf: (testSetup: TestSetup) => string | undefined,
): string[] {
  const files = testSetups.flatMap((testSetup) => {
    const file = fileOf(testSetup);
    if (!file) return [];
    const path = posix.join(testSetup.folder, file);
    const isShared = testSetup.isPerPackage && testSetup.folder !== ".";
    return { path, glob: isShared ? posix.join(posix.dirname(testSetup.folder), "*", file) : path };
  });
  return [...groupBy(files, ({ glob }) => glob)].map(([glob, same]) => (same.length > 1 ? glob : same[0].path));
}

export interface TestCommands {
  /** For `test-command`. */
  usual: string | null;
  /** The lines of `test-commands`. */
  byGlob: string[];
}

export function testCommands(testSetups: readonly PlacedTestSetup[]): TestCommands {
  const languages = groupBy(testSetups, ({ sources }) => sources);
  const rules = [...languages].flatMap(([sources, same]) => {
    const own = same.map((testSetup) => ({ folder: testSetup.folder, sources, command: testCommandOf(testSetup) }));
    const shared = mostCommon(same.filter(({ isPerPackage }) => isPerPackage).map(testCommandOf));
    const isTopTaken = own.some(({ folder }) => folder === ".");
    const all = shared && !isTopTaken ? [{ folder: ".", sources, command: shared }, ...own] : own;
    // The first glob that matches counts, so the innermost folders go first.
    const sorted = all.toSorted((a, b) => depthOf(b.folder) - depthOf(a.folder));
    // A rule is dropped if the rule of an enclosing folder has the same command.
    return sorted.filter(({ folder, command }, index) => {
      const outer = sorted.slice(index + 1).find((other) => other.folder === "." || isWithin(other.folder, folder));
      return outer?.command !== command;
    });
  });
  const isOnly = testSetups.length === 1 && testSetups[0]?.isForAll;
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

function testCommandOf({ folder, isPerPackage, testCommand }: PlacedTestSetup): string {
  if (isPerPackage) return `cd {package} && ${testCommand}`;
  return folder === "." || testCommand.includes("{package}") ? testCommand : `cd ${quoted(folder)} && ${testCommand}`;
}

function mostCommon(commands: readonly string[]): string | undefined {
  return highest([...groupBy(commands, String)], ([, same]) => same.length)[0]?.[0];
}

/** The flags of `testwarden check` that do on a developer's machine what the workflow does. */
export function localFlags(testSetups: readonly PlacedTestSetup[]): [flag: string, value: string][] {
  const { usual, byGlob } = testCommands(testSetups);
  const flagsFor = (flag: string, values: readonly string[]) => values.map((value): [string, string] => [flag, value]);
  const isPerPackage = testSetups.every(
    ({ isPerPackage, sources }) => isPerPackage && sources === testSetups[0]?.sources,
  );
  const script = isPerPackage
    ? coveragePerPackage(testSetups)
    : testSetups.map((testSetup) => inSubfolder(testSetup.folder, localCommandOf(testSetup))).join(" && ");
  // With `{package}`, only some packages run. No report is named, so that another package's stale report is not read.
  const reports = isPerPackage ? [] : outputFiles(testSetups, ({ report }) => report);
  return [
    ["--coverage-command", script],
    ...flagsFor("--coverage-file", reports),
    ...flagsFor("--test-command", usual === null ? [] : [usual]),
    ...flagsFor("--test-commands", byGlob),
    ["--mutation", "warn"],
  ];
}

const localCommandOf = ({ localCommand, coverageCommand }: TestSetup): string =>
  (localCommand ?? coverageCommand).replaceAll("\n", " && ");

function coveragePerPackage(testSetups: readonly PlacedTestSetup[]): string {
  const usual = mostCommon(testSetups.map(localCommandOf));
  const others = [...groupBy(testSetups, localCommandOf)]
    .filter(([command]) => command !== usual)
    .map(([command, same]) => `${same.map(({ folder }) => quoted(folder)).join("|")}) ${command};;`);
  return `cd {package} && ${others.length === 0 ? usual : `case {package} in ${others.join(" ")} *) ${usual};; esac`}`;
}
