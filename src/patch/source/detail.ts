// What a report says more exactly than by its line records: blocks and branch arms with columns, and branches alone.
import type { FileCoverage, Span } from "../../coverage/model/coverage.js";
import type { FileChange } from "../../git/diff.js";
import type { Count } from "../../model/percent.js";
import { within } from "../../model/ranges.js";
import { SourceText } from "../../syntax/source-text.js";
import { groupBy } from "../../util/collections.js";
import type { ChangedCode } from "../model.js";

export interface Detail {
  /** The first line of the code around a line that never ran, if all of the line's own code lies in it. */
  missedFrom(line: number): number | undefined;
  /** The branches on a line that has no line record. */
  branchesOn(line: number): Count | undefined;
}

/** What is left of a line that has no code outside some spans. */
const NO_CODE = /^(?:[\s{}()[\],;:?&|]|\belse\b)*$/;

export function detailOf({ after }: FileChange, { functions }: ChangedCode, coverage: FileCoverage): Detail {
  const source = new SourceText(after);
  const runs = coverage.missedSpans().map((spans) => groupBy(spans.flatMap(linesOfSpan), ({ line }) => line));
  const missedIn = (parts: readonly SpanPart[] | undefined, line: number): number | undefined => {
    if (!parts) return undefined;
    const text = source.text.slice(source.offsetOf(line), source.offsetOf(line + 1));
    const rest = parts.reduce(
      (left, { from, to }) => left.slice(0, from).padEnd(Math.min(to, left.length)) + left.slice(to),
      text,
    );
    return NO_CODE.test(rest) ? parts[0]?.spanStart : undefined;
  };
  // A default value counts with its function's definition.
  const heads = functions.map(({ start, bodyLine }) => ({ start, end: bodyLine - 1 }));
  return {
    missedFrom(line) {
      const starts = runs.map((run) => missedIn(run.get(line), line));
      return starts.every(Boolean) ? starts[0] : undefined;
    },
    branchesOn: (line) => {
      const count = coverage.branches().get(line);
      return count?.covered === 0 && within(heads, line) ? undefined : count;
    },
  };
}

interface SpanPart {
  line: number;
  /** Columns from 0, the second exclusive. */
  from: number;
  to: number;
  spanStart: number;
}

function linesOfSpan([start, from, end, to]: Span): SpanPart[] {
  return Array.from({ length: end - start + 1 }, (_, index) => ({
    line: start + index,
    from: index === 0 ? from : 0,
    to: start + index === end ? to : Number.POSITIVE_INFINITY,
    spanStart: start,
  }));
}
