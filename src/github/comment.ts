// Keeps one comment on a pull request, shared by any number of steps that may write at the same moment.
// GitHub has no conditional write for comments. So each writer merges its section into what it reads, waits out the
// writes that were already under way, and reads again until its section has stuck and only the oldest comment is left.
import type { Notice, Result } from "../model/result.js";
import type { EarlierFindings, Trace } from "../report/findings/progress.js";
import { clip } from "../util/text.js";
import { type Api, currentPullRequest } from "./api.js";
import { runUrl, type WorkflowEvent } from "./event.js";
import { OwnComments } from "./own-comments.js";
import {
  compareRecency,
  type Layout,
  latestSections,
  markerLine,
  readSections,
  roomFor,
  type Section,
  serializeState,
  writeComment,
} from "./sections.js";

/** One step's part of the comment. */
export interface SectionUpdate extends Pick<Result, "label" | "verdict" | "passed"> {
  pullNumber: number;
  /** The pull request's head commit that was judged. */
  commit: string;
  /** The run that judged it. */
  run: WorkflowEvent["run"];
  /** Otherwise it only joins a comment that is already there. */
  mayCreate: boolean;
  /** Unset if the step could not judge. */
  findings?: Trace[];
  render(maxBytes: number, earlier: EarlierFindings | undefined): string;
}

export interface Commented {
  id: number | null;
  notices: Notice[];
}

const MAX_ROUNDS = 10;
/** Several times what another writer needs between reading the comment and writing it. */
const SETTLE_MS = 2000;
const MAX_SETTLE_MS = 10_000;
const MAX_LABEL_CHARACTERS = 150;
/** Remembering findings takes at most this share of a section's room, for each of two commits. */
const FINDINGS_SHARE = 0.2;

const SHARED_LABEL: Notice = {
  id: "label-shared",
  level: "warning",
  message:
    "Another step of this run has the same `label`, so their reports replace each other. Give each step its own label.",
};

export async function publishComment(
  api: Api,
  event: WorkflowEvent,
  marker: string,
  update: SectionUpdate,
): Promise<Commented> {
  const { pullNumber, mayCreate } = update;
  const comments = new OwnComments(api, pullNumber, markerLine(marker));
  const head = (await currentPullRequest(api, pullNumber))?.head ?? null;
  const layout: Layout = { marker, head, runUrl: (run) => runUrl(event, run) };
  const notices: Notice[] = [];
  let own: Section | undefined;
  let known: Section[] = [];
  let hasWritten = false;

  /** The comment's id once there is nothing left to do; undefined after a write. */
  const round = async (): Promise<number | null | undefined> => {
    const [oldest, ...duplicates] = await comments.read();
    if (!oldest && !mayCreate) return null;
    const kept = readSections(oldest?.body ?? "");
    const present = [...duplicates.flatMap(({ body }) => readSections(body)), ...kept];
    own ??= sectionOf(update, present);
    const mine = own;
    if (notices.length === 0 && present.some((other) => isRival(other, mine))) notices.push(SHARED_LABEL);
    // Sections seen earlier are carried along, which repairs what another job's write lost.
    known = latestSections([...known, mine, ...present], head);
    const body = writeComment(known, layout);
    const hasStuck = hasWritten && known.every((section) => holds(kept, section, head));
    if (oldest && duplicates.length === 0 && (hasStuck || body === oldest.body)) return oldest.id;
    await comments.write(body, oldest, duplicates);
    hasWritten = true;
    return undefined;
  };

  for (let rounds = 0; rounds < MAX_ROUNDS; rounds++) {
    const started = Date.now();
    const id = await api.retry(round);
    if (id !== undefined) return { id, notices };
    // A lone step without a label has nobody to wait for. The jitter keeps writers from colliding again.
    const settle = Math.min(MAX_SETTLE_MS, SETTLE_MS + Date.now() - started) * (1 + Math.random() / 2);
    if (known.some(({ label }) => label !== null)) await api.pause(settle);
  }
  throw new Error("other jobs kept overwriting it");
}

/** If the comment already says the same of the same commit, that section stands and nothing is written. */
function sectionOf(update: SectionUpdate, present: readonly Section[]): Section {
  const { verdict, passed, commit, run } = update;
  const label = update.label === null ? null : clip(update.label, MAX_LABEL_CHARACTERS);
  const room = roomFor(label, present);
  const ifSmall = <Value>(value: Value): Value | undefined =>
    Buffer.byteLength(JSON.stringify(value ?? null)) <= FINDINGS_SHARE * room ? value : undefined;
  const last = present.findLast((other) => other.label === label);
  const memory = { findings: ifSmall(update.findings), earlier: ifSmall(last && findingsBefore(commit, last)) };
  const text = update.render(room - Buffer.byteLength(serializeState(memory)), memory.earlier).trim();
  const same = present.find((other) => other.label === label && other.commit === commit && other.text === text);
  const time = Date.now();
  return (
    same ?? { version: 1, label, verdict, passed, commit, run: run.id, attempt: run.attempt, time, ...memory, text }
  );
}

/** The findings of the last commit other than this one that was judged. */
function findingsBefore(commit: string, last: Section): EarlierFindings | undefined {
  return last.commit !== commit && last.findings ? { commit: last.commit, findings: last.findings } : last.earlier;
}

function holds(sections: readonly Section[], wanted: Section, head: string | null): boolean {
  return sections.some((section) => section.label === wanted.label && compareRecency(section, wanted, head) >= 0);
}

function isRival(a: Section, b: Section): boolean {
  return (
    a.label === b.label && a.commit === b.commit && a.run === b.run && a.attempt === b.attempt && a.time !== b.time
  );
}
