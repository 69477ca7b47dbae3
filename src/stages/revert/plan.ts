// Turns the changed files into sets of edits, admitting each file to the journal on the way.
import { posix } from "node:path";
import type { JudgedFile } from "../../gates/file/judge.js";
import type { FileChange } from "../../git/diff.js";
import { INDEX_STEM } from "../../languages/language.js";
import type { Editor, FileEdits } from "../../worktree/editor.js";
import { renamesIn, sharesMove } from "./refactorings.js";
import { type Stub, type Versions, versionsOf } from "./versions.js";

/** A file to find out about. At least one of `base` and `stub` is there. */
export interface RevertTarget {
  path: string;
  base: FileEdits | null;
  stub: (Stub & { edits: FileEdits }) | null;
}

export interface Plan {
  targets: RevertTarget[];
  /** Takes the whole change out at once. */
  everything: FileEdits;
  /** Why a file cannot be a target, by path. */
  obstacles: Map<string, string>;
}

/** @param wanted Those of `files` that the check is to speak about. */
export async function planEdits(
  editor: Editor,
  files: readonly JudgedFile[],
  wanted: readonly JudgedFile[],
): Promise<Plan> {
  const targets: RevertTarget[] = [];
  const everything = new Map<string, string>();
  const obstacles = new Map<string, string>();
  const vanished = files.flatMap(({ change }) => formerPathOf(change));
  const renames = renamesIn(files);

  for (const file of files) {
    const { path, status, after } = file.change;
    if (status === "deleted" || file.analysis.kind === "inert" || file.analysis.kind === "refactoring") continue;
    const versions = await versionsOf(file, renames);
    const obstacle = whyIrreversible(file, versions) ?? (editor.admit(path, after) ? null : NOT_AS_JUDGED);
    if (obstacle) {
      if (wanted.includes(file)) obstacles.set(path, obstacle);
      continue;
    }
    const base =
      versions.base === null ? null : new Map([[path, versions.base], ...importedBy(versions.base, vanished, editor)]);
    const stub = versions.stub && { ...versions.stub, edits: new Map([[path, versions.stub.text]]) };
    for (const [edited, text] of base ?? stub?.edits ?? []) everything.set(edited, text);
    if (wanted.includes(file)) targets.push({ path, base, stub });
  }
  return { targets, everything, obstacles };
}

const NOT_AS_JUDGED = "The file in the working tree is not the one that was judged.";

function whyIrreversible(file: JudgedFile, { base, stub }: Versions): string | null {
  if (base !== null || stub) return null;
  if (sharesMove(file)) return "The change cannot be taken out without undoing a move between files.";
  return file.change.status === "added"
    ? "The file is new, and has no function that can be emptied. Removing it would only break an import."
    : "The file's own tests cannot be told from its code.";
}

type Vanished = [path: string, text: string];

function formerPathOf({ status, path, oldPath, before }: FileChange): Vanished[] {
  const former = status === "deleted" ? path : oldPath;
  return former === null ? [] : [[former, before]];
}

/** The deleted and renamed files that a text from the base may need, directly or through each other. */
function importedBy(text: string, vanished: readonly Vanished[], editor: Editor): Map<string, string> {
  const needed = new Map<string, string>();
  const importers = [text];
  for (const importer of importers)
    for (const [path, before] of vanished) {
      if (needed.has(path) || !mentions(importer, moduleName(path)) || !editor.admit(path, null)) continue;
      needed.set(path, before);
      importers.push(before);
    }
  return needed;
}

function moduleName(path: string): string {
  const { name, dir } = posix.parse(path);
  return INDEX_STEM.test(name) ? posix.basename(dir) : name;
}

function mentions(text: string, name: string): boolean {
  return new RegExp(`(?<!\\w)${name.replace(/\W/g, "\\$&")}(?!\\w)`).test(text);
}
