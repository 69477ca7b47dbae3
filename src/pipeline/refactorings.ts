// Finds the refactorings in a change, and parses the affected files again so that those edits do not count as changes.
import type { Git } from "../git/git.js";
import { filesWithWords } from "../git/search.js";
import type { Workspace } from "../git/workspace.js";
import { familyOf } from "../languages/registry.js";
import type { ParseFiles } from "../patch/parse-file.js";
import type { ReferencingFile } from "../patch/refactoring/model.js";
import { recogniseRefactorings } from "../patch/refactoring/recognise.js";
import { namesToSeek } from "../patch/refactoring/renames.js";
import type { Classify } from "../roles/conventions.js";
import type { ChangedFile } from "./changed-files.js";
import { withParsed } from "./changed-files.js";

/** Documentation and recorded output. A renamed identifier that still appears there breaks no code. */
const PROSE = /\.(?:md|mdx|rst|txt|adoc|rdoc|ipynb|po|snap|map|info|lock|patch|diff)$|(?:^|\/)(?:docs?\/|[A-Z]+$)/;

interface SearchScope {
  git: Git;
  workspace: Workspace;
  classify: Classify;
}

export async function withoutRefactorings(
  all: readonly ChangedFile[],
  repository: SearchScope,
  parse: ParseFiles,
): Promise<ChangedFile[]> {
  const files = all.flatMap(({ changed: { path }, source }) => (source?.facts ? { ...source.facts, path } : []));
  const found = recogniseRefactorings(files, await findReferencingFiles(namesToSeek(files), all, repository));
  const jobs = all.flatMap(({ file, changed }) => {
    const refactoring = found.get(changed.path);
    return file && refactoring ? { file, role: "source" as const, refactoring } : [];
  });
  return withParsed(all, jobs, parse);
}

async function findReferencingFiles(
  names: readonly string[],
  changed: readonly ChangedFile[],
  { git, workspace, classify }: SearchScope,
): Promise<ReferencingFile[]> {
  if (names.length === 0) return [];
  const families = new Set(changed.flatMap(({ changed, source }) => (source?.facts ? familyOf(changed.path) : [])));
  const mayUse = (path: string): boolean =>
    !PROSE.test(path) && classify(path).role !== "generated" && (!familyOf(path) || families.has(familyOf(path)));
  const known = new Map(changed.map((each) => [each.changed.path, each]));
  const paths = new Set([...(await filesWithWords(git, names)), ...changed.flatMap(({ file }) => file?.path ?? [])]);
  return [...paths].filter(mayUse).map((path) => {
    const { file, test } = known.get(path) ?? {};
    const isTest = classify(path).role.startsWith("test");
    return { path, isTest, text: file?.after ?? workspace.read(path) ?? "", before: test && file?.before };
  });
}
