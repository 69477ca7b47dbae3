// Which command tests a file, where it runs, and which tests are the file's own.
import { join } from "node:path";
import type { Obstacle, TestScope } from "../experiments/variant.js";
import type { JudgedFile } from "../gates/file/judge.js";
import { familyOf, parsedFamilyOf } from "../languages/registry.js";
import { bareName } from "../matching/names.js";
import { isTypeTest } from "../matching/suggest.js";
import { splitCommandLine } from "../options/runs-tests.js";
import { addedCodeOf } from "../patch/tests/analyse.js";
import { packageFolders, packageOf } from "../roles/packages.js";
import { OutputReader } from "../runners/command/output.js";
import { runsPerPackage, selectsTests, withPackage } from "../runners/command/placeholders.js";
import type { TestCommand } from "../runners/command/test-command.js";
import { findsItsOwnTests, readCommand, servesLanguageOf } from "../runners/command/test-command.js";
import { KNOWN_RUNNERS } from "../runners/known.js";
import type { Harness } from "../runners/setting.js";
import { memoize, once } from "../util/collections.js";
import { fileNameOf, globMatcher, inFolder, isWithin, pathInside } from "../util/paths.js";
import { compareText, mentions } from "../util/text.js";
import { readJUnit } from "./junit-results.js";
import type { StageContext, StageInput } from "./stage.js";

export interface Source extends Pick<JudgedFile, "tests" | "lines"> {
  change: Pick<JudgedFile["change"], "path" | "after">;
  analysis: { executable: readonly number[]; symbols?: readonly string[] };
}

/** `go test` sees only the module that it is started in. */
const PER_MODULE = /^(?:\w+=\S* )*(?:go test|gotestsum)\b.*(?:\{dirs\}|\{tests\}| \.\/\.\.\.)/;

export class Harnesses {
  private readonly globs: { fits(path: string): boolean; script: string }[];
  private readonly workingFolder: string;
  private readonly harnesses = new Map<string, Harness>();
  private readonly packages = once(() => packageFolders(this.input.workspace.paths));
  private readonly readersOfChangedData = memoize((harness: Harness) => {
    const data = this.input.changedPaths.filter(({ role }) => role === "test-support").map(({ path }) => path);
    return readersOf(data, harness);
  });

  constructor(
    private readonly context: StageContext,
    private readonly input: StageInput,
  ) {
    this.workingFolder = pathInside(context.git.root, context.cwd) ?? "";
    this.globs = context.options.testCommands
      .map(splitCommandLine)
      .map(({ glob, command }) => ({ fits: globMatcher(glob), script: command }));
  }

  isTest(path: string): boolean {
    return this.input.classify(path).role === "test" && !isTypeTest(path);
  }

  /** Those that have been asked for. */
  all(): Harness[] {
    return [...this.harnesses.values()];
  }

  /** The harness that runs a test file, if there is one. */
  harnessOfTest(path: string): Harness | null {
    const harness = this.harnessFor(path, []);
    return harness && servesLanguageOf(harness.command, path) && isWithin(harness.command.runnerFolder, path)
      ? harness
      : null;
  }

  /** The tests that have a say on a source: those of its own harness and, under `{package}`, those in other packages that are linked to it. */
  scopesOf(file: Source): TestScope[] | Obstacle {
    const { path, after } = file.change;
    const { matcher, changedTests } = this.input;
    const linked = file.tests.filter((test) => test.linked).map((test) => test.path);
    const harness = this.harnessFor(path, linked);
    if (!harness) return { cause: "no-command" };
    if (!servesLanguageOf(harness.command, path)) return { cause: "other-language" };

    const measured = file.tests.filter(({ evidence }) => evidence.includes("coverage")).map((test) => test.path);
    const importing = matcher
      .testsFor(path)
      .filter(({ evidence }) => evidence.some((word) => word === "import" || word === "package"))
      .map((test) => test.path);
    const isKin = (test: string): boolean =>
      parsedFamilyOf(path) === null || parsedFamilyOf(path) === parsedFamilyOf(test);
    const changed = changedTests.map(({ change }) => change.path).filter(isKin);
    const names = (file.analysis.symbols ?? []).map(bareName);
    const naming = changedTests
      .filter(({ analysis }) => names.some((name) => mentions(addedCodeOf(analysis), name)))
      .map(({ change }) => change.path);
    const runnableIn = ({ testFiles }: Harness, ...lists: string[][]): string[] => {
      const wanted = new Set(lists.flat());
      return testFiles().filter((test) => wanted.has(test));
    };
    const certain = [...measured, ...linked, ...changed.filter((test) => importing.includes(test))];
    // Other files may have a function of the same name, so a mention counts only if no closer test changed.
    const own = runnableIn(harness, certain, certain.some((test) => changed.includes(test)) ? [] : naming);
    const related = runnableIn(harness, changed, importing, this.readersOfChangedData(harness));
    const near = [...(own.length > 0 ? own : related), ...(hasDoctests(harness.command, path, after) ? [path] : [])];
    const hasTests =
      !selectsTests(harness.command.script) ||
      findsItsOwnTests(harness.command) ||
      near.length > 0 ||
      harness.testFiles().some(isKin) ||
      file.lines?.covered.length;

    const others = new Set([...linked, ...changed].flatMap((test) => this.harnessOfTest(test) ?? []));
    const elsewhere = [...others]
      .filter((other) => other !== harness && runsPerPackage(this.scriptFor(path, linked) ?? ""))
      .map((other): TestScope => ({ harness: other, near: runnableIn(other, linked, changed), related: null }))
      .filter((scope) => scope.near.length > 0);
    const scopes = [...(hasTests ? [{ harness, near, related }] : []), ...elsewhere];
    return scopes.length > 0 ? scopes : { cause: "no-tests" };
  }

  /** @param related Decide if no glob matches the path itself. */
  private scriptFor(path: string, related: readonly string[]): string | null {
    const scripts = [path, ...related].map((each) => this.globs.find(({ fits }) => fits(each))?.script);
    return scripts.find(Boolean) ?? this.context.options.testCommand;
  }

  private harnessFor(path: string, related: readonly string[]): Harness | null {
    const written = this.scriptFor(path, related);
    if (written === null) return null;
    const { script, folder } = this.place(written, path);
    // A command that names no runner is read by the patterns of the language that it is testing.
    const known = [...this.harnesses.values()].find(
      ({ command }) => command.script === script && command.folder === folder && command.runners.length > 0,
    );
    const key = JSON.stringify([script, folder, parsedFamilyOf(path)?.id]);
    const harness =
      known ??
      this.harnesses.get(key) ??
      this.createHarness(written, readCommand(script, folder, this.input.workspace.read), path);
    if (!known) this.harnesses.set(key, harness);
    return harness;
  }

  private place(written: string, path: string): { script: string; folder: string } {
    const { workingFolder } = this;
    if (runsPerPackage(written)) {
      const home = packageOf(path, this.packages());
      return { script: withPackage(written, pathInside(`/${workingFolder}`, `/${home}`) ?? ""), folder: workingFolder };
    }
    if (!PER_MODULE.test(written)) return { script: written, folder: workingFolder };
    let { folder } = fileNameOf(path);
    const isInside = (): boolean => folder !== workingFolder && isWithin(workingFolder, folder);
    while (isInside() && this.input.workspace.read(inFolder(folder, "go.mod"), 0) === null)
      folder = fileNameOf(folder).folder;
    return { script: written, folder: isInside() ? folder : workingFolder };
  }

  private createHarness(written: string, command: TestCommand, path: string): Harness {
    const { workspace, locator } = this.input;
    const family = parsedFamilyOf(path);
    const isItsOwn = (test: string): boolean => {
      const { script, folder } = this.place(this.globs.find(({ fits }) => fits(test))?.script ?? written, test);
      const isServed =
        command.runners.length > 0
          ? servesLanguageOf(command, test)
          : family === null || family === parsedFamilyOf(test);
      return isServed && script === command.script && folder === command.folder && isWithin(command.runnerFolder, test);
    };
    const isRun = (test: string): boolean =>
      this.isTest(test) || command.runners.some(({ collects }) => collects?.test(test));
    const likely = KNOWN_RUNNERS.filter(({ families }) => family === null || families.includes(family.id));
    const { testResults } = this.context.options;
    return {
      command,
      output: new OutputReader(command.runners.length > 0 ? command.runners : likely),
      // Git still lists a test that was deleted from the working tree.
      testFiles: once(() =>
        workspace.paths
          .filter((test) => isRun(test) && isItsOwn(test) && workspace.read(test, 0) !== null)
          .sort(compareText),
      ),
      read: workspace.read,
      readResults:
        testResults.length > 0
          ? (root, since) => readJUnit(root, join(root, this.workingFolder), testResults, since, locator)
          : undefined,
    };
  }
}

/** A test names its data by the file or, if it reads many, by their folder. */
export function readersOf(data: readonly string[], { testFiles, read }: Pick<Harness, "testFiles" | "read">): string[] {
  if (data.length === 0) return [];
  const tests = testFiles().map((path) => ({ path, text: read(path) ?? "" }));
  const names = data
    .flatMap((path) => {
      const { name, stem, folder } = fileNameOf(path);
      // A helper is imported by its own name. Its folder stands in the imports of every other helper too.
      const isHelper = parsedFamilyOf(path) !== null && tests.some(({ text }) => mentions(text, stem));
      return isHelper ? [name] : [name, fileNameOf(folder).name];
    })
    .filter((name) => !/^(?:_*(?:tests?|specs?)_*)?$/.test(name));
  return tests.filter(({ text }) => names.some((name) => text.includes(name))).map(({ path }) => path);
}

function hasDoctests({ fullText }: TestCommand, path: string, text: string): boolean {
  const doctest = fullText.includes("doctest") ? familyOf(path)?.tests.doctest : undefined;
  return doctest !== undefined && text.split("\n").some((line) => doctest.test(line));
}
