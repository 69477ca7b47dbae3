// A report may miss what a test does: each package's report measures only that package, and few follow a child process.
// Where our own run sees a test reach a line, the line ran.
import * as z from "zod";
import type { Budget } from "../experiments/budget.js";
import type { Lab } from "../experiments/lab.js";
import type { Subject } from "../experiments/variant.js";
import { NoAnswer } from "../experiments/variant.js";
import type { JudgedFile } from "../gates/file/judge.js";
import type { Site } from "../instrument/site.js";
import { languageOf } from "../languages/registry.js";
import { withTrees } from "../syntax/parser.js";
import { Statement } from "../syntax/statement.js";

/** A switch that changes nothing, on a statement that a report says never ran. */
export interface Mark {
  site: Site;
  lines: number[];
}

export interface MarkedFile {
  file: JudgedFile;
  subject: Subject;
  marks: Mark[];
}

export async function markMissedLines({ change, lines, analysis }: JudgedFile): Promise<Mark[]> {
  const syntax = languageOf(change.path)?.syntax;
  const missed = new Set(lines?.uncovered.filter((line) => !lines.partial.includes(line)));
  if (!syntax || missed.size === 0 || analysis.stale) return [];
  const marks = await withTrees(syntax, [change.after], ([root]) => {
    const statements = new Statement(syntax, root).flatten().filter(({ parent, role }) => parent && role === "code");
    return statements.flatMap((statement): Mark[] => {
      // What lies in a function inside the statement may never have been called.
      const own = statement.tokens.filter(
        ({ node }) => (node.closest(({ type }) => syntax.functions.has(type))?.start ?? -1) < statement.start,
      );
      const shown = [...new Set(own.map(({ start }) => root.source.lineAt(start)))].filter((line) => missed.has(line));
      const holdsFunction = own.length < statement.tokens.length;
      return shown.length > 0 && !holdsFunction
        ? [{ site: { kind: "mark", start: statement.start, end: statement.end }, lines: shown }]
        : [];
    });
  });
  return marks ?? [];
}

/** For each file, the marked lines that its nearest tests reach. */
export async function findReachedLines(
  files: readonly MarkedFile[],
  lab: Lab,
  budget: Budget,
): Promise<Map<string, number[]>> {
  const reached = new Map<string, number[]>();
  for (const { file, subject, marks } of files) {
    const switched = marks.flatMap(({ site, lines }) => {
      const id = lab.switches.switchAt(site);
      return id === undefined ? [] : [{ id, lines }];
    });
    const scopes = subject.scopes.filter(
      ({ harness, near }) => near.length > 0 && lab.baselineOf(harness).way !== "plain",
    );
    if (switched.length === 0 || scopes.length === 0) continue;
    const key = JSON.stringify(["reached", file.change.path, marks]);
    const lines = await lab.cache.remember(key, null, z.array(z.number()), async () => {
      try {
        for (const { harness, near } of scopes)
          await lab.baselineOf(harness).measure(near, await lab.openBench(budget));
      } catch (error) {
        // The stages meet the same obstacle, and report it.
        if (error instanceof NoAnswer) return undefined;
        throw error;
      }
      const isHit = (id: number): boolean =>
        scopes.some(({ harness }) => lab.baselineOf(harness).hitsOf([id]).length > 0);
      return switched.filter(({ id }) => isHit(id)).flatMap((mark) => mark.lines);
    });
    if (lines?.length) reached.set(file.change.path, lines);
  }
  return reached;
}
