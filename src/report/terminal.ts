// The report for a terminal or a CI log. The verdict comes last, where the eye is when the command ends.
import { acceptedFindings, findingsByFile, openFindings } from "../model/findings.js";
import type { LineRange } from "../model/ranges.js";
import type { FileResult, Finding, Result, Verdict } from "../model/result.js";
import { once } from "../util/collections.js";
import { linesOf } from "../util/encoding.js";
import { logSafe, type Painter, painter } from "../util/terminal.js";
import { clip, formatCount } from "../util/text.js";
import { type Block, blocksOf, groupByFunction } from "./findings/blocks.js";
import {
  describeContext,
  describeMiss,
  describeNextStep,
  describeOpinions,
  describeTest,
  minorMissesOf,
} from "./wording/file.js";
import {
  describeAccepted,
  describeFinding,
  describeHowToAccept,
  describeId,
  describeShortfall,
} from "./wording/finding.js";
import { labelledHeadline, needsAttention, toneOf, worstFirst } from "./wording/headline.js";
import { describeMetrics } from "./wording/metrics.js";
import { code, joined, type Phrase, plainText, prose, say, shortenable } from "./wording/phrase.js";
import {
  describeBlocking,
  describeFigures,
  describeInputs,
  describeLosses,
  describeLossTotal,
  describeNotices,
  describeNotJudged,
  describeOtherChecks,
  describeSuite,
  describeWeakening,
} from "./wording/run.js";
import { describeTestCases, summariseTestCases } from "./wording/test-cases.js";

export interface TerminalOptions {
  colour: boolean;
  /** The text of a changed file, for excerpts. */
  sourceOf(path: string): string | null;
  /** A repository path as the user's terminal can open it. */
  displayPath(path: string): string;
  /** Shorten no list, and show the evidence for every file. */
  verbose?: boolean;
  /** It is the log of the Action, which has no flags to point to. */
  isJobLog?: boolean;
}

/** How many of each are shown without `verbose`. */
const MAX_SHOWN = {
  files: 20,
  findings: 10,
  misses: 6,
  briefMisses: 2,
  missedLines: 10,
  partialLines: 3,
  others: 10,
  notJudged: 5,
};
const MAX_SOURCE_CHARACTERS = 110;

const TAGS: Record<Verdict, string> = { fail: "FAIL", warning: "WARN", pass: "PASS", skip: "SKIP" };
const INDENT = " ".repeat(6);

export function renderTerminal(result: Result, options: TerminalOptions): string {
  const writer = new LineWriter(options);
  const { dim } = writer.paint;
  const findingsOn = findingsByFile(result.findings);
  const minorMisses = (file: FileResult) => minorMissesOf(file, findingsOn(file.path));
  const fine = worstFirst(result.files.filter((file) => !needsAttention(file)));
  const deservesBlock = (file: FileResult): boolean =>
    options.verbose || minorMisses(file).some(({ kind }) => kind === "uncovered");
  const inFull = (file: FileResult): string[] => [...fileBlock(file, findingsOn(file.path), result, writer), ""];
  const inBrief = (file: FileResult): string[] => {
    const misses = minorMisses(file).map((miss) => describeMiss(file.path, miss));
    const found = [
      prose(file.reason),
      shortenable(misses, " ", MAX_SHOWN.briefMisses, "place"),
      ...describeOpinions(file),
    ];
    return [writer.tagged(file.verdict, say`${options.displayPath(file.path)}  ${joined(found, " ")}`)];
  };
  const findingBlock = ({ file, findings: [first] }: Block): string[] =>
    file ? inFull(file) : [writer.tagged(first.verdict, say`${describeFinding(first)} ${describeId(first)}`), ""];
  const listed = (phrases: Phrase[], max: number, nouns: string, lead: string): string[] =>
    writer.some(phrases, max, nouns, (phrase) => [writer.line(lead, phrase)]);
  const losses = listed(describeLosses(result), MAX_SHOWN.others, "files", INDENT);

  const paragraphs = [
    writer.some(blocksOf(openFindings(result), result.files), MAX_SHOWN.files, "files and checks", findingBlock),
    writer.some(fine.filter(deservesBlock), MAX_SHOWN.files, "files", inFull),
    writer.some(
      fine.filter((file) => !deservesBlock(file)),
      MAX_SHOWN.others,
      "files",
      inBrief,
    ),
    listed(describeNotJudged(result), MAX_SHOWN.notJudged, "files", "      Not judged: ").map(dim),
    losses.length > 0 ? [`${writer.paint.yellow("LOST")}  ${describeLossTotal(result)}:`, ...losses] : [],
    options.verbose ? describeTestCases(result).map((test) => writer.line("TEST  ", test)) : [],
    [
      ...listed(acceptedFindings(result).map(describeAccepted), MAX_SHOWN.others, "findings", "OKAY  "),
      ...writer.some(describeOtherChecks(result), MAX_SHOWN.others, "checks", ({ verdict, phrase }) => [
        writer.tagged(verdict, phrase),
      ]),
      ...listed(describeNotices(result, "warning"), MAX_SHOWN.others, "notes", "NOTE  "),
      ...listed(describeNotices(result, "info"), MAX_SHOWN.others, "notes", "NOTE  ").map(dim),
    ],
    verdictBlock(result, writer),
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n").trimEnd())
    .join("\n\n");
}

function verdictBlock(result: Result, writer: LineWriter): string[] {
  const testCases = summariseTestCases(result);
  const lines = [
    describeWeakening(result),
    describeBlocking(result),
    describeFigures(result),
    testCases === null ? null : say`${testCases}`,
    ...result.suites.map((suite) => describeSuite(suite, result)),
  ];
  const asides = [
    describeInputs(result),
    ...(result.passed || writer.options.isJobLog ? [] : [describeHowToAccept("flag")]),
  ];
  return [
    writer.paint.bold(writer.tagged(toneOf(result), labelledHeadline(result))),
    ...lines.flatMap((line) => (line ? writer.indented(line) : [])),
    ...writer.some(describeMetrics(result, "moved"), MAX_SHOWN.others, "metrics", (metric) => [
      writer.indented(metric),
    ]),
    ...asides.map((aside) => writer.paint.dim(writer.indented(aside))),
  ];
}

/** @param findings Those on this file, accepted or not. */
function fileBlock(file: FileResult, findings: Finding[], result: Result, writer: LineWriter): string[] {
  const { sourceOf, displayPath, verbose } = writer.options;
  const path = displayPath(file.path);
  const source = once(() => linesOf(sourceOf(file.path) ?? ""));
  const groups = groupByFunction(openFindings({ findings }));
  const open = groups.flat();
  // A survivor's message does not name its function, so a heading does.
  const underHeading = groups.filter((own) => own[0].function !== null && own.some(({ kind }) => kind === "survivor"));
  const [headed, opening] = [new Set(underHeading.flat()), new Set(underHeading.map(([first]) => first))];
  const findingLines = (finding: Finding): string[] => {
    const { kind, ranges, message } = finding;
    const place = `${headed.has(finding) ? "  " : ""}${ranges.length > 0 ? `${path}:${finding.line}  ` : ""}`;
    return [
      ...(opening.has(finding) ? [writer.indented(say`In ${code(finding.function ?? "")}:`)] : []),
      writer.indented(say`${place}${prose(message)} ${describeId(finding)}`),
      ...(kind === "uncovered" ? excerpt(source(), ranges, MAX_SHOWN.missedLines, writer) : []),
    ];
  };
  const reason = open.length > 0 ? describeShortfall(file, open) : prose(file.reason);
  const nextStep = describeNextStep(file);
  const evidence = verbose ? [say`gate ${file.gate}`, ...file.tests.map(describeTest)] : [];
  const asides = [describeContext(file, result), ...evidence].filter((aside) => aside.length > 0);
  return [
    writer.paint.bold(writer.tagged(file.verdict, say`${path}`)),
    ...(reason ? [writer.indented(reason)] : []),
    ...writer.some(open, MAX_SHOWN.findings, "findings", findingLines),
    ...writer.some(minorMissesOf(file, findings), MAX_SHOWN.misses, "places", (miss) => [
      writer.indented(say`${path}:${miss.ranges[0]?.start ?? 1}  ${describeMiss(file.path, miss)}`),
      ...(miss.kind === "uncovered" ? excerpt(source(), miss.ranges, MAX_SHOWN.missedLines, writer) : []),
      ...(miss.kind === "partial" ? excerpt(source(), miss.ranges, MAX_SHOWN.partialLines, writer) : []),
    ]),
    ...describeOpinions(file, findings).map((opinion) => writer.indented(opinion)),
    ...asides.map((aside) => writer.paint.dim(writer.indented(aside))),
    ...(nextStep ? [writer.paint.bold(writer.indented(nextStep))] : []),
  ];
}

/** Lines of a source, numbered, without the indentation that they share. */
function excerpt(source: readonly string[], ranges: readonly LineRange[], max: number, writer: LineWriter): string[] {
  const lines = ranges
    .flatMap(({ start, end }) => source.slice(start - 1, end).map((text, index) => ({ number: start + index, text })))
    .map(({ number, text }) => ({ number, text: text.replaceAll("\t", "    ").trimEnd() }))
    .filter(({ text }) => text !== "");
  const shared = lines.reduce((min, { text }) => Math.min(min, text.search(/\S/)), Number.POSITIVE_INFINITY);
  const width = String(source.length).length + 2;
  return writer.some(lines, max, "lines", ({ number, text }) => {
    const gutter = `${INDENT}${String(number).padStart(width)} |`;
    // Made safe together with its gutter, so that a leading `::` in source code stays as written.
    const safe = logSafe(`${gutter} ${clip(text.slice(shared), MAX_SOURCE_CHARACTERS)}`);
    return [writer.paint.dim(gutter) + safe.slice(gutter.length)];
  });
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
      return { text: `${this.options.displayPath(path)}${range ? `:${range.start}` : ""}`, only: span.only };
    });
    return logSafe(lead + plainText(spans, this.options.verbose ? "full" : "brief"));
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
  some<Item>(items: readonly Item[], max: number, nouns: string, linesFor: (item: Item) => string[]): string[] {
    if (this.options.verbose || items.length <= max + 1) return items.flatMap(linesFor);
    const pointer = this.options.isJobLog ? "see the job summary" : "--verbose shows all";
    const rest = `${INDENT}… and ${formatCount(items.length - max)} more ${nouns} (${pointer})`;
    return [...items.slice(0, max).flatMap(linesFor), this.paint.dim(rest)];
  }
}
