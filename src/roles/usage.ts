// Who uses a file: the product, or a test. Files are read only when asked about, and then once for each family.
import type { Workspace } from "../git/workspace.js";
import type { Family } from "../languages/language.js";
import { createResolver, importsOf } from "../languages/modules.js";
import { familyOf, languageOf } from "../languages/registry.js";
import { groupBy, memoize, once } from "../util/collections.js";
import { fileNameOf, isWithin } from "../util/paths.js";
import type { Role } from "./conventions.js";
import { HINTS_AT_TESTS, testNameOf } from "./conventions.js";

export interface Usage {
  /** Directly, or through other files whose names would set them aside. */
  isImportedByProduct(path: string): boolean;
  isImportedByTest(path: string): boolean;
  /** Whether tests import a package, and nothing else outside it does. */
  servesOnlyTests(folder: string, family: Family | null): boolean;
  /** The files that are named as its tests, and that import it or can mean no other source. */
  ownTestsOf(path: string): string[];
  /** The files whose test this one may be, by its name. */
  subjectsOf(test: string): string[];
}

/** Imports stand near the top of a file. */
const MAX_BYTES = 64 * 1024;

const keyOf = (path: string, stem: string): string =>
  `${familyOf(path)?.id} ${stem.replace(/[_-]/g, "").toLowerCase()}`;

function subjectKeyOf(test: string): string | undefined {
  const subject = testNameOf(fileNameOf(test).stem)?.subject;
  return subject ? keyOf(test, subject) : undefined;
}

const nameKeyOf = (path: string): string => keyOf(path, fileNameOf(path).stem);

export function createUsage(workspace: Workspace, roleByName: (path: string) => Role): Usage {
  const byFamily = once(() => groupBy(workspace.paths, familyOf));
  const filesOf = (family: Family | null): string[] => (family && byFamily().get(family)) ?? [];
  const byName = memoize((family: Family | null) => groupBy(filesOf(family), nameKeyOf));
  const bySubject = memoize((family: Family | null) => groupBy(filesOf(family), subjectKeyOf));
  const resolverOf = memoize((family: Family | null) => createResolver(workspace, family, filesOf(family)));

  const importedBy = memoize((path: string): string[] => {
    const family = familyOf(path);
    const text = withoutInlineTests(path, workspace.read(path, MAX_BYTES) ?? "");
    return importsOf(family, text).flatMap(({ module }) => resolverOf(family)(path, module));
  });
  const product = memoize((family: Family | null): ReadonlySet<string> => {
    const reached = new Set(
      filesOf(family).filter((path) => roleByName(path) === "source" && !HINTS_AT_TESTS.test(path)),
    );
    // A Set's iterator also visits what is added on the way.
    for (const path of reached) for (const imported of importedBy(path)) reached.add(imported);
    return reached;
  });
  const tested = memoize(
    (family: Family | null) =>
      new Set(filesOf(family).flatMap((path) => (roleByName(path) === "test" ? importedBy(path) : []))),
  );

  const servesOnlyTests = memoize((family: Family | null) =>
    memoize((folder: string): boolean => {
      const byName = importOfPackage(fileNameOf(folder).name);
      const outside = filesOf(family).filter((path) => !isWithin(folder, path));
      const textOf = (path: string): string => workspace.read(path, MAX_BYTES) ?? "";
      const resolvesToIt = (path: string): boolean => importedBy(path).some((imported) => isWithin(folder, imported));
      const importers = outside.filter((path) => resolvesToIt(path) || byName.test(textOf(path)));
      const isProduct = (path: string): boolean =>
        roleByName(path) === "source" && (resolvesToIt(path) || byName.test(withoutInlineTests(path, textOf(path))));
      return importers.some((path) => roleByName(path) !== "other") && !importers.some(isProduct);
    }),
  );

  return {
    servesOnlyTests: (folder, family) => servesOnlyTests(family)(folder),
    isImportedByProduct: (path) => product(familyOf(path)).has(path),
    isImportedByTest: (path) => tested(familyOf(path)).has(path),
    ownTestsOf(path) {
      const [family, key] = [familyOf(path), nameKeyOf(path)];
      const hasNamesake = byName(family)
        .get(key)
        ?.some((other) => other !== path && roleByName(other) === "source");
      return (bySubject(family).get(key) ?? []).filter((test) => !hasNamesake || importedBy(test).includes(path));
    },
    subjectsOf: (test) => byName(familyOf(test)).get(subjectKeyOf(test) ?? "") ?? [],
  };
}

/** Matches an import of a package by its name, which only its build tool could resolve to a folder. */
function importOfPackage(name: string): RegExp {
  const spelled = name.replace(/[\W_]/g, "[._-]");
  return new RegExp(`\\b(?:import|from|require|use|using|include)\\b.{0,200}(?<![\\w-])${spelled}(?![\\w-])`);
}

/** What a source's own tests import is no part of the product. They come last, as a rule. */
function withoutInlineTests(path: string, text: string): string {
  const marks = languageOf(path)?.syntax?.inlineTests?.marks;
  const start = marks ? text.search(marks) : -1;
  return start < 0 ? text : text.slice(0, start);
}
