// From the way a package starts its test runner, builds a coverage command and a test command that takes `{tests}`.
import { posix } from "node:path";
import { globMatcher } from "../../../../util/paths.js";
import { clip, codeList } from "../../../../util/text.js";
import type { Folder, TestSetup } from "../../stack.js";
import { inSubfolder } from "../../stack.js";
import type { Invocation } from "./invocation.js";
import { buildScriptOf, variablesIn, withoutLauncher } from "./invocation.js";
import type { PackageManager } from "./managers.js";
import { dependenciesOf, readManifest } from "./managers.js";
import type { Argument } from "./runners.js";
import { RESULTS, takesValue } from "./runners.js";
import type { Command } from "./scripts.js";
import { unquoted } from "./scripts.js";

/** A package that has tests, in the project that installs it. */
export interface TestedPackage {
  project: Folder;
  manager: PackageManager;
  /** The package's folder, relative to the project's. */
  path: string;
  invocation: Invocation;
}

export interface PlannedTestSetup extends TestSetup {
  folder: string;
  /** The npm packages that the workflow must install for these commands. */
  needs: string[];
  doubts: string[];
}

/** Programs that are started without `npx` or the like: the system's own, shell built-ins, and those given by a path. */
const SYSTEM_PROGRAM =
  /^(?:export|set|unset|source|\.|node|npm|bun|sh|bash|rm|mkdir|cp|mv|touch|make|git|docker|.*\/.*)$/;
/** Programs that are known to build or to prepare files. For any other, `init` asks the user whether it is a linter. */
const BUILDER = /^(?:tsc|babel|swc|esbuild|rollup|tsup|tsdown|rimraf|export|rm|mkdir|cp)$/;
/** Signs of a loader that runs TypeScript without a build step. */
const LOADER = /\b(?:tsx|ts-node|ts-mocha|register|(?:strip|transform)-types)\b/;
const MANIFEST = /(?:^|\/)package\.json$/;
const TYPE_CHECKING = /\btypecheck["']?:\s*\{[^}]*\benabled\b/;

export function planTestSetup(target: TestedPackage): PlannedTestSetup {
  const { runner, variables, args, preparation } = target.invocation;
  const folder = posix.join(target.path, target.invocation.folder);
  // A package's config often extends a shared one, so the settings of the whole project count.
  const settings = [runner.config ?? [], MANIFEST].flat().map(target.project.textOf).join("\n");
  const isVitest = runner.name === "Vitest";
  // Type checking is turned off: a type error would count as a killed mutant, and type tests add nothing to coverage.
  const always = isVitest && TYPE_CHECKING.test(settings) ? ["--typecheck.enabled=false"] : [];
  const turnedOff = runner.coverageSetting?.pattern.test(settings) ? [runner.coverageSetting.off] : [];

  const installed = new Set(
    [".", target.path, folder].flatMap((path) => dependenciesOf(readManifest(target.project, path))),
  );
  const provider = ["v8", "istanbul"].find((name) => installed.has(`@vitest/coverage-${name}`));
  const steps = [...new Set(preparation.map((command) => renderPreparation(target, command)))];
  const program = renderProgram(target);
  const render = (words: readonly (string | undefined)[], tool = ""): string =>
    [...steps, [...variables, tool, program, ...words].filter(Boolean).join(" ")].join(" && ");
  const withCoverage = (results?: string): string => {
    const ours = [...always, runner.coverage, isVitest ? `--coverage.provider=${provider ?? "v8"}` : "", results];
    // Node reads flags only before the paths. For Jest, ours go last, since it would read a path after `--reporters` as
    // a reporter.
    const words = runner.name === "node:test" ? [...ours, ...wordsOf(args)] : [...wordsOf(args), ...ours];
    return render(words, runner.coverage ? "" : "npx --yes c8 --reporter=lcovonly");
  };

  const selects = takesTestFiles(target.invocation, target.project.enter(folder));
  const flags = [...always, ...turnedOff];
  // Vitest's coverage provider must have exactly Vitest's version.
  const version = inSubfolder(folder, `${execIn(target, "vitest")} vitest --version`).replace(/^\((.*)\)$/, "$1");
  return {
    folder,
    coverageCommand: withCoverage(runner.results),
    localCommand: withCoverage(),
    report: "coverage/lcov.info",
    results: runner.results && RESULTS,
    testCommand: render(selects ? withTests(target.invocation, flags) : [...wordsOf(args), ...flags]),
    needs: [
      ...(isVitest && !provider ? [`"@vitest/coverage-v8@$(${version} | tr / ' ' | cut -d ' ' -f 2)"`] : []),
      ...(runner.name === "Jest" && !installed.has("jest-junit") ? ["jest-junit"] : []),
    ],
    doubts: listDoubts(target.invocation, selects),
  };
}

const wordsOf = (args: readonly Argument[]): string[] => args.flatMap(({ words }) => words);

/** The runner's arguments with `{tests}` in place of the paths, at a position where no flag takes it as its value. */
function withTests({ runner, args }: Invocation, ours: readonly string[]): string[] {
  const flags = args.filter(({ flag }) => flag !== null && flag !== runner.beforeTests);
  const words = [...wordsOf(flags), ...ours];
  if (runner.beforeTests) return [...words, runner.beforeTests, "{tests}"];
  const last = flags.at(-1);
  if (!last || ours.length > 0 || !takesValue(runner, last)) return [...words, "{tests}"];
  // Node reads no flag after a path, so `{tests}` cannot go first. It goes after `--test`, which takes no value.
  if (runner.name === "node:test") return [...words.filter((word) => word !== "--test"), "--test", "{tests}"];
  return ["{tests}", ...words];
}

/**
 * Whether the runner can be given the repository's test files. False if it runs compiled copies, as in `tsc && mocha
 * dist/test`.
 */
function takesTestFiles({ runner, variables, start, args, preparation }: Invocation, folder: Folder): boolean {
  if (runner.paths === "other") return false;
  const paths = wordsOf(args.filter(({ flag }) => flag === null)).map(unquoted);
  const isInRepository = (path: string): boolean =>
    folder.paths.some(globMatcher(`./${posix.normalize(path)}`)) ||
    posix.normalize(`${path}/`) === "./" ||
    (runner.paths === "filters" && folder.tests().some((test) => test.includes(path)));
  if (paths.length > 0) return paths.every(isInRepository);
  const isCompiledFirst = preparation.length > 0 && folder.tests().some((path) => /\.[cm]?tsx?$/.test(path));
  const hasLoader = LOADER.test(
    [...variables, start, ...wordsOf(args), folder.textOf(runner.config ?? MANIFEST)].join(" "),
  );
  return runner.paths === "filters" || !isCompiledFirst || hasLoader;
}

/** Whether a dependency provides a program, judging by its name, as `dotenv-cli` provides `dotenv`. */
function provides(dependencies: readonly string[], program: string): boolean {
  const names = [program, `${program}-cli`, `@${program}/cli`, `@${program}/${program}`];
  return dependencies.some((name) => names.includes(name) || (program === "tsc" && name === "typescript"));
}

function execIn({ project, manager, path, invocation }: TestedPackage, program: string): string {
  const has = (folder: string): boolean => provides(dependenciesOf(readManifest(project, folder)), program);
  return manager.exec(path === "." || has(path) || has(posix.join(path, invocation.folder)) || !has("."));
}

function isDependency({ project, path }: TestedPackage, program: string): boolean {
  const dependencies = [".", path].flatMap((folder) => dependenciesOf(readManifest(project, folder)));
  return program === "tsc" || provides(dependencies, program);
}

function renderProgram(target: TestedPackage): string {
  const { wrapper, start } = target.invocation;
  const [[outer], [inner = ""]] = [wrapper, start.split(" ")];
  // `npx` or its like puts the dependencies' programs on the wrapper's PATH, so the runner needs no prefix of its own.
  if (outer && isDependency(target, outer)) return [execIn(target, outer), ...wrapper, start].join(" ");
  return [...wrapper, /^(?:node|bun)$/.test(inner) ? start : `${execIn(target, inner)} ${start}`].join(" ");
}

function renderPreparation(target: TestedPackage, command: Command): string {
  const { manager, invocation } = target;
  const inItsFolder = (folder: string, text: string): string =>
    inSubfolder(posix.relative(`/${invocation.folder}`, `/${folder}`) || ".", text);
  const script = buildScriptOf(command);
  if (script && /^[\w:.-]+$/.test(script.name)) return inItsFolder(script.folder, `${manager.run} ${script.name}`);
  const words = withoutLauncher(command.words);
  const [program = ""] = words;
  // Such a command needs no prefix to find its program, as in `npx prisma generate` or `yarn install`.
  const isSelfContained = SYSTEM_PROGRAM.test(program) || /^(?:npx|bunx|pnpm|yarn)$/.test(command.words[0] ?? "");
  const variables = variablesIn(command.words.slice(0, command.words.length - words.length));
  const text = words.join(" ");
  const started = isDependency(target, program) ? `${execIn(target, program)} ${text}` : manager.shell(text);
  const asWritten = command.words.filter((word) => word !== "cross-env").join(" ");
  return inItsFolder(command.folder, isSelfContained ? asWritten : [...variables, started].join(" "));
}

function listDoubts({ runner, wrapper, args, preparation, leftOut }: Invocation, selects: boolean): string[] {
  const quote = (commands: readonly Command[]): string =>
    codeList(commands.map(({ words }) => clip(words.join(" "), 60)));
  const unknown = preparation.filter(
    (command) => !buildScriptOf(command) && !BUILDER.test(withoutLauncher(command.words)[0] ?? ""),
  );
  const words = [...wrapper, ...wordsOf(args), ...preparation.flatMap((command) => command.words)];
  return [
    unknown.length > 0 &&
      `Every test run starts with ${quote(unknown)}, as the script does. Remove any linter or type check from the test command, or its failure will count as a killed mutant.`,
    leftOut.length > 0 && `The script also runs ${quote(leftOut)}, and the workflow does not. Add what the tests need.`,
    !selects &&
      runner.paths !== "other" &&
      "The runner is given files that are not in the repository, so the test command has no `{tests}` and always runs them all. Coverage needs their source maps.",
    words.some((word) => /\$\{?npm_/.test(word)) &&
      "The script uses an `npm_` variable, which is set only inside a script. Write its value into the commands.",
  ].filter((doubt) => doubt !== false);
}
