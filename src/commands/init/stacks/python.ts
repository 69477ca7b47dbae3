// Python projects, run by pytest or by Django's own runner.
import { parse as parseToml } from "smol-toml";
import * as z from "zod";
import { shellWord } from "../../../process/shell.js";
import { withDependencies } from "../../../roles/workspaces.js";
import { codeList } from "../../../util/text.js";
import type { Folder, SetupStep, Stack, TestSetup } from "../stack.js";
import { cacheStep, findTestedPackages, isPlainPath, pathTo, placeOf, stackIn } from "../stack.js";

const MANIFEST = /^(pyproject\.toml|setup\.(py|cfg))$/;
const REQUIREMENTS = /^((dev|tests?)[-_])?requirements([-_./](base|dev|tests?|testing))?\.txt$/;
const TEST_FILE = /(^|\/)(test\w*|\w+_test)\.py$/;
const TEST_GROUPS = ["test", "tests", "testing", "dev"];

export const python: Stack = (folder) => {
  const isDeclared = folder.paths.some((path) => MANIFEST.test(path) || REQUIREMENTS.test(path));
  if (!isDeclared || !folder.paths.some((path) => TEST_FILE.test(path))) return null;

  const { ownTests, below, doubts } = findTestedPackages(folder, "python", TEST_FILE);
  const isWorkspace = folder.packages.some((each) => each.ecosystem === "python" && each.workspace === placeOf(folder));
  // All tests belong to packages below, so this folder's manifest only configures tools such as linters.
  if (!isWorkspace && ownTests.length === 0 && below.length > 0) return stackIn(folder, below, python);

  const usesPytest = `${folder.textOf(MANIFEST)}${folder.textOf(REQUIREMENTS)}`.includes("pytest");
  const isDjango = folder.has("manage.py") && !usesPytest;
  const { setup, install, prefixIn } = environmentOf(folder, isDjango ? "coverage" : "pytest-cov", isWorkspace);
  const pathsOf = (isMember: boolean): string[] =>
    below.filter(({ workspace }) => (workspace === placeOf(folder)) === isMember).map((each) => pathTo(folder, each));
  const [members, others] = [pathsOf(true), pathsOf(false)];
  const flags = members.length > 0 ? onlyOwnTests(folder, ownTests) : "";
  const memberFlags = ignoreBenchmarksAndExamples(members.map(folder.enter));
  const own = isDjango ? djangoSetup(prefixIn(folder)) : pytestSetup(prefixIn(folder), flags);
  const taskFile = ["tox.ini", "noxfile.py"].find((name) => /\bdeps\b|\.install\(/.test(folder.read(name)));
  return {
    name: isDjango ? "Django" : "pytest",
    setup,
    prepare: install,
    sources: "*.py",
    testSetups: [
      ...(ownTests.length > 0 || members.length === 0 ? [own] : []),
      ...members.map((path) => ({ ...pytestSetup(prefixIn(folder.enter(path)), memberFlags), folder: path })),
    ],
    doubts: [
      ...doubts,
      ...(others.length > 0
        ? [`The workflow does not install the packages in ${codeList(others)}, which have tests. Add steps for them.`]
        : []),
      ...(members.length > 0 && ownTests.length > 0
        ? [
            `Tests outside the workspace's members, such as \`${ownTests.at(-1)}\`, run from the workspace's root. Check that they work there.`,
          ]
        : []),
      ...(taskFile ? [`\`${taskFile}\` may install more for the tests than the workflow does. Compare the two.`] : []),
    ],
  };
};

/**
 * Flags that limit pytest to the root's own tests. It would otherwise collect the members' tests too, and fail on two
 * test modules with the same name.
 */
function onlyOwnTests(folder: Folder, ownTests: readonly string[]): string {
  if (/^\s*testpaths\b/m.test(folder.textOf(/^(?:pyproject\.toml|pytest\.ini|setup\.cfg|tox\.ini)$/))) return "";
  const tops = new Set(ownTests.map((path) => path.replace(/\/.*/s, "")).filter((top) => /^\w[\w.-]*$/.test(top)));
  return ` -o ${shellWord(`testpaths=${[...tops].join(" ")}`, "linux")}`;
}

/**
 * Flags that keep pytest from collecting benchmarks and examples. All members get the same flags, so that they share a
 * command.
 */
function ignoreBenchmarksAndExamples(members: readonly Folder[]): string {
  const collected = members.flatMap(({ paths }) => paths.filter((path) => TEST_FILE.test(path)));
  const folders = new Set(collected.flatMap((path) => /^(?:bench\w*|examples?|samples?|docs?)(?=\/)/.exec(path) ?? []));
  return [...folders].map((name) => ` --ignore=${name}`).join("");
}

// The report is JSON, which gives each file's full path. coverage.py's XML can drop one of two files with the same name.
function pytestSetup(prefix: string, flags: string): TestSetup {
  const localCommand = `${prefix}python -m pytest --cov --cov-branch --cov-report=json:coverage.json${flags}`;
  return {
    coverageCommand: `${localCommand} --junitxml=junit.xml`,
    localCommand,
    report: "coverage.json",
    results: "junit.xml",
    testCommand: `${prefix}python -m pytest --no-cov${flags} {tests}`,
  };
}

function djangoSetup(prefix: string): TestSetup {
  return {
    coverageCommand: `${prefix}coverage run manage.py test\n${prefix}coverage json -o coverage.json`,
    report: "coverage.json",
    testCommand: `${prefix}python manage.py test`,
  };
}

interface Environment {
  setup: SetupStep[];
  install: string[];
  /** What goes before a command, so that it runs in the environment of the project or of one of its members. */
  prefixIn(project: Folder): string;
}

/** How to install the project together with `tool`. */
function environmentOf(folder: Folder, tool: string, isWorkspace: boolean): Environment {
  const version: Record<string, string> = folder.has(".python-version")
    ? { "python-version-file": folder.fromRoot(".python-version") }
    : { "python-version": "3.x" };
  const setupPython = (cache = {}): SetupStep => ({ uses: "actions/setup-python@v7", with: { ...version, ...cache } });
  const cacheBy = (cache: string, files: readonly string[]) => ({
    cache,
    "cache-dependency-path": files.map(folder.fromRoot).join("\n"),
  });
  if (folder.has("uv.lock") || isWorkspace)
    return {
      setup: [setupPython(), cacheStep("uv", "~/.cache/uv", "**/uv.lock")],
      // `uv run` adds what one member needs, and removes nothing that the workspace has installed.
      install: ["pipx install uv", ...(isWorkspace ? [`uv sync --all-packages${uvSelection(folder)}`] : [])],
      prefixIn: (project) => `uv run${uvSelection(project)} --with ${tool} `,
    };
  if (folder.has("poetry.lock"))
    return {
      // Poetry is installed first, because setup-python asks it which folder to cache.
      setup: [{ run: "pipx install poetry" }, setupPython(cacheBy("poetry", ["poetry.lock"]))],
      install: ["poetry install --all-extras", `poetry run pip install ${tool}`],
      prefixIn: () => "poetry run ",
    };
  const declarations = folder.paths.filter((path) => MANIFEST.test(path) || REQUIREMENTS.test(path));
  return {
    setup: [setupPython(cacheBy("pip", declarations))],
    install: [["python -m pip install", ...pipArguments(folder), tool].join(" ")],
    prefixIn: () => "",
  };
}

function uvSelection(project: Folder): string {
  const [extra, group] = testGroupsIn(project.read("pyproject.toml"));
  return [extra && ` --extra ${extra}`, group && ` --group ${group}`].join("");
}

function pipArguments(folder: Folder): string[] {
  const pyproject = folder.read("pyproject.toml");
  const [extra, group] = testGroupsIn(pyproject);
  const isPackage = folder.has("setup.py") || /^\[(build-system|project)\]/m.test(pyproject);
  const own = folder.packages.filter((each) => each.ecosystem === "python" && each.folder === placeOf(folder));
  // Dependencies inside the repository are installed from their folders. pip would otherwise download their last
  // release, or an unrelated package of the same name.
  const siblings = withDependencies(own).filter(
    (each) => !own.includes(each) && (each.folder === "" || isPlainPath(each.folder)),
  );
  return [
    ...folder.paths.filter((path) => REQUIREMENTS.test(path)).map((path) => `-r ${path}`),
    ...siblings.map((each) => `-e ${shellWord(pathTo(folder, each).replace(/^(?!\.)/, "./"), "linux")}`),
    ...(isPackage ? [extra ? `-e ".[${extra}]"` : "-e ."] : []),
    ...(group ? [`--group ${group}`] : []),
  ];
}

const table = z.record(z.string(), z.unknown()).catch({});
const pyprojectSchema = z.object({
  project: z.object({ "optional-dependencies": table }).catch({ "optional-dependencies": {} }),
  "dependency-groups": table,
});

/** The names of the extra and of the dependency group that hold the test dependencies. */
function testGroupsIn(pyproject: string): (string | undefined)[] {
  try {
    const { project, "dependency-groups": groups } = pyprojectSchema.parse(parseToml(pyproject));
    return [project["optional-dependencies"], groups].map((each) => TEST_GROUPS.find((name) => name in each));
  } catch {
    return [];
  }
}
