// The text of the shared comment: one section per label, each behind a hidden line of state.
// That line outlives the run, so every later release must go on reading version 1.
import * as z from "zod";
import { commitId, verdictSchema } from "../model/result-schema.js";
import { traceSchema } from "../report/findings/progress.js";
import { renderOutdatedNote, renderOverallHeadline } from "../report/markdown/render.js";
import { byVerdict } from "../report/wording/headline.js";
import { compareText, plural } from "../util/text.js";

const traces = z.array(traceSchema);

const stateSchema = z.object({
  version: z.literal(1),
  label: z.string().nullable(),
  verdict: verdictSchema,
  passed: z.boolean(),
  /** The pull request's head when it was judged. */
  commit: commitId,
  run: z.int(),
  attempt: z.int(),
  /** Milliseconds since 1970. */
  time: z.int(),
  /** Unset if there are too many, if the step could not judge, and in a comment of an earlier release. */
  findings: traces.optional().catch(undefined),
  /** Those of the last other commit, so that a re-run still says what the push changed. */
  earlier: z.object({ commit: commitId, findings: traces }).optional().catch(undefined),
});

export interface Section extends z.output<typeof stateSchema> {
  /** Markdown that opens with a heading and holds no HTML comment. */
  text: string;
}

export interface Layout {
  marker: string;
  /** The pull request's head now; null if unknown, and then the newest run's commit counts. */
  head: string | null;
  runUrl(run: number): string;
}

/** GitHub refuses a comment past 65,536 characters. */
const MAX_COMMENT_BYTES = 65_000;
/** For the marker and the overall headline, and for each section's state and note. */
const FRAME_BYTES = 1000;
/** A labelled step leaves room for this many in all, as it cannot know how many are still to come. */
const EXPECTED_SECTIONS = 4;

const SECTION = /^<!-- testwarden:section (.*) -->\n([\s\S]*?)\n<!-- testwarden:end -->$/gm;

/** The first line of our comment. */
export function markerLine(marker: string): string {
  return `<!-- testwarden:comment ${encodeURIComponent(marker)} -->`;
}

/** A section whose state is damaged is left out; its next run restores it. */
export function readSections(body: string): Section[] {
  // Saving a comment in the browser turns its line ends into CRLF.
  return [...body.replaceAll("\r\n", "\n").matchAll(SECTION)].flatMap(([, state = "", text = ""]) => {
    try {
      return { ...stateSchema.parse(JSON.parse(state)), text: text.trim() };
    } catch {
      return [];
    }
  });
}

/** The bytes that the section called `label` may take beside the others. */
export function roomFor(label: string | null, present: readonly Section[]): number {
  const labels = new Set([label, ...present.map((section) => section.label)]);
  const shares = Math.max(labels.size, label === null ? 1 : EXPECTED_SECTIONS);
  return Math.max(FRAME_BYTES, Math.floor((MAX_COMMENT_BYTES - FRAME_BYTES) / shares) - FRAME_BYTES);
}

/**
 * Positive if `a` is the more recent section. All jobs use this same order, so none overwrites a newer section with an
 * older one.
 */
export function compareRecency(a: Section, b: Section, head: string | null): number {
  return (
    Number(a.commit === head) - Number(b.commit === head) || a.run - b.run || a.attempt - b.attempt || a.time - b.time
  );
}

/** The most recent section of each label, in the order of labels. On a tie, the one listed last. */
export function latestSections(sections: readonly Section[], head: string | null): Section[] {
  const ranked = sections.toSorted((a, b) => compareRecency(a, b, head));
  return [...new Map(ranked.map((section) => [section.label, section])).values()].sort((a, b) =>
    compareText(a.label ?? "", b.label ?? ""),
  );
}

/** If all cannot fit, the longest sections shrink to their headings; after that the best verdicts go. */
export function writeComment(sections: readonly Section[], layout: Layout): string {
  const head = layout.head ?? sections.toSorted((a, b) => compareRecency(b, a, null))[0]?.commit;
  const isOutdated = (section: Section): boolean => section.commit !== head;
  const verdicts = sections.map((section) => ({ ...section, outdated: isOutdated(section) }));
  const opening = [markerLine(layout.marker), ...(sections.length > 1 ? [renderOverallHeadline(verdicts)] : [])];
  const blocks = new Map(sections.map((section) => [section, blockOf(section, isOutdated(section))]));
  const assemble = (): string => {
    const dropped = sections.length - blocks.size;
    const closing = dropped > 0 ? [`Left out to fit: ${plural(dropped, "report")}.`] : [];
    return [...opening, ...blocks.values(), ...closing].join("\n\n");
  };
  const fits = (): boolean => Buffer.byteLength(assemble()) <= MAX_COMMENT_BYTES;

  for (const section of sections.toSorted((a, b) => b.text.length - a.text.length)) {
    if (fits()) break;
    const text = `${section.text.split("\n")[0]}\n\nThe rest is in [the job summary](${layout.runUrl(section.run)}).`;
    blocks.set(section, blockOf({ ...section, text, findings: undefined, earlier: undefined }, isOutdated(section)));
  }
  for (const section of sections.toSorted((a, b) => byVerdict(b, a))) {
    if (fits()) break;
    blocks.delete(section);
  }
  return assemble();
}

/** Escaped so that a label or a name cannot close the HTML comment. */
export function serializeState(state: Partial<Section>): string {
  return JSON.stringify(state).replace(
    /[<>@\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function blockOf({ text, ...state }: Section, isOutdated: boolean): string {
  const block = `<!-- testwarden:section ${serializeState(state)} -->\n\n${text}\n\n<!-- testwarden:end -->`;
  return isOutdated ? `${renderOutdatedNote(state.commit)}\n\n${block}` : block;
}
