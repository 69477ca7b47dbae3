// Which command tests a file, where it runs, and which tests it is given: the nearest first, and then ever more.
import { join, posix } from "node:path";
import type { JudgedFile } from "../gates/file/judge.js";
import { familyOf, parsedFamilyOf } from "../languages/registry.js";
import { isTypeTest } from "../matching/suggest.js";
import { splitCommandLine } from "../options/runs-tests.js";
import {
  enteredFolder,
  expandCommand,
  findsItsOwnTests,
  selectsTests,
  speaksFor,
  withQuickFlags,
} from "../testing/command.js";
import type { NotRun, TestCall, TestRunner } from "../testing/runner.js";
import { groupBy } from "../util/collections.js";
import { fileNameOf, globMatcher, inFolder, isWithin, pathInside } from "../util/paths.js";
import { codeList, compareText } from "../util/text.js";
import type { StageContext, StageInput } from "./stage.js";

/** A command in a folder. */
export interface Suite {
  command: string;
  /** From the repository's top folder. */
  folder: string;
  /** A known runner is told to stop at the first failure. */
  isQuick?: boolean;
}

export interface Scope extends TestCall {
  /** From the repository's top folder. None if the command chooses. */
  tests: readonly string[];
  /** No other test is left to ask. */
  isWhole: boolean;
  /** A sentence that says what ran, unless the command does. */
  ran: string | null;
}

/** `sh` takes its script as one argument, of at most 128 kB on Linux, and `cmd.exe` takes 8,191 characters. */
const MAX_SCRIPT_LENGTH = process.platform === "win32" ? 8000 : 100_000;

export class Suites {
  private readonly commands: { fits(path: string): boolean; command: string }[];
  private readonly workingFolder: string;

  constructor(
    private readonly context: StageContext,
    private readonly input: StageInput,
  ) {
    this.workingFolder = pathInside(context.git.root, context.cwd) ?? "";
    this.commands = context.options.testCommands
      .map(splitCommandLine)
      .map(({ glob, command }) => ({ fits: globMatcher(glob), command }));
  }

  /** The files by their suites, and why each other file has none. */
  assign(files: readonly JudgedFile[]): { groups: [Suite, JudgedFile[]][]; obstacles: Map<string, string> } {
    const obstacles = new Map<string, string>();
    const assigned = files.flatMap((file) => {
      const { path } = file.change;
      const suite = this.suiteOf(path, linkedTests(file));
      if (!suite) obstacles.set(path, "No command in `test-commands` is for this file.");
      else if (!speaksFor(suite.command, path)) obstacles.set(path, "The test command runs another language's tests.");
      else if (this.scopesOf(suite, [file]).length === 0)
        obstacles.set(path, "No test was found to run for this file.");
      return suite && !obstacles.has(path) ? { suite, file } : [];
    });
    const groups = [...groupBy(assigned, ({ suite }) => JSON.stringify(suite)).values()];
    return { groups: groups.map((group) => [group[0].suite, group.map(({ file }) => file)]), obstacles };
  }

  /** @param related Decide if no glob matches the path itself. */
  suiteOf(path: string, related: readonly string[] = []): Suite | null {
    const command =
      [path, ...related].map((each) => this.commandFor(each)).find(Boolean) ?? this.context.options.testCommand;
    return command === null ? null : { command, folder: this.folderFor(command, path) };
  }

  /** The tests that are known to run the change, then the linked and changed ones, then also those that import a file or read changed data, then all. */
  scopesOf(suite: Suite, files: readonly JudgedFile[]): Scope[] {
    if (!selectsTests(suite.command)) return [this.scope(suite, [])];
    const { matcher, changedTests } = this.input;
    const families = new Set(files.map(({ change }) => parsedFamilyOf(change.path)));
    const isKin = (test: string): boolean => families.has(null) || families.has(parsedFamilyOf(test));
    const all = this.allTests().filter(isKin);
    const changed = changedTests.filter(({ change }) => change.status !== "deleted").map(({ change }) => change.path);
    const nearest = [...changed.filter(isKin), ...files.flatMap((file) => ownTests(file, suite))];
    const importing = files
      .flatMap(({ change }) => matcher.testsFor(change.path))
      .filter(({ path, evidence }) => !isTypeTest(path) && evidence.some((word) => /^(?:import|package)$/.test(word)));
    const wider = [...nearest, ...importing.map(({ path }) => path), ...this.readersOfChangedData(all)];

    const measured = files.map(({ tests }) =>
      tests.filter(({ evidence }) => evidence.includes("coverage")).map(({ path }) => path),
    );
    const running = measured.every((tests) => tests.length > 0) ? measured.flat() : [];

    const [closest, first, second, third] = [running, nearest, wider, [...wider, ...all]].map((tests) =>
      this.choose(suite, tests),
    );
    // Given no path, a known runner finds its tests by its own settings, which know best.
    const hasTests = third || files.some(({ lines }) => lines?.covered.length);
    const unfiltered = hasTests && findsItsOwnTests(suite.command) ? this.scope(suite, []) : null;
    const scopes = [closest, first, second, unfiltered, third && { ...third, isWhole: true }].flatMap(
      (scope) => scope ?? [],
    );
    return scopes.filter(({ script }, index) => scopes.findIndex((other) => other.script === script) === index);
  }

  /** Those of some tests that a suite can run, or null if there is none. */
  choose(suite: Suite, tests: readonly string[]): Scope | null {
    const runnable = [...new Set(tests)].filter((test) => this.canRun(suite, test)).sort(compareText);
    const scope = runnable.length > 0 ? this.scope(suite, selectsTests(suite.command) ? runnable : []) : null;
    return scope && scope.script.length <= MAX_SCRIPT_LENGTH ? scope : null;
  }

  private scope(suite: Suite, tests: readonly string[]): Scope {
    const { command, folder } = suite;
    const files = tests.map((test) => ({
      path: posix.relative(`/${startFolder(suite)}`, `/${test}`),
      text: () => this.input.workspace.read(test) ?? "",
    }));
    const cwd = join(this.context.git.root, folder);
    return {
      script: expandCommand(suite.isQuick ? withQuickFlags(command) : command, files),
      cwd,
      tests,
      isWhole: tests.length === 0,
      ran: describe(command, tests),
    };
  }

  private commandFor(path: string): string | undefined {
    return this.commands.find(({ fits }) => fits(path))?.command;
  }

  /** A runner that sees one module at a time starts in the file's own. */
  private folderFor(command: string, path: string): string {
    const { module } = familyOf(path)?.runner ?? {};
    if (!module?.command.test(command)) return this.workingFolder;
    let { folder } = fileNameOf(path);
    const isInside = (): boolean => folder !== this.workingFolder && isWithin(this.workingFolder, folder);
    while (isInside() && this.input.workspace.read(inFolder(folder, module.manifest), 0) === null)
      folder = fileNameOf(folder).folder;
    return isInside() ? folder : this.workingFolder;
  }

  private canRun(suite: Suite, test: string): boolean {
    const { command, folder } = suite;
    const isItsOwn = (this.commandFor(test) ?? command) === command && this.folderFor(command, test) === folder;
    return isItsOwn && speaksFor(suite.command, test) && isWithin(startFolder(suite), test);
  }

  private allTests(): string[] {
    const { workspace, classify } = this.input;
    // Git still lists a test that was deleted from the working tree.
    return workspace.paths.filter(
      (path) => classify(path).role === "test" && !isTypeTest(path) && workspace.read(path, 0) !== null,
    );
  }

  /** A test names its data by the file or, if it reads many, by their folder. */
  private readersOfChangedData(tests: readonly string[]): string[] {
    const names = this.input.roles
      .filter(({ role }) => role === "test-support")
      .flatMap(({ path }) => [fileNameOf(path).name, fileNameOf(fileNameOf(path).folder).name])
      .filter((name) => !/^(?:_*(?:tests?|specs?)_*)?$/.test(name));
    const reads = (text: string): boolean => names.some((name) => text.includes(name));
    return names.length > 0 ? tests.filter((test) => reads(this.input.workspace.read(test) ?? "")) : [];
  }
}

/** The scopes from the first that holds a test, if that one passes, and otherwise why it does not. */
export async function usableScopes(scopes: readonly Scope[], runner: TestRunner): Promise<Scope[] | NotRun> {
  for (const [index, scope] of scopes.entries()) {
    const why = await runner.whyUnusable(scope);
    if (why?.cause !== "no-tests") return why ?? scopes.slice(index);
  }
  return { status: "not-run", cause: "no-tests" };
}

function startFolder({ command, folder }: Suite): string {
  return posix.join("/", folder, enteredFolder(command)).replace(/^\/|\/$/g, "");
}

const linkedTests = ({ tests }: JudgedFile): string[] => tests.filter(({ linked }) => linked).map(({ path }) => path);

function ownTests(file: JudgedFile, { command }: Suite): string[] {
  const { path, after } = file.change;
  const doctest = command.includes("doctest") ? familyOf(path)?.tests.doctest : undefined;
  const hasDoctests = doctest && after.split("\n").some((line) => doctest.test(line));
  return [...linkedTests(file), ...(hasDoctests ? [path] : [])];
}

function describe(command: string, tests: readonly string[]): string | null {
  if (tests.length === 0) return selectsTests(command) ? "Ran the whole suite." : null;
  if (!command.includes("{dirs}")) return `Ran ${codeList(tests)}.`;
  return `Ran the tests in ${codeList(new Set(tests.map((test) => fileNameOf(test).folder || ".")))}.`;
}
