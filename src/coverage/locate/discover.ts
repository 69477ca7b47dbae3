// Finds reports where the common tools write them, in every package.
import { realpathSync } from "node:fs";
import { join, posix } from "node:path";
import { braceExpand } from "minimatch";
import type { Workspace } from "../../git/workspace.js";
import { isManifest } from "../../roles/packages.js";
import { groupBy } from "../../util/collections.js";
import { pathInside } from "../../util/paths.js";
import { filesBelow, mayBeReport, mayHoldReports, type ReportFile, reportFileAt, selectReports } from "./files.js";

/** Folders of fixtures and third-party code, whose reports are not this project's. */
const NOT_OUR_PACKAGE = /(^|\/)(node_modules|vendor|third_party|testdata|(__)?fixtures?(__)?)\//;

/** Folders of a package that are searched, with everything below them. */
const REPORT_TREES = [
  "{,.}coverage{,-*,_*}",
  "{cover,report,reports,TestResults,test-results,test-reports,test-output}",
  // Maven, Quarkus and Cargo.
  "target/{site/{jacoco,kover,cobertura,clover}*,jacoco-report,llvm-cov,tarpaulin,coverage}",
  // sbt, with scoverage or JaCoCo.
  "target/{,scala-*/,out/jvm/*/*/}{coverage-report,jacoco}",
  "build/{logs,coverage,meson-logs,jacoco,jacoco-report,reports/{jacoco,kover,coverage,scoverage,cobertura}}",
  // Microsoft.Testing.Platform, Codeception, SwiftPM and Bazel.
  "bin/*/*/TestResults",
  "tests/{,*/}_output",
  ".build/debug/codecov",
  "bazel-out/_coverage",
].flatMap((glob) => braceExpand(glob).map(namesOf));

/** Outside `REPORT_TREES`, a file is opened only if its name suggests a report. */
const TELLING_NAME = /cov|clover|sonar|jacoco|cobertura|^(c|profile)\.out$/i;
/** The folders outside `REPORT_TREES` that are searched for such names: the package's own, and its build folders. */
const BUILD_FOLDER = /^(?:\.$|target|build)/;
const RAW_DATA =
  /(?:^|\/)\.coverage(?:\.[^/]+)?$|\.(?:coverage|exec|ec|profraw|profdata|gcda)$|(?:^|\/)(?:covmeta\.\w+|(?:coverage|lcov-report|jacoco)\/index\.html)$/;
/** Deeper links are not followed, which also ends any loop. */
const MAX_LINK_DEPTH = 2;

/** Turns a glob into one predicate for each path segment. The only wildcard is a star at the end of a segment. */
function namesOf(glob: string): ((name: string) => boolean)[] {
  return glob
    .split("/")
    .map((part) => (name) => (part.endsWith("*") ? name.startsWith(part.slice(0, -1)) : name === part));
}

/** Where a folder of a package lies with respect to the report trees. */
function placeOf(folder: string): "inside" | "on-the-way" | "elsewhere" {
  const names = folder.split("/");
  const fitting = REPORT_TREES.filter((tree) => names.every((name, index) => tree[index]?.(name) ?? true));
  return fitting.some((tree) => tree.length <= names.length)
    ? "inside"
    : fitting.length > 0
      ? "on-the-way"
      : "elsewhere";
}

/** Looks in the repository folder `scope`, in the packages below it, and in the folder that the command runs in. */
export async function discoverReports(
  workspace: Workspace,
  scope: string,
  workingFolder: string,
): Promise<ReportFile[]> {
  const found = untrackedFiles(workspace, [scope, workingFolder, ...packagesIn(scope, workspace)], isCandidate);
  return (await selectReports(found)).map((location) => reportFileAt(workspace.root, location, ""));
}

/** Finds raw coverage data, such as `.coverage`, that has yet to be converted into a report. */
export function discoverRawData(workspace: Workspace, scope: string): ReportFile[] {
  const found = untrackedFiles(workspace, [scope, ...packagesIn(scope, workspace)], (path) => RAW_DATA.test(path));
  return found.map((location) => reportFileAt(workspace.root, location, ""));
}

/** The reports in a folder that discovery leaves out because git tracks them. */
export async function trackedReportsIn(workspace: Workspace, folder: string): Promise<string[]> {
  const { root, tracked } = workspace;
  const paths = filesIn(workspace, folder, isCandidate).filter((path) => tracked.has(path));
  const locations = await selectReports(paths.map((path) => join(root, path)));
  return locations.map((location) => reportFileAt(root, location, "").path);
}

/** Absolute paths, one for each real file. A report that git tracks is a fixture, or the record of some earlier run. */
function untrackedFiles(
  workspace: Workspace,
  folders: readonly string[],
  isWanted: (path: string) => boolean,
): string[] {
  const { root, tracked } = workspace;
  const paths = [...new Set(folders)].flatMap((folder) => filesIn(workspace, folder, isWanted));
  const locations = paths.filter((path) => !tracked.has(path)).map((path) => join(root, path));
  return [...groupBy(locations, (location) => realpathSync.native(location))]
    .filter(([real]) => !tracked.has(pathInside(root, real) ?? ""))
    .map(([, [location]]) => location);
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

function isCandidate(path: string): boolean {
  const folder = posix.dirname(path);
  const isTelling = BUILD_FOLDER.test(folder) && TELLING_NAME.test(posix.basename(path));
  return mayBeReport(path) && (isTelling || placeOf(folder) === "inside");
}

/** @param isWanted Is given paths relative to the package's folder. */
function filesIn({ root, tracked }: Workspace, folder: string, isWanted: (path: string) => boolean): string[] {
  const top = join(root, folder);
  const enters = (path: string): boolean => placeOf(path) !== "elsewhere" && mayHoldReports(path);
  // A tracked link is followed only inside the repository, since a pull request could point it anywhere on the machine.
  const follows = (link: string): boolean =>
    link.split("/").length <= MAX_LINK_DEPTH &&
    (!tracked.has(posix.join(folder, link)) || pathInside(root, realpathSync.native(join(top, link))) !== null);
  return [...filesBelow(top, enters, follows)].filter(isWanted).map((path) => posix.join(folder, path));
}
