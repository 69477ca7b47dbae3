// Python projects, run by pytest or by Django's own runner.
import { parse as parseToml } from "smol-toml";
import * as z from "zod";
import type { Folder, SetupStep, Stack } from "../stack.js";

const MANIFEST = /^(pyproject\.toml|setup\.(py|cfg))$/;
const REQUIREMENTS = /^((dev|tests?)[-_])?requirements([-_./](base|dev|tests?|testing))?\.txt$/;
const TEST_GROUPS = ["test", "tests", "testing", "dev"];

export const python: Stack = (folder) => {
  const isDeclared = folder.paths.some((path) => MANIFEST.test(path) || REQUIREMENTS.test(path));
  if (!isDeclared || !folder.paths.some((path) => /(^|\/)(test\w*|\w+_test)\.py$/.test(path))) return null;

  const usesPytest = `${folder.textOf(MANIFEST)}${folder.textOf(REQUIREMENTS)}`.includes("pytest");
  const isDjango = folder.has("manage.py") && !usesPytest;
  // coverage.py's JSON names files by their whole path. Its XML drops one of two namesakes.
  const tests = isDjango
    ? ["coverage run manage.py test", "coverage json -o coverage.json"]
    : ["python -m pytest --cov --cov-branch --cov-report=json:coverage.json --junitxml=junit.xml"];
  const { install, prefix } = environmentOf(folder, isDjango ? "coverage" : "pytest-cov");
  const version: SetupStep["with"] = folder.has(".python-version")
    ? { "python-version-file": folder.fromRoot(".python-version") }
    : { "python-version": "3.x" };
  return {
    name: isDjango ? "Django" : "pytest",
    setup: [{ uses: "actions/setup-python@v7", with: version }],
    commands: [...install, ...tests.map((command) => prefix + command)],
    sources: "*.py",
    suites: [
      isDjango
        ? { report: "coverage.json", testCommand: `${prefix}python manage.py test` }
        : { report: "coverage.json", results: "junit.xml", testCommand: `${prefix}python -m pytest --no-cov {tests}` },
    ],
  };
};

/** How to install the project together with `tool`, and what to put before a command to run it there. */
function environmentOf(folder: Folder, tool: string): { install: string[]; prefix: string } {
  const pyproject = folder.textOf(/^pyproject\.toml$/);
  const [extra, group] = testGroupsIn(pyproject);
  const selection = [extra && ` --extra ${extra}`, group && ` --group ${group}`].join("");
  if (folder.has("uv.lock")) return { install: ["pipx install uv"], prefix: `uv run${selection} --with ${tool} ` };
  if (folder.has("poetry.lock")) {
    const install = ["pipx install poetry", "poetry install --all-extras", `poetry run pip install ${tool}`];
    return { install, prefix: "poetry run " };
  }
  const isPackage = folder.has("setup.py") || /^\[(build-system|project)\]/m.test(pyproject);
  const wanted = [
    ...folder.paths.filter((path) => REQUIREMENTS.test(path)).map((path) => `-r ${path}`),
    ...(isPackage ? [extra ? `-e ".[${extra}]"` : "-e ."] : []),
    ...(group ? [`--group ${group}`] : []),
  ];
  return { install: [["python -m pip install", ...wanted, tool].join(" ")], prefix: "" };
}

const table = z.record(z.string(), z.unknown()).catch({});
const pyprojectSchema = z.object({
  project: z.object({ "optional-dependencies": table }).catch({ "optional-dependencies": {} }),
  "dependency-groups": table,
});

/** The extra and the dependency group that hold what the tests need. */
function testGroupsIn(pyproject: string): (string | undefined)[] {
  try {
    const { project, "dependency-groups": groups } = pyprojectSchema.parse(parseToml(pyproject));
    return [project["optional-dependencies"], groups].map((each) => TEST_GROUPS.find((name) => name in each));
  } catch {
    return [];
  }
}
