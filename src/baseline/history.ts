// The history of the metrics, as the history branch keeps it. Every later release must keep reading version 1.
import * as z from "zod";
import { commitId } from "../model/result-schema.js";
import { hashText } from "../util/hash.js";
import { parseJson } from "../util/text.js";
import { storedMetricSchema } from "./snapshot.js";

export const HISTORY_FILE = "history.json";
const FORMAT = "testwarden-history";

export const HISTORY_LIMITS = { entries: 2000, series: 20, snapshots: 10 };

/** `time` is the commit's, in seconds since the epoch. */
const entrySchema = z.object({ commit: commitId, time: z.number(), metrics: z.array(storedMetricSchema) });

/** The runs of one step on one branch, oldest first. `label` tells steps apart, and is "" for a plain one. */
const seriesSchema = z.object({ branch: z.string(), label: z.string(), entries: z.array(entrySchema).min(1) });

const historySchema = z.object({ format: z.literal(FORMAT), version: z.literal(1), series: z.array(seriesSchema) });

export type HistoryEntry = z.output<typeof entrySchema>;
export type Series = z.output<typeof seriesSchema>;
export type SeriesKey = Pick<Series, "branch" | "label">;

export function parseHistory(text: string): Series[] | undefined {
  return historySchema.safeParse(parseJson(text)).data?.series;
}

/** Writes one entry per line, so that a diff shows what is new. */
export function serializeHistory(series: readonly Series[]): string {
  return `${JSON.stringify({ format: FORMAT, version: 1, series }).replaceAll('{"commit":', '\n{"commit":')}\n`;
}

export const isSameSeries = (a: SeriesKey, b: SeriesKey): boolean => a.branch === b.branch && a.label === b.label;

/** The folder of a series. A name that had to be changed, or that could clash with another, gets a digest. */
export function folderOf({ branch, label }: SeriesKey): string {
  const name = label === "" ? branch : `${branch}--${label}`;
  const isPlain = [branch, label].every((part) => /^(?:[a-z0-9]+(?:[-_][a-z0-9]+)*)?$/.test(part)) && name.length <= 60;
  return isPlain
    ? name
    : `${name
        .toLowerCase()
        .replace(/[^a-z0-9]+/g, "-")
        .slice(0, 60)}.${hashText(`${branch}\0${label}`).slice(0, 8)}`;
}

/**
 * A re-run replaces its own entry, and past the limit the oldest entries go. The series come in the order in which they
 * were last recorded, the latest first.
 * @param now In seconds since the epoch.
 */
export function withEntry(all: readonly Series[], key: SeriesKey, entry: HistoryEntry, now: number): Series[] {
  const earlier = all.find((series) => isSameSeries(series, key))?.entries ?? [];
  // A late run of an older commit goes before the newer ones. A date in the future makes no commit newer.
  const place = earlier.findLastIndex(({ time }) => time <= entry.time || time > now) + 1;
  const entries = earlier.some(({ commit }) => commit === entry.commit)
    ? earlier.map((each) => (each.commit === entry.commit ? entry : each))
    : earlier.toSpliced(place, 0, entry).slice(-HISTORY_LIMITS.entries);
  return withinLimit([{ ...key, entries }, ...all.filter((series) => !isSameSeries(series, key))]);
}

/**
 * Keeps the longest series in half of the slots, so that many new branches cannot evict a long history, and the latest
 * in the rest.
 */
function withinLimit(latestFirst: readonly Series[]): Series[] {
  const longest = latestFirst
    .toSorted((a, b) => b.entries.length - a.entries.length)
    .slice(0, HISTORY_LIMITS.series / 2);
  const kept = new Set([...new Set([...longest, ...latestFirst])].slice(0, HISTORY_LIMITS.series));
  return latestFirst.filter((series) => kept.has(series));
}
