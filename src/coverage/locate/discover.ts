// Finds reports where the common tools write them, in every package.
import { join, posix } from "node:path";
import type { Workspace } from "../../git/workspace.js";
import { isManifest } from "../../roles/packages.js";
import { filesBelow, mayBeReport, mayHoldReports, type ReportFile, reportFileAt, selectReports } from "./files.js";

/** Projects that are kept as data or come from elsewhere. */
const NOT_OUR_PACKAGE = /(^|\/)(node_modules|vendor|third_party|testdata|(__)?fixtures?(__)?)\//;

/** Folders of a package that are searched, with everything below them. */
const REPORT_TREE =
  /^(\.?coverage([-_][^/]*)?|cover|reports?|TestResults|test-(results|reports)|target\/(site\/(jacoco|kover|cobertura|clover)[^/]*|llvm-cov|tarpaulin|coverage|scala-[^/]+\/coverage-report)|build\/(logs|coverage|meson-logs|reports\/(jacoco|kover|coverage|scoverage|cobertura)))(\/|$)/;
/** Folders that are searched on the way there, the package's own included. */
const ON_THE_WAY = /^(target(\/site|\/scala-[^/]+)?|build(\/reports)?)$/;
/** Outside the trees that hold reports, only files with a telling name are opened. */
const TELLING_NAME = /cov|clover|sonar|jacoco|cobertura|^(c|profile)\.out$/i;

/** Looks in the repository folder `scope`, in the packages below it, and in the folder that the command runs in. */
export async function discoverReports(
  workspace: Workspace,
  scope: string,
  workingFolder: string,
): Promise<ReportFile[]> {
  const { root, tracked } = workspace;
  const folders = new Set([scope, workingFolder, ...packagesIn(scope, workspace)].map((folder) => folder || "."));
  const paths = new Set([...folders].flatMap((folder) => candidatesIn(root, folder)));
  // A report that git tracks is a fixture, or at best the record of some earlier run.
  const locations = [...paths].filter((path) => !tracked.has(path)).map((path) => join(root, path));
  return (await selectReports(locations)).map((location) => reportFileAt(root, location, ""));
}

/** The reports in a folder that discovery leaves out because git tracks them. */
export async function trackedReportsIn({ root, tracked }: Workspace, folder: string): Promise<string[]> {
  const paths = candidatesIn(root, folder || ".").filter((path) => tracked.has(path));
  const locations = await selectReports(paths.map((path) => join(root, path)));
  return locations.map((location) => reportFileAt(root, location, "").path);
}

/** Folders with a manifest or a `src` folder, and the folders directly in `scope`. */
function packagesIn(scope: string, { paths }: Workspace): string[] {
  const prefix = scope && `${scope}/`;
  const inside = paths.filter((path) => path.startsWith(prefix)).map((path) => path.slice(prefix.length));
  const packages = new Set<string | undefined>();
  for (const path of inside.filter((path) => !NOT_OUR_PACKAGE.test(path))) {
    if (isManifest(posix.basename(path))) packages.add(posix.dirname(path));
    packages.add(/^.+?(?=\/src\/)/.exec(path)?.[0]).add(/^[^/]+(?=\/)/.exec(path)?.[0]);
  }
  return [...packages].flatMap((folder) => (folder === undefined ? [] : posix.join(scope, folder)));
}

function candidatesIn(root: string, folder: string): string[] {
  const enters = (path: string): boolean => ON_THE_WAY.test(path) || (REPORT_TREE.test(path) && mayHoldReports(path));
  return [...filesBelow(join(root, folder), enters)]
    .filter((path) => mayBeReport(path))
    .filter((path) => REPORT_TREE.test(posix.dirname(path)) || TELLING_NAME.test(posix.basename(path)))
    .map((path) => posix.join(folder, path));
}
