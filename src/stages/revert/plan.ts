// Turns the changed files into sets of edits, admitting each file to the journal on the way.
import { posix } from "node:path";
import type { JudgedFile } from "../../gates/file/judge.js";
import type { FileChange } from "../../git/diff.js";
import { INDEX_STEM } from "../../languages/language.js";
import { mentions } from "../../util/text.js";
import type { Editor, FileEdits } from "../../worktree/editor.js";
import { sharesMove } from "./refactorings.js";
import type { Reversible, Stub } from "./versions.js";
import { reversiblesOf, stubsOf } from "./versions.js";

/** A file to find out about. It has a base or a stub. */
export interface RevertTarget {
  file: JudgedFile;
  reversible: Reversible;
  base: FileEdits | null;
  stubs: Stub[];
}

export interface Plan {
  /** Every changed source that can be taken back, by path. */
  targets: Map<string, RevertTarget>;
  /** Takes the whole change out at once. */
  everything: FileEdits;
  /** Why each other one cannot, by path. */
  obstacles: Map<string, string>;
}

const NOT_AS_JUDGED = "The file in the working tree is not the one that was judged.";

export async function planEdits(editor: Editor, all: readonly JudgedFile[]): Promise<Plan> {
  const plan = {
    targets: new Map<string, RevertTarget>(),
    everything: new Map<string, string>(),
    obstacles: new Map<string, string>(),
  };
  const vanished = all.flatMap(({ change }) => formerPathOf(change));
  const reversibles = await reversiblesOf(all);

  for (const [index, file] of all.entries()) {
    const { path, status, after } = file.change;
    if (status === "deleted" || file.analysis.kind === "inert" || file.analysis.kind === "refactoring") continue;
    const reversible = reversibles[index] as Reversible;
    const [text, stubs] = [reversible.base, stubsOf(reversible)];
    const first = text ?? stubs[0]?.text;
    if (first === undefined) plan.obstacles.set(path, whyIrreversible(file));
    else if (!editor.admit(path, after)) plan.obstacles.set(path, NOT_AS_JUDGED);
    else {
      const edits = new Map([[path, first], ...importedBy(text ?? "", vanished, editor)]);
      for (const edit of edits) plan.everything.set(...edit);
      plan.targets.set(path, { file, reversible, base: text === null ? null : edits, stubs });
    }
  }
  return plan;
}

function whyIrreversible(file: JudgedFile): string {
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
