// Reads a baseline from the history branch, and records a run there. A failure becomes a notice, never an error.
import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { noBaseline, unreadableBaseline } from "../../baseline/file.js";
import type { HistoryEntry, Series, SeriesKey } from "../../baseline/history.js";
import {
  folderOf,
  HISTORY_FILE,
  HISTORY_LIMITS,
  isSameSeries,
  parseHistory,
  serializeHistory,
  withEntry,
} from "../../baseline/history.js";
import type { FoundBaseline, Snapshot } from "../../baseline/snapshot.js";
import { parseSnapshot } from "../../baseline/snapshot.js";
import type { BranchFile, BranchState } from "../../git/data-branch.js";
import { DataBranch } from "../../git/data-branch.js";
import type { Origin } from "../../git/fetch.js";
import { messageOf } from "../../model/errors.js";
import type { Notice } from "../../model/result.js";
import type { Options } from "../../options/schema.js";
import type { CheckOutput } from "../../pipeline/check.js";
import { renderBadge } from "../../report/badge.js";
import { renderFilePages } from "../../report/site/files.js";
import { renderTrendPages, titleOf } from "../../report/site/trends.js";
import { codeList, shortSha } from "../../util/text.js";

export interface HistoryRequest {
  origin: Origin;
  options: Options;
  /** The branch whose coverage is tracked, such as `main`. It is not the history branch. */
  branch: string;
}

/** A push is retried when another run pushed first, so this many runs can record at the same time. */
const MAX_TRIES = 12;
/** The files allowed at the root of the history branch. GitHub Pages adds `CNAME` for a custom domain. */
const TOP_FILES = [HISTORY_FILE, "index.html", ".nojekyll", "CNAME"];

const keyOf = ({ options, branch }: HistoryRequest): SeriesKey => ({
  branch,
  label: [options.label, options.workingDirectory].filter(Boolean).join(" "),
});

const snapshotPath = (key: SeriesKey, commit: string): string => `${folderOf(key)}/snapshots/${commit}.json`;

async function open(data: DataBranch): Promise<{ state: BranchState; all: Series[] }> {
  const state = await data.open();
  if (!state) throw new Error(data.origin.failure ?? "it moved while it was fetched");
  const all = state.tip === null ? [] : parseHistory((await data.read(state, HISTORY_FILE)) ?? "");
  const folders = new Set(all?.map(folderOf));
  const isOurs = (path: string): boolean =>
    TOP_FILES.includes(path) ||
    folders.has(/^([^/]+)\/(?:(?:index|trends)\.html$|badge\.svg$|snapshots\/|source\/)/.exec(path)?.[1] ?? "");
  if (all && [...state.files.keys()].every(isOurs)) return { state, all };
  throw new Error(
    "it holds something other than a history that this release can read, so it is left alone. Name a branch of its own in `history-branch`",
  );
}

/** Reads the snapshot of `commit` or, if there is none, the newest snapshot of the tracked branch. */
export async function baselineFromHistory(request: HistoryRequest, commit: string): Promise<FoundBaseline> {
  const data = new DataBranch(request.origin, request.options.historyBranch ?? "");
  const [key, name] = [keyOf(request), `on \`${data.name}\``];
  const remedy = `A run on \`${key.branch}\` records one.`;
  try {
    const { state, all } = await open(data);
    const exact = [key, ...all.filter(({ label }) => label === key.label)].map((series) =>
      snapshotPath(series, commit),
    );
    const others =
      all.find((series) => isSameSeries(series, key))?.entries.map((entry) => snapshotPath(key, entry.commit)) ?? [];
    const path = [...exact, ...others.reverse()].find((each) => state.files.has(each));
    if (!path) return noBaseline(`There is no baseline for \`${key.branch}\` ${name}`, remedy);
    const read = parseSnapshot((await data.read(state, path)) ?? "");
    return "fault" in read ? unreadableBaseline(name, read.fault, remedy) : { snapshot: read, notices: [] };
  } catch (error) {
    return unreadableBaseline(name, causeOf(error), "Check `history-branch`.");
  }
}

export async function recordInHistory(request: HistoryRequest, run: CheckOutput): Promise<Notice[]> {
  const data = new DataBranch(request.origin, request.options.historyBranch ?? "");
  const snapshot = run.snapshot();
  if (!snapshot) return [notRecorded(data.name, "it has neither coverage nor metrics")];
  try {
    let refusedAt: string | null | undefined;
    for (let tries = 1; tries <= MAX_TRIES; tries++) {
      const failure = request.origin.failure;
      const { state, all } = await open(data);
      // No other run pushed since the last try, so the server itself refuses the push. A retry would not help.
      if (state.tip === refusedAt && tries > 2) throw new Error(failure ?? "the push was refused");
      const after = withEntry(all, keyOf(request), await entryOf(request, snapshot), Date.now() / 1000);
      const files = filesAfter(request, state, after, run, snapshot);
      if (await data.replace(state, files, `Record ${shortSha(snapshot.commit)} of ${request.branch}`))
        return [recorded(data.name, all, after)];
      refusedAt = state.tip;
      await sleep(randomInt(50, 300 * tries));
    }
    throw new Error("other runs kept writing to it");
  } catch (error) {
    return [notRecorded(data.name, withRemedy(causeOf(error)))];
  }
}

function recorded(branch: string, before: readonly Series[], after: readonly Series[]): Notice {
  const dropped = before.filter((series) => !after.some((other) => isSameSeries(series, other))).map(titleOf);
  const room =
    dropped.length > 0 ? ` It keeps ${HISTORY_LIMITS.series} series, so that of ${codeList(dropped)} was dropped.` : "";
  return { id: "history-saved", level: "info", message: `This run is recorded on \`${branch}\`.${room}` };
}

/** git passes on what the server said. GH013 is GitHub's code for a ruleset, and GH006 for branch protection. */
function withRemedy(cause: string): string {
  if (/\bGH0(?:13|06)\b|rule violation|protected branch/i.test(cause))
    return `${cause}. A ruleset or branch protection refuses the push: exclude this branch from it, or name one that it does not cover`;
  return /\b40[13]\b|permission|access|denied|not allowed|authentic|username/i.test(cause)
    ? `${cause}. The token needs write access, which in a workflow is \`contents: write\``
    : cause;
}

export function notRecorded(branch: string, why: string): Notice {
  return { id: "history-not-saved", level: "warning", message: `This run was not recorded on \`${branch}\`: ${why}.` };
}

/** The error's message without the credentials that a remote's URL may hold. */
const causeOf = (error: unknown): string =>
  messageOf(error)
    .replace(/\/\/[^\s/]*@/g, "//")
    .replace(/\.$/, "");

async function entryOf({ origin }: HistoryRequest, { commit, metrics = [] }: Snapshot): Promise<HistoryEntry> {
  const time = Number(await origin.git.answer(["show", "--no-patch", "--no-show-signature", "--format=%ct", commit]));
  return { commit, time, metrics };
}

/** @param all The history with this run in it. */
function filesAfter(
  request: HistoryRequest,
  state: BranchState,
  all: readonly Series[],
  run: CheckOutput,
  snapshot: Snapshot,
): Map<string, BranchFile> {
  const [key, { commit }] = [keyOf(request), snapshot];
  const { entries } = all.find((series) => isSameSeries(series, key)) as Series;
  const folder = `${folderOf(key)}/`;
  // If an older commit's run finishes late, it must not replace the newest commit's badge and pages.
  const isNewest = entries.at(-1)?.commit === commit;
  const snapshots = new Set(entries.slice(-HISTORY_LIMITS.snapshots).map((entry) => snapshotPath(key, entry.commit)));
  const folders = new Set(all.map(folderOf));
  const stays = (path: string): boolean => {
    if (path.startsWith(folder)) return path.includes("/snapshots/") ? snapshots.has(path) : !isNewest;
    return path === "CNAME" || folders.has(path.slice(0, path.indexOf("/")));
  };
  const files = new Map<string, BranchFile>(
    [...state.files].filter(([path]) => stays(path)).map(([path, blob]) => [path, { blob }]),
  );
  if (snapshots.has(snapshotPath(key, commit))) files.set(snapshotPath(key, commit), `${JSON.stringify(snapshot)}\n`);
  if (isNewest) {
    const sourceOf = request.options.historySource ? run.workspace.read : () => null;
    for (const [path, text] of renderFilePages(key, snapshot, sourceOf)) files.set(folder + path, text);
    files.set(`${folder}badge.svg`, renderBadge(run.result));
  }
  for (const [path, text] of renderTrendPages(all)) files.set(path, text);
  return files.set(HISTORY_FILE, serializeHistory(all)).set(".nojekyll", "");
}
