// JavaScript and TypeScript projects: which packages have tests to run, and what must be installed and built for them.
import { posix } from "node:path";
import type { Package } from "../../../../roles/workspaces.js";
import { withDependencies } from "../../../../roles/workspaces.js";
import { groupBy } from "../../../../util/collections.js";
import { codeList } from "../../../../util/text.js";
import type { Folder, Obstacle, Recipe, Stack } from "../../stack.js";
import { findTestedPackages, inSubfolder, isPlainPath, pathTo, placeOf, stackIn } from "../../stack.js";
import type { Invocation } from "./invocation.js";
import { buildScriptOf, findByFiles, findByScripts, scriptCommands, testScriptsOf } from "./invocation.js";
import type { Manifest, PackageManager } from "./managers.js";
import { dependenciesOf, packageManagerOf, readManifest } from "./managers.js";
import { delegates } from "./scripts.js";
import { planTestSetup } from "./test-setup.js";

interface Tested {
  /** Relative to the project's folder. */
  path: string;
  invocation: Invocation;
}

const NO_RUNNER: Obstacle = {
  name: "JavaScript",
  advice: "No script or dependency names a known runner. Configure your test runner to write an LCOV report.",
};

export const javascript: Stack = (folder) => {
  const root = readManifest(folder);
  if (!root) return null;
  const { ownTests, below, doubts } = findTestedPackages(folder, "npm", /\.(?:[cm]?[jt]sx?|coffee)$/);
  const isWorkspace = folder.packages.some((each) => each.ecosystem === "npm" && each.workspace === placeOf(folder));
  const handsOver = below.length > 0 && handsTestsOver(folder);
  // If a task runner runs the packages' tests, another script such as `test:scripts` only tests the tooling.
  const own = findByScripts(folder, handsOver ? ["test"] : undefined);
  const top = own ? [{ path: ".", invocation: own }] : [];
  const coversAll = own?.folder === "." && !handsOver;
  const rest = coversAll ? [] : below.filter((each) => pathTo(folder, each) !== own?.folder);

  // Without a workspace or a task runner such as Lerna or nx, each package is a separate project with its own dependencies.
  const alone = isWorkspace || handsOver ? [] : stackIn(folder, rest, javascript);
  if (alone.length > 0) return [...(own ? [recipeFor(folder, root, top, [], doubts)] : []), ...alone];

  const members = rest.filter(({ workspace }) => !isWorkspace || workspace === placeOf(folder));
  const { tested, memberDoubts } = findMemberTests(folder, root, members);
  if (own || tested.length > 0)
    return recipeFor(folder, root, [...top, ...tested], members, [...doubts, ...memberDoubts]);

  const mayHaveTests = Boolean(root.scripts.test) || ownTests.length > 0 || below.length > 0;
  const guessed = mayHaveTests ? findByFiles(folder, []) : undefined;
  // Many projects in other languages keep a package.json for their tools alone.
  if (!guessed) return /^$|no test specified/.test(root.scripts.test ?? "") && members.length === 0 ? null : NO_RUNNER;
  const doubt = `No script starts a known runner, so \`${guessed.start}\` is a guess from the dependencies. Try it first.`;
  return recipeFor(folder, root, [{ path: ".", invocation: guessed }], [], [...doubts, doubt]);
};

/** Whether a test script runs the test scripts of the packages, as `turbo test` does. */
function handsTestsOver(folder: Folder): boolean {
  return testScriptsOf(folder)
    .flatMap((name) => scriptCommands(folder, name))
    .some((command) => delegates(command) && /\btest\b/.test(command.words.join(" ")));
}

function findMemberTests(
  project: Folder,
  root: Manifest,
  members: readonly Package[],
): { tested: Tested[]; memberDoubts: string[] } {
  const found = members.map((member) => {
    const path = pathTo(project, member);
    const scripted = findByScripts(project.enter(path));
    return { path, scripted, invocation: scripted ?? findByFiles(project.enter(path), dependenciesOf(root)) };
  });
  const unscripted = (isGuessed: boolean, outcome: string): string[] => {
    const paths = found.flatMap(({ path, scripted, invocation }) =>
      !scripted && Boolean(invocation) === isGuessed ? path : [],
    );
    return paths.length > 0 ? [`No script in ${codeList(paths)} starts a known runner, so ${outcome}`] : [];
  };
  return {
    tested: found.flatMap(({ path, invocation }) => (invocation ? { path, invocation } : [])),
    memberDoubts: [
      ...unscripted(true, "the runner is a guess from the config files and dependencies. Try it first."),
      ...unscripted(false, "the tests there do not run. Add them by hand."),
    ],
  };
}

/** @param members The packages of the workspace whose tests run in their own folders. */
function recipeFor(
  project: Folder,
  root: Manifest,
  tested: readonly Tested[],
  members: readonly Package[],
  doubts: readonly string[],
): Recipe {
  const manager = packageManagerOf(project, root);
  const testSetups = tested.map((each) => planTestSetup({ project, manager, ...each }));
  // The packages of a workspace share their tools, so each tool is installed once.
  const needs = groupBy(
    testSetups.flatMap(({ needs }) => needs),
    (need) => need.replace(/@\$.*/, ""),
  );
  const additions = [...needs.values()].map(([first]) => first);
  const byDoubt = groupBy(
    testSetups.flatMap(({ folder, doubts }) => doubts.map((doubt) => ({ folder, doubt }))),
    ({ doubt }) => doubt,
  );
  const placed = [...byDoubt].map(([doubt, same]) =>
    testSetups.length > 1 ? `In ${codeList(same.map(({ folder }) => folder))}: ${doubt}` : doubt,
  );
  return {
    name: [...new Set(tested.map(({ invocation }) => invocation.runner.name))].join(" and "),
    setup: manager.setup,
    prepare: [
      manager.install,
      ...testSetups.flatMap(({ folder }) => installAlone(project, folder)),
      ...(additions.length > 0 ? [`${manager.add} ${additions.join(" ")}`] : []),
      ...buildsFor(project, manager, members),
    ],
    sources: "*.{js,jsx,mjs,cjs,ts,tsx,mts,cts,vue,svelte,astro}",
    testSetups,
    doubts: [...doubts, ...placed],
  };
}

/** Installs the dependencies of a folder outside the workspace, for a script such as `cd server && jest`. */
function installAlone(project: Folder, path: string): string[] {
  const isAlone = project.packages.some(
    ({ ecosystem, folder, workspace }) =>
      ecosystem === "npm" && folder === project.fromRoot(path) && workspace === null,
  );
  const manifest = path !== "." && isAlone ? readManifest(project, path) : undefined;
  return manifest && dependenciesOf(manifest).length > 0
    ? [inSubfolder(path, packageManagerOf(project.enter(path), manifest).install)]
    : [];
}

/** The commands that build the packages which the tests import. The workflow bypasses the task runner that would build them. */
function buildsFor(project: Folder, { run }: PackageManager, members: readonly Package[]): string[] {
  if (members.length === 0) return [];
  const script = scriptCommands(project, "build").map(({ words }) => words.join(" "));
  // A script that builds only the affected packages is not used: it needs git history, and leaves the others unbuilt.
  if (script.length > 0 && !script.some((command) => /affected|--since|\.\.\.\[/.test(command)))
    return [`${run} build`];
  return withDependencies(members.flatMap(({ dependencies }) => dependencies))
    .map((each) => pathTo(project, each))
    .filter((path) => isPlainPath(path) && needsBuilding(project, path))
    .flatMap((path) => {
      const name = buildScriptIn(project.enter(path));
      return name ? inSubfolder(path, `${run} ${name}`) : [];
    });
}

/** False if all of a package's entry points are files of the repository, or if one of them is under `src/`. */
function needsBuilding(project: Folder, path: string): boolean {
  const { main, exports } = readManifest(project, path) ?? {};
  const entries = JSON.stringify([main, exports]).match(/[^"]+\.(?:[cm]?js|(?<!\.d\.)[cm]?ts|[jt]sx)(?=")/g) ?? [];
  const present = entries.filter((entry) => project.has(posix.join(path, entry)));
  return present.length === 0 || (present.length < entries.length && !present.some((entry) => /\bsrc\//.test(entry)));
}

/** The script that builds a package: `build` or `compile`. If it has both, the one that its test script runs wins. */
function buildScriptIn(folder: Folder): string | undefined {
  const scripts = readManifest(folder)?.scripts ?? {};
  const beforeTests = findByScripts(folder)?.preparation.map((command) => buildScriptOf(command)?.name) ?? [];
  return [...beforeTests, "build", "compile"].find(
    (name) => /^(?:build|compile)$/.test(name ?? "") && scripts[name ?? ""],
  );
}
