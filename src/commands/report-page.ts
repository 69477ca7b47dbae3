// Reads the files for the HTML report: the changed sources, and other files that have a finding or lost coverage.
import { neverRan } from "../coverage/never-ran.js";
import type { Comparison, FileChange } from "../git/diff.js";
import { outlineOf } from "../languages/registry.js";
import type { LineRange } from "../model/ranges.js";
import { findChange } from "../pipeline/change.js";
import type { CheckOutput } from "../pipeline/check.js";
import type { Context } from "../pipeline/context.js";
import type { PageFile } from "../report/html/diff.js";
import { SourceText } from "../syntax/source-text.js";

export async function readPageFiles(context: Context, comparison: Comparison, run: CheckOutput): Promise<PageFile[]> {
  const { result, changes, workspace, coverage } = run;
  const lost = new Set(result.lostCoverage.map(({ path }) => path));
  const others = new Set([...lost, ...(result.findings ?? []).flatMap(({ path }) => path ?? [])]);
  for (const { path } of changes) others.delete(path);
  const change = others.size > 0 ? await findChange(context, comparison, workspace) : null;
  const edited = (await change?.read(change.paths.filter(({ path }) => others.has(path)))) ?? [];
  for (const { path } of edited) others.delete(path);
  const unchanged = [...others].flatMap((path): FileChange[] => {
    const text = workspace.read(path);
    return text === null ? [] : [{ path, oldPath: null, status: "modified", before: text, after: text, hunks: [] }];
  });

  const files: PageFile[] = [];
  for (const file of [...changes, ...edited, ...unchanged]) {
    const { path, after } = file;
    const measured = coverage?.files.get(path);
    const mayHaveUnrun = measured && Object.values(measured.totals).some(({ covered, total }) => covered < total);
    const functions = ((mayHaveUnrun || lost.has(path)) && (await outlineOf(path, after))?.functions) || [];
    const unrun = new Set(mayHaveUnrun ? (await neverRan(path, after, measured)).map(({ line }) => line) : []);
    const text = new SourceText(after);
    const uncalledHeads = functions
      .filter(({ start }) => unrun.has(start))
      .map(({ top, body }): LineRange => ({ start: top, end: text.lineAt(body.start) }));
    files.push({ ...file, functions, uncalledHeads });
  }
  return files;
}
