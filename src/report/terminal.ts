// The report for a terminal or a CI log. The verdict comes last, where the eye is when the command ends.
import type { FileResult, Result, Verdict } from "../model/result.js";
import { linesOf } from "../util/encoding.js";
import { logSafe, type Painter, painter } from "../util/terminal.js";
import { clip, plural } from "../util/text.js";
import {
  describeContext,
  describeMiss,
  describeMisses,
  describeNextStep,
  describeOpinions,
  describeReason,
  describeTest,
  type MissingTest,
  missesOf,
} from "./wording/file.js";
import { byVerdict, labelledHeadline, needsAttention, toneOf, worstFirst } from "./wording/headline.js";
import { describeMetrics } from "./wording/metrics.js";
import { describeSurvivor } from "./wording/mutants.js";
import { joined, type Phrase, plainText, prose, say } from "./wording/phrase.js";
import {
  describeBlocking,
  describeCheck,
  describeFigures,
  describeInputs,
  describeLosses,
  describeLossTotal,
  describeNotices,
  describeNotJudged,
  describeSuite,
  describeWeakening,
} from "./wording/run.js";

export interface TerminalOptions {
  colour: boolean;
  /** The text of a changed file, for excerpts. */
  sourceOf(path: string): string | null;
  /** A repository path as the user's terminal can open it. */
  displayPath(path: string): string;
  /** Shorten no list, and show the evidence for every file. Unset where there is no such flag to point to. */
  verbose?: boolean;
}

/** How many of each are shown without `verbose`. */
const MAX_SHOWN = { files: 20, misses: 6, briefMisses: 2, missedLines: 10, partialLines: 3, others: 10, notJudged: 5 };
const MAX_SOURCE_CHARACTERS = 110;

const TAGS: Record<Verdict, string> = { fail: "FAIL", warning: "WARN", pass: "PASS", skip: "SKIP" };
const INDENT = " ".repeat(6);

export function renderTerminal(result: Result, options: TerminalOptions): string {
  const writer = new LineWriter(options);
  const files = worstFirst(result.files);
  const missesLines = (file: FileResult): boolean => file.gaps.some(({ kind }) => kind === "uncovered");
  const deservesBlock = (file: FileResult): boolean => options.verbose || needsAttention(file) || missesLines(file);
  const inFull = (file: FileResult): string[] => [...fileBlock(file, result, writer), ""];
  const inBrief = (file: FileResult): string[] => {
    const findings = joined(
      [prose(file.reason), ...describeMisses(file, MAX_SHOWN.briefMisses), ...describeOpinions(file)],
      " ",
    );
    return [writer.tagged(file.verdict, say`${options.displayPath(file.path)}  ${findings}`)];
  };
  const losses = writer.some(describeLosses(result), MAX_SHOWN.others, "file", (loss) => [writer.indented(loss)]);
  const blocking = describeBlocking(result);

  const paragraphs = [
    writer.some(files.filter(deservesBlock), MAX_SHOWN.files, "file", inFull),
    writer.some(
      files.filter((file) => !deservesBlock(file)),
      MAX_SHOWN.others,
      "file",
      inBrief,
    ),
    writer.some(describeNotJudged(result), MAX_SHOWN.notJudged, "file", (file) => [
      writer.paint.dim(writer.line("      Not judged: ", file)),
    ]),
    losses.length > 0 ? [`${writer.paint.yellow("LOST")}  ${describeLossTotal(result)}:`, ...losses] : [],
    [
      ...writer.some(result.checks.toSorted(byVerdict), MAX_SHOWN.others, "check", (check) => [
        writer.tagged(check.verdict, describeCheck(check)),
      ]),
      ...writer.some(describeNotices(result, "warning"), MAX_SHOWN.others, "note", (notice) => [
        writer.line("NOTE  ", notice),
      ]),
      ...writer.some(describeNotices(result, "info"), MAX_SHOWN.others, "note", (notice) => [
        writer.paint.dim(writer.line("NOTE  ", notice)),
      ]),
    ],
    [
      writer.paint.bold(writer.tagged(toneOf(result), labelledHeadline(result))),
      ...[describeWeakening(result), blocking].flatMap((words) => (words ? writer.indented(words) : [])),
      writer.indented(describeFigures(result)),
      ...result.suites.map((suite) => writer.indented(describeSuite(suite, result))),
      ...writer.some(describeMetrics(result), MAX_SHOWN.others, "metric", (metric) => [writer.indented(metric)]),
      writer.paint.dim(writer.indented(describeInputs(result))),
    ],
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n").trimEnd())
    .join("\n\n");
}

function fileBlock(file: FileResult, result: Result, writer: LineWriter): string[] {
  const { sourceOf, displayPath, verbose } = writer.options;
  const path = displayPath(file.path);
  const misses = missesOf(file);
  const source = misses.length > 0 ? linesOf(sourceOf(file.path) ?? "") : [];
  const [reason, nextStep] = [describeReason(file), describeNextStep(file)];
  const evidence = verbose ? [say`gate ${file.gate}`, ...file.tests.map(describeTest)] : [];
  const asides = [describeContext(file, result), ...evidence].filter((aside) => aside.length > 0);
  return [
    writer.paint.bold(writer.tagged(file.verdict, say`${path}`)),
    ...(reason ? [writer.indented(reason)] : []),
    ...writer.some(misses, MAX_SHOWN.misses, "place", (miss) => [
      writer.indented(
        say`${path}:${miss.ranges[0]?.start ?? 1}  ${miss.mutant ? describeSurvivor(miss.mutant) : describeMiss(file.path, miss)}`,
      ),
      ...(miss.kind === "uncovered" || miss.kind === "partial" ? excerpt(source, miss, writer) : []),
    ]),
    ...describeOpinions(file).map((opinion) => writer.indented(opinion)),
    ...asides.map((aside) => writer.paint.dim(writer.indented(aside))),
    ...(nextStep ? [writer.paint.bold(writer.indented(nextStep))] : []),
  ];
}

/** The lines of a miss, numbered, without the indentation that they share. */
function excerpt(source: readonly string[], { kind, ranges }: MissingTest, writer: LineWriter): string[] {
  const lines = ranges
    .flatMap(({ start, end }) => source.slice(start - 1, end).map((text, index) => ({ number: start + index, text })))
    .map(({ number, text }) => ({ number, text: text.replaceAll("\t", "    ").trimEnd() }))
    .filter(({ text }) => text !== "");
  const shared = lines.reduce((min, { text }) => Math.min(min, text.search(/\S/)), Number.POSITIVE_INFINITY);
  const width = String(source.length).length + 2;
  return writer.some(
    lines,
    kind === "partial" ? MAX_SHOWN.partialLines : MAX_SHOWN.missedLines,
    "line",
    ({ number, text }) => {
      const gutter = `${INDENT}${String(number).padStart(width)} |`;
      // Made safe together with its gutter, so that a leading `::` in source code stays as written.
      const safe = logSafe(`${gutter} ${clip(text.slice(shared), MAX_SOURCE_CHARACTERS)}`);
      return [writer.paint.dim(gutter) + safe.slice(gutter.length)];
    },
  );
}

/** Writes single lines. Each is made safe as a whole and painted afterwards. */
class LineWriter {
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

  /** The lines of the first `max` items, and a count of the others. Never hides just one. */
  some<Item>(items: readonly Item[], max: number, noun: string, linesFor: (item: Item) => string[]): string[] {
    if (this.options.verbose || items.length <= max + 1) return items.flatMap(linesFor);
    const rest = `${INDENT}… and ${plural(items.length - max, `more ${noun}`)}${this.options.verbose === false ? " (--verbose shows all)" : ""}`;
    return [...items.slice(0, max).flatMap(linesFor), this.paint.dim(rest)];
  }
}
