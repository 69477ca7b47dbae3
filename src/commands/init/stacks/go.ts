// Go modules, alone or several to a repository.
import { packageAt } from "../../../roles/workspaces.js";
import { highest } from "../../../util/collections.js";
import { isWithin } from "../../../util/paths.js";
import type { Folder, Stack } from "../stack.js";
import { findTestedPackages, installing, mayHoldProduct, pathTo, placeOf } from "../stack.js";

/** Without `-coverpkg`, a test counts only for its own package. */
const COVERAGE = "-coverpkg=./... -coverprofile=coverage.out ./...";

export const go: Stack = (folder) => {
  const { below, doubts } = findTestedPackages(folder, "go", /_test\.go$/);
  const hasTop = folder.has("go.mod");
  if (!hasTop && !(below.length > 0 && folder.has("go.work")) && !(below.length > 1 && holdsOnlyGo(folder)))
    return null;
  // Each module gets its own command, because `./...` skips nested modules. It also fails if the top module has no Go file.
  const allModules = folder.packages.filter(({ ecosystem }) => ecosystem === "go");
  const isOwnCode = (path: string): boolean =>
    path.endsWith(".go") && packageAt(allModules, folder.fromRoot(path))?.folder === placeOf(folder);
  const hasTopTestSetup = hasTop && (below.length === 0 || folder.paths.some(isOwnCode));
  const modules = [...(hasTopTestSetup ? ["."] : []), ...below.map((each) => pathTo(folder, each))];
  const files = ["go.work", "go.mod", ...modules.map((module) => `${module}/go.mod`)].filter(folder.has);
  const [newest = "go.mod"] = highest(files, (file) => versionIn(folder.read(file)));
  const inputs = { "go-version-file": folder.fromRoot(newest), "cache-dependency-path": folder.fromRoot("**/go.mod") };
  return {
    name: "Go",
    setup: [{ uses: "actions/setup-go@v7", with: inputs }],
    prepare: installing("--no-install-recommends gotestsum"),
    sources: "*.go",
    testSetups: modules.map((module) => ({
      folder: module,
      coverageCommand: `gotestsum --junitfile junit.xml -- ${COVERAGE}`,
      localCommand: `go test ${COVERAGE}`,
      report: "coverage.out",
      results: "junit.xml",
      testCommand: "go test {dirs}",
    })),
    doubts,
  };
};

/** Whether all projects in a folder are Go modules. If not, each subfolder is searched separately, to find the others too. */
function holdsOnlyGo(folder: Folder): boolean {
  const isGo = (path: string): boolean =>
    folder.packages.some((each) => each.ecosystem === "go" && isWithin(each.folder, folder.fromRoot(path)));
  const others = folder.packages.filter((each) => each.ecosystem !== "go" && isWithin(placeOf(folder), each.folder));
  return folder.tests().every(isGo) && !others.some((each) => mayHoldProduct(pathTo(folder, each)));
}

/** A number that orders `go 1.24.3` after `go 1.24` and `go 1.9`. */
function versionIn(manifest: string): number {
  const [, minor = 0, patch = 0] = /^go\s+1\.(\d+)(?:\.(\d+))?/m.exec(manifest) ?? [];
  return Number(minor) * 1000 + Number(patch);
}
