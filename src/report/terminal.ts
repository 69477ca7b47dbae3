// The report for a terminal or a CI log. The verdict comes last, where the eye is when the command ends.
import type { FileResult, Result, Verdict } from "../model/result.js";
import { linesOf } from "../util/encoding.js";
import { logSafe } from "../util/log-safe.js";
import { type Painter, painter } from "../util/paint.js";
import { clip, plural } from "../util/text.js";
import {
  describeContext,
  describeMiss,
  describeMisses,
  describeNextStep,
  describeOpinions,
  describeTest,
  type Miss,
  missesOf,
} from "./wording/file.js";
import { labelledHeadline } from "./wording/headline.js";
import { joined, type Phrase, plainText, prose, say } from "./wording/phrase.js";
import {
  describeBlocking,
  describeCheck,
  describeFigures,
  describeInputs,
  describeLosses,
  describeLossTotal,
  describeNotices,
  describeSuite,
} from "./wording/run.js";
import { byVerdict, needsAttention, toneOf, worstFirst } from "./wording/verdicts.js";

export interface TerminalOptions {
  colour: boolean;
  /** The text of a changed file, for excerpts. */
  sourceOf(path: string): string | null;
  /** A repository path as the user's terminal can open it. */
  displayPath(path: string): string;
  /** Shorten no list, and show the evidence for every file. */
  verbose?: boolean;
}

/** How many of each are shown without `verbose`. */
const MOST = { files: 20, misses: 6, briefMisses: 2, missedLines: 10, partialLines: 3, others: 10 };
const MOST_SOURCE_CHARACTERS = 110;

const TAGS: Record<Verdict, string> = { fail: "FAIL", warning: "WARN", pass: "PASS", skip: "SKIP" };
const INDENT = " ".repeat(6);

export function renderTerminal(result: Result, options: TerminalOptions): string {
  const pen = new Pen(options);
  const files = worstFirst(result.files);
  const missesLines = (file: FileResult): boolean => file.gaps.some(({ kind }) => kind === "uncovered");
  const deservesBlock = (file: FileResult): boolean => options.verbose || needsAttention(file) || missesLines(file);
  const inFull = (file: FileResult): string[] => [...fileBlock(file, result, pen), ""];
  const inBrief = (file: FileResult): string[] => {
    const findings = joined(
      [prose(file.reason), ...describeMisses(file, MOST.briefMisses), ...describeOpinions(file)],
      " ",
    );
    return [pen.tagged(file.verdict, say`${options.displayPath(file.path)}  ${findings}`)];
  };
  const losses = pen.some(describeLosses(result), MOST.others, "file", (loss) => [pen.indented(loss)]);
  const blocking = describeBlocking(result);

  const paragraphs = [
    pen.some(files.filter(deservesBlock), MOST.files, "file", inFull),
    pen.some(
      files.filter((file) => !deservesBlock(file)),
      MOST.others,
      "file",
      inBrief,
    ),
    losses.length > 0 ? [`${pen.paint.yellow("LOST")}  ${describeLossTotal(result)}:`, ...losses] : [],
    [
      ...pen.some(result.checks.toSorted(byVerdict), MOST.others, "check", (check) => [
        pen.tagged(check.verdict, describeCheck(check)),
      ]),
      ...pen.some(describeNotices(result, "warning"), MOST.others, "warning", (notice) => [
        pen.tagged("warning", notice),
      ]),
      ...pen.some(describeNotices(result, "info"), MOST.others, "note", (notice) => [
        pen.paint.dim(pen.line("NOTE  ", notice)),
      ]),
    ],
    [
      pen.paint.bold(pen.tagged(toneOf(result), labelledHeadline(result))),
      ...(blocking ? [pen.indented(blocking)] : []),
      pen.indented(describeFigures(result)),
      ...result.suites.map((suite) => pen.indented(describeSuite(suite, result))),
      pen.paint.dim(pen.indented(describeInputs(result))),
    ],
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n").trimEnd())
    .join("\n\n");
}

function fileBlock(file: FileResult, result: Result, pen: Pen): string[] {
  const { sourceOf, displayPath, verbose } = pen.options;
  const path = displayPath(file.path);
  const misses = missesOf(file);
  const source = misses.length > 0 ? linesOf(sourceOf(file.path) ?? "") : [];
  const nextStep = describeNextStep(file);
  const evidence = verbose ? [say`gate ${file.gate}`, ...file.tests.map(describeTest)] : [];
  const asides = [describeContext(file, result), ...evidence].filter((aside) => aside.length > 0);
  return [
    pen.paint.bold(pen.tagged(file.verdict, say`${path}`)),
    pen.indented(prose(file.reason)),
    ...pen.some(misses, MOST.misses, "place", (miss) => [
      pen.indented(say`${path}:${miss.ranges[0]?.start ?? 1}  ${describeMiss(file.path, miss)}`),
      ...(miss.kind === "unnamed" ? [] : excerpt(source, miss, pen)),
    ]),
    ...describeOpinions(file).map((opinion) => pen.indented(opinion)),
    ...asides.map((aside) => pen.paint.dim(pen.indented(aside))),
    ...(nextStep ? [pen.paint.bold(pen.indented(nextStep))] : []),
  ];
}

/** The lines of a miss, numbered, without the indentation that they share. */
function excerpt(source: readonly string[], { kind, ranges }: Miss, pen: Pen): string[] {
  const lines = ranges
    .flatMap(({ start, end }) => source.slice(start - 1, end).map((text, index) => ({ number: start + index, text })))
    .map(({ number, text }) => ({ number, text: text.replaceAll("\t", "    ").trimEnd() }))
    .filter(({ text }) => text !== "");
  const shared = lines.reduce((least, { text }) => Math.min(least, text.search(/\S/)), Number.POSITIVE_INFINITY);
  const width = String(source.length).length + 2;
  return pen.some(lines, kind === "partial" ? MOST.partialLines : MOST.missedLines, "line", ({ number, text }) => {
    const gutter = `${INDENT}${String(number).padStart(width)} |`;
    // Made safe together with its gutter, so that a leading `::` in source code stays as written.
    const safe = logSafe(`${gutter} ${clip(text.slice(shared), MOST_SOURCE_CHARACTERS)}`);
    return [pen.paint.dim(gutter) + safe.slice(gutter.length)];
  });
}

/** Writes single lines. Each is made safe as a whole and painted afterwards. */
class Pen {
  readonly paint: Painter;

  constructor(readonly options: TerminalOptions) {
    this.paint = painter(options.colour);
  }

  /** Paths lose their backticks, which some terminals would take as part of the link. */
  line(lead: string, phrase: Phrase): string {
    const spans = phrase.map((span) => {
      if (!span.place || span.style !== "code") return span;
      const { path, range } = span.place;
      return { text: `${this.options.displayPath(path)}${range ? `:${range.start}` : ""}` };
    });
    return logSafe(lead + plainText(spans));
  }

  indented(phrase: Phrase): string {
    return this.line(INDENT, phrase);
  }

  tagged(verdict: Verdict, phrase: Phrase): string {
    const { red, yellow, green, dim } = this.paint;
    const tag = TAGS[verdict];
    const colour = { fail: red, warning: yellow, pass: green, skip: dim }[verdict];
    return colour(tag) + this.line(`${tag}  `, phrase).slice(tag.length);
  }

  /** The lines of the first `most` items, and a count of the others. Never hides just one. */
  some<Item>(items: readonly Item[], most: number, noun: string, linesFor: (item: Item) => string[]): string[] {
    if (this.options.verbose || items.length <= most + 1) return items.flatMap(linesFor);
    const rest = `${INDENT}… and ${plural(items.length - most, `more ${noun}`)} (--verbose shows all)`;
    return [...items.slice(0, most).flatMap(linesFor), this.paint.dim(rest)];
  }
}
