// Signs that a file is the product's own code although its name or folder says otherwise, such as the product importing it.
import type { Workspace } from "../git/workspace.js";
import { familyOf } from "../languages/registry.js";
import type { Count } from "../model/percent.js";
import { groupBy, memoize, once } from "../util/collections.js";
import { fileNameOf, inFolder, isWithin } from "../util/paths.js";
import { declaresTests, holdsTestCase } from "./built-in.js";
import type { Presumption, Role } from "./conventions.js";
import type { Folders } from "./folders.js";
import { hasGeneratedHeader, headerOf } from "./generated.js";
import { createUsage } from "./usage.js";

export interface SourceSigns {
  /** Whether the file is a source after all or, if it is named as a test, the test of one. */
  overturns(path: string, presumption: Presumption): boolean;
  ownTestsOf(path: string): string[];
}

/** What the coverage reports list. */
export type MeasuredFiles = ReadonlyMap<string, { totals: { lines: Count } }>;

export function createSourceSigns(
  workspace: Workspace,
  folders: Folders,
  measured: MeasuredFiles,
  roleByName: (path: string) => Role,
): SourceSigns {
  const usage = createUsage(workspace, roleByName);
  const { isImportedByProduct, isImportedByTest } = usage;
  const isMeasuredIn = memoize((folder: string) => [...measured.keys()].some((path) => isWithin(folder, path)));
  const ran = (path: string): boolean => (measured.get(path)?.totals.lines.covered ?? 0) > 0;

  /** A test inside the presumed folder has that folder's role, so there only its name and text can tell. */
  const ownTestsOf = (path: string, folder: string | null): string[] =>
    usage
      .ownTestsOf(path)
      .filter(
        (test) =>
          roleByName(test) === "test" || (folder !== null && isWithin(folder, test) && declaresTests(test, workspace)),
      );
  const hasOwnTest = (path: string, folder: string | null = null): boolean => ownTestsOf(path, folder).length > 0;

  /** The package has no other code, and something shows that it is tested. */
  const isWholeProduct = memoize((folder: string): boolean => {
    const roles = new Set(workspace.paths.filter((path) => isWithin(fileNameOf(folder).folder, path)).map(roleByName));
    return !roles.has("source") && (roles.has("test") || isMeasuredIn(folder));
  });

  const byFolder = once(() => groupBy(workspace.paths, (path) => fileNameOf(path).folder));
  /** The product imports most of the files beside it. */
  function isPartOfProduct(path: string): boolean {
    const siblings = byFolder().get(fileNameOf(path).folder) ?? [];
    return 2 * siblings.filter(isImportedByProduct).length > siblings.length;
  }

  /** Its package's manifest ships it. */
  function isEntryPoint(path: string): boolean {
    const rule = familyOf(path)?.files.entryPoints;
    let top = fileNameOf(path).folder;
    while (!folders.hasManifest(top)) top = fileNameOf(top).folder;
    const own = path.slice(inFolder(top, "").length);
    return Boolean(rule?.in(workspace.read(inFolder(top, rule.manifest)) ?? "").includes(own));
  }

  const RULES: Record<Presumption["kind"], (path: string, folder: string | null) => boolean> = {
    // The product imports other people's code too, and reports measure it. So does a copy keep its upstream tests.
    vendored: (path, folder) => hasOwnTest(path) || (ran(path) && hasOwnTest(path, folder)),
    samples(path, folder) {
      const isTestedPackage = folder !== null && folders.hasManifest(folder) && folders.holdsTests(folder);
      if (isTestedPackage && isMeasuredIn(folder)) return true;
      return ((measured.has(path) || isTestedPackage) && hasOwnTest(path, folder)) || isImportedByProduct(path);
    },
    // A report of the whole tree lists every script, so being listed says nothing.
    tooling: (path, folder) =>
      ran(path) ||
      isWholeProduct(folder ?? "") ||
      hasOwnTest(path) ||
      // What a package ships from `build` was compiled from its sources.
      (fileNameOf(folder ?? "").name !== "build" && isEntryPoint(path)) ||
      isImportedByTest(path) ||
      isImportedByProduct(path),
    configuration: (path) => hasOwnTest(path) || (measured.has(path) && isImportedByProduct(path)),
    auxiliary: isImportedByProduct,
    generated: (path) => hasOwnTest(path) && !hasGeneratedHeader(headerOf(workspace, path)),
    output: () => false,
    // `cart.test.ts` and `cart_test.go` are what a runner collects, whoever imports them.
    "test-name": () => false,
    // `shop/test.py` may offer a base class to the package's users.
    "test-affix": (path) =>
      measured.has(path) &&
      folders.at(fileNameOf(path).folder).inSource &&
      !holdsTestCase(path, workspace) &&
      (fileNameOf(path).stem === "test" || isImportedByTest(path) || isImportedByProduct(path)),
    // A test outside the package uses it, whatever that test is called.
    "test-package": (path, folder) =>
      ownTestsOf(path, folder).some((test) => isWithin(folder ?? "", test)) ||
      !usage.servesOnlyTests(folder ?? "", familyOf(path)),
    "test-side"(path, folder) {
      if (declaresTests(path, workspace)) return false;
      // Helpers that ship with the product may have tests. So may those in a test folder, which do not ship.
      const ships = folders.at(fileNameOf(folder ?? path).folder).inSource;
      const isShippedHelper = ships && (folder === null || measured.has(path)) && hasOwnTest(path);
      // The product's own code about tests, such as `src/report/tests/`, is known by what the product imports from it.
      const isProductPart = ships && folders.at(fileNameOf(path).folder).testRoot !== null && isPartOfProduct(path);
      // An application may start a mock server while it is being developed.
      return (
        isShippedHelper || isProductPart || ((measured.has(path) || !/mock/i.test(path)) && isImportedByProduct(path))
      );
    },
  };

  function overturns(path: string, presumption: Presumption): boolean {
    const { kind, folder } = presumption;
    const place = folder ?? (kind === "auxiliary" ? path : "");
    const isRoute = kind !== "samples" && /(?:^|\/)(?:app|routes)\//.test(place) && !/__|test/.test(place);
    if (RULES[kind](path, folder) || (isRoute && familyOf(path)?.files.route?.test(path))) return true;
    if (folder === null || kind.startsWith("test-")) return false;
    const subjects = usage.subjectsOf(path).filter((subject) => isWithin(folder, subject));
    return subjects.some((subject) => ownTestsOf(subject, folder).includes(path) && RULES[kind](subject, folder));
  }

  return { overturns, ownTestsOf: usage.ownTestsOf };
}
