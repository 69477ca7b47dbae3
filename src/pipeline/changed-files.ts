// The changed files, read and parsed by their role.
import type { Change, ChangedPath, FileChange } from "../git/diff.js";
import { wholeFile } from "../git/line-diff.js";
import type { ParsedFile, ParseFiles, ParseJob } from "../patch/parse-file.js";
import type { Roles } from "../roles/classify.js";
import { withinScope } from "../roles/classify.js";
import type { FileRole, Role } from "../roles/conventions.js";

/** A changed path with its role and, if it is a readable source or test, its texts and their analysis. */
export type ChangedFile = ParsedFile & { changed: ChangedPath & FileRole; file?: FileChange };

const isParsed = (role: Role): role is ParseJob["role"] => role === "source" || role === "test";

/** @param earlier The same files, read before the reports corrected the roles. Their texts and analyses are reused. */
export async function readChangedFiles(
  change: Change,
  roles: Roles,
  scope: string,
  earlier: readonly ChangedFile[] = [],
): Promise<ChangedFile[]> {
  const classify = withinScope(roles.classify, scope);
  const known = new Map(earlier.map((each) => [each.changed.path, each]));
  const isShelved = ({ path, oldPath }: ChangedPath): boolean =>
    oldPath !== null && classify(oldPath).role === "test" && classify(path).role !== "test";
  const unread = change.paths.filter(
    (each) => (isParsed(classify(each.path).role) || isShelved(each)) && !known.get(each.path)?.file,
  );
  const read = new Map((await change.read(unread)).map((file) => [file.path, file]));
  // A test file that is renamed so that no runner collects it counts as deleted.
  const shelved = change.paths.filter(isShelved).flatMap(({ path, oldPath }): ChangedFile[] => {
    const [file, gone] = [read.get(path), { path: oldPath ?? path, oldPath: null, status: "deleted" } as const];
    const texts = { before: file?.before ?? "", after: "" };
    return [
      known.get(gone.path) ?? {
        changed: { ...gone, ...classify(gone.path) },
        file: { ...gone, ...texts, hunks: wholeFile(texts) },
      },
    ];
  });
  const files = change.paths.map((changed): ChangedFile => {
    const before = known.get(changed.path);
    const file = before?.file ?? read.get(changed.path);
    const role = classify(changed.path, file && [file.before, file.after]);
    if (before?.changed.role === role.role) return { ...before, changed: { ...before.changed, ...role } };
    if (file && role.role === "source" && roles.entersProduct(changed))
      return { changed: { ...changed, ...role, ...ADDED }, file: asAdded(file) };
    return { changed: { ...changed, ...role }, file };
  });
  return [...files, ...shelved];
}

const ADDED = { status: "added", oldPath: null } as const;

/**
 * Code that moves into the sources from a place that is not judged, such as `vendor/`, counts as new, not as renamed.
 */
function asAdded(file: FileChange): FileChange {
  const texts = { before: "", after: file.after };
  return { ...file, ...ADDED, ...texts, hunks: wholeFile(texts) };
}

/** Parses the sources and tests that are not parsed yet. */
export async function parseAll(all: readonly ChangedFile[], parse: ParseFiles): Promise<ChangedFile[]> {
  const jobs = all.flatMap(({ file, changed: { role }, source, test }): ParseJob[] =>
    file && isParsed(role) && !source && !test ? [{ file, role }] : [],
  );
  return withParsed(all, jobs, parse);
}

/** Runs the parse jobs, and returns all the files with the new analyses merged in. */
export async function withParsed(
  all: readonly ChangedFile[],
  jobs: readonly ParseJob[],
  parse: ParseFiles,
): Promise<ChangedFile[]> {
  const answers = await parse(jobs);
  const byPath = new Map(jobs.map(({ file }, index) => [file.path, answers[index]]));
  return all.map((each) => ({ ...each, ...byPath.get(each.changed.path) }));
}
