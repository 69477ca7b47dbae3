// The change from a unified diff. Its new side must be the working tree; the old side is that with the diff undone.
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import parseDiff from "parse-diff";
import { InputError } from "../model/errors.js";
import { linesOf } from "../util/encoding.js";
import { compareText } from "../util/text.js";
import type { Change, ChangedPath } from "./diff.js";
import { withHunks } from "./line-diff.js";
import type { Workspace } from "./workspace.js";
import { isRegularFile } from "./workspace.js";

interface DiffedFile extends ChangedPath {
  chunks: parseDiff.Chunk[];
}

/** @param folder The repository folder that the diff's paths may be relative to, besides the root. */
export function changeFromDiff(text: string, workspace: Workspace, folder: string, env: NodeJS.ProcessEnv): Change {
  const plain = text.startsWith("\x1b[") ? stripVTControlCharacters(text) : text;
  // parse-diff would take the end of the text for one more empty line of context.
  const files = parseDiff(plain.replace(/\n$/, ""));
  if (!files.some(({ from, to }) => from || to))
    throw new InputError(
      "bad-diff",
      text.trim() ? "The diff names no file." : "The diff is empty.",
      "Give a unified diff, such as the output of `git diff main`.",
    );
  const known = new Set(workspace.paths);
  const entries = files
    .map((file) => diffedFileOf(file, known, folder, workspace.root))
    .sort((a, b) => compareText(a.path, b.path));
  return {
    paths: entries.map(({ path, oldPath, status }) => ({ path, oldPath, status })),
    read: (paths) => {
      const wanted = new Set(paths.map(({ path }) => path));
      const texts = entries.filter(({ path }) => wanted.has(path)).flatMap((entry) => textsOf(entry, workspace));
      return withHunks(texts, env);
    },
  };
}

function diffedFileOf(file: parseDiff.File, known: ReadonlySet<string>, folder: string, root: string): DiffedFile {
  const [from, to] = [file.from, file.to].map((name) => (name && name !== "/dev/null" ? unquote(name) : null));
  const written = to ?? from ?? "";
  // parse-diff strips `a/` and `b/` even where they are real folders, and leaves other prefixes such as `new/`.
  const forms = [written, `${folder}/${written}`, written.replace(/^[^/]*\//, ""), `a/${written}`, `b/${written}`];
  const isDeleted = file.deleted || !to;
  const fits = (form: string): boolean => known.has(form) && !(isDeleted && isRegularFile(join(root, form)));
  const path = forms.find(fits) ?? written;
  const moved = from && to && from !== to && path === written && !known.has(from) && !from.endsWith(".orig");
  const status = isDeleted ? "deleted" : file.new || !from ? "added" : moved ? "renamed" : "modified";
  return { path, oldPath: status === "renamed" ? (from ?? null) : null, status, chunks: file.chunks };
}

/** Undoes git's escapes for unusual names, which parse-diff leaves in place. */
function unquote(name: string): string {
  return name.replace(/(?:\\[0-7]{3})+|\\(["\\t])/g, (escapes: string, character?: string) => {
    if (character) return character === "t" ? "\t" : character;
    const bytes = escapes.split("\\").slice(1);
    return Buffer.from(bytes.map((octal) => Number.parseInt(octal, 8))).toString();
  });
}

function textsOf(
  { chunks, ...changed }: DiffedFile,
  workspace: Workspace,
): (ChangedPath & { before: string; after: string })[] {
  const { path, status } = changed;
  if (status !== "deleted" && (path.split("/").includes("..") || !isRegularFile(join(workspace.root, path))))
    throw mismatch(`\`${path}\` is in the diff but not in the working tree`);
  const after = status === "deleted" ? "" : workspace.read(path);
  return after === null ? [] : [{ ...changed, before: undo(chunks, linesOf(after), path), after }];
}

function undo(chunks: readonly parseDiff.Chunk[], lines: readonly string[], path: string): string {
  const old: string[] = [];
  let next = 0;
  const copyUpTo = (end: number): void => {
    for (; next < end; next++) old.push(lines[next] ?? "");
  };
  for (const { newStart, newLines, oldLines, changes } of chunks) {
    const start = newLines === 0 ? newStart : newStart - 1;
    if (start < next || start > lines.length) throw mismatch(`The hunks of \`${path}\` do not fit that file`);
    copyUpTo(start);
    const oldStart = old.length;
    for (const { type, content } of changes) {
      if (content.startsWith("\\")) continue;
      if (type !== "del" && !sameLine(content.slice(1), lines[next++]))
        throw mismatch(`Line ${next} of \`${path}\` is not what the diff says`);
      if (type !== "add") old.push(content.slice(1));
    }
    if (next - start !== newLines || old.length - oldStart !== oldLines)
      throw mismatch(`The diff of \`${path}\` is cut off`);
  }
  copyUpTo(lines.length);
  return old.map((line) => `${line}\n`).join("");
}

/** A diff and a file may have been saved in different encodings, so only ASCII is compared. */
function sameLine(inDiff: string, inFile: string | undefined): boolean {
  const ascii = (line: string): string => line.replace(/[^!-~]/g, "");
  return inFile !== undefined && (inDiff === inFile || ascii(inDiff) === ascii(inFile));
}

function mismatch(problem: string): InputError {
  return new InputError(
    "diff-mismatch",
    `${problem}.`,
    "Give a whole diff whose new side is the code that is checked out.",
  );
}
