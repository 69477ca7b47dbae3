// Files of expected output that a change edits.
import type { ChangedPath, FileChange } from "../../git/diff.js";
import { linesOf } from "../../util/encoding.js";
import type { ChangedExpectation } from "./model.js";

/** Jest's, Vitest's, insta's and syrupy's snapshots, approval tests, and golden files. */
const SNAPSHOT =
  /\.(?:snap|ambr|golden|snapshot)$|\.(?:approved|verified|golden)\.\w+$|(?:^|\/)(?:__snapshots__|[^/]*-snapshots|goldens?)\/|(?:^|\/)(?:testdata|tests?|fixtures)\/.*\.(?:want|expected|out|stdout|stderr)(?:\.\w+)?$/i;
/** The line that opens one snapshot of several in a file: Jest's and Vitest's, or syrupy's. */
const ENTRY = /^exports\[`(.*)`\] = |^# name: (.*)/;
/** Where insta's header says the test is. It changes with every shift of lines. */
const HEADER = /^(?:assertion_line|source|expression|snapshot_kind): |^\/\/ (?:Jest|Vitest|Bun) Snapshot v/;

export const isEditedSnapshot = ({ path, status }: ChangedPath): boolean =>
  status === "modified" && SNAPSHOT.test(path);

interface Line {
  number: number;
  text: string;
}

/** By the snapshot's name, which is empty in a file that is one snapshot. */
function entriesIn(text: string): Map<string, Line[]> {
  let lines: Line[] = [];
  const entries = new Map([["", lines]]);
  for (const [index, line] of linesOf(text).entries()) {
    const opening = ENTRY.exec(line);
    if (opening) {
      lines = [];
      entries.set(opening[1] ?? opening[2] ?? "", lines);
    }
    const content = line.slice(opening?.[0].length ?? 0).trimEnd();
    if (content !== "" && !HEADER.test(content)) lines.push({ number: index + 1, text: content });
  }
  return entries;
}

/** A side is empty if lines only come or go. */
function firstDifference(
  olds: readonly Line[],
  news: readonly Line[],
): ChangedExpectation["edits"][number] | undefined {
  const shorter = Math.min(olds.length, news.length);
  let [head, tail] = [0, 0];
  while (head < shorter && olds[head]?.text === news[head]?.text) head++;
  while (tail < shorter - head && olds.at(-1 - tail)?.text === news.at(-1 - tail)?.text) tail++;
  const [was, is] = [olds, news].map((lines) => (head + tail < lines.length ? lines[head] : undefined));
  const line = (news[head] ?? news.at(-1))?.number ?? 1;
  return (was ?? is) && { line, was: was?.text.trim() ?? "", is: is?.text.trim() ?? "" };
}

/** One edit for each snapshot that differs: its first line that does. Snapshots that come or go are none. */
export function findChangedSnapshots({ path, before, after }: FileChange): ChangedExpectation | undefined {
  const olds = entriesIn(before);
  const edits = [...entriesIn(after)].flatMap(([name, news]) => {
    const old = olds.get(name);
    return (old && firstDifference(old, news)) ?? [];
  });
  return edits.length > 0 ? { path, name: null, isSnapshot: true, edits } : undefined;
}
