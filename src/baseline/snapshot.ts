// The stored form of one commit's coverage and metrics. Every later release must keep reading version 1.
import * as z from "zod";
import type { Notice } from "../model/result.js";
import { commitId } from "../model/result-schema.js";
import { parseJson } from "../util/text.js";
import { countMarks, type LineMarks } from "./line-marks.js";

export interface SnapshotFile extends LineMarks {
  path: string;
  /** Tells whether a file still has the text that was measured, in a clone without history too. */
  hash: string;
}

export interface SnapshotSuite {
  /** "" for the reports that name no suite. */
  name: string;
  /** Where the suite last ran: an earlier commit than the snapshot's if it was carried. */
  commit: string;
  files: SnapshotFile[];
}

export interface Snapshot {
  version: 1;
  commit: string;
  /** None without coverage. */
  suites: SnapshotSuite[];
  /** The first release wrote none. */
  metrics?: StoredMetric[] | undefined;
}

export const storedMetricSchema = z.object({ name: z.string(), value: z.number(), unit: z.string().nullable() });

export type StoredMetric = z.output<typeof storedMetricSchema>;

/** The outcome of looking for a baseline. Without a snapshot, a notice says why. */
export interface FoundBaseline {
  snapshot: Snapshot | null;
  notices: Notice[];
}

function countsAgree({ covered, total, lines }: LineMarks): boolean {
  if (lines === null) return covered <= total;
  const counted = countMarks(lines);
  return counted.covered === covered && counted.total === total;
}

const isUnique = (names: string[]): boolean => new Set(names).size === names.length;

/** Built on demand, since most runs read no snapshot. */
function snapshotSchema(): z.ZodType<Snapshot> {
  const commit = commitId;
  const file = z
    .object({
      path: z.string().min(1),
      hash: z.string().length(16),
      covered: z.int().min(0),
      total: z.int().min(0),
      lines: z
        .string()
        .regex(/^[-+.]*$/)
        .nullable(),
    })
    .refine(countsAgree);
  const files = z.array(file).refine((all) => isUnique(all.map(({ path }) => path)));
  const suites = z
    .array(z.object({ name: z.string(), commit, files }))
    .refine((all) => isUnique(all.map(({ name }) => name)));
  return z.object({ version: z.literal(1), commit, suites, metrics: z.array(storedMetricSchema).optional() });
}

/** The snapshot in a text, or what is wrong with it, as a phrase. */
export function parseSnapshot(text: string): Snapshot | { fault: string } {
  const data = parseJson(text);
  if (data === undefined) return { fault: "it is cut off or is not JSON" };
  const parsed = snapshotSchema().safeParse(data);
  if (parsed.success) return parsed.data;
  const version = z.object({ version: z.int() }).safeParse(data).data?.version;
  if (version === undefined) return { fault: "it is not a testwarden snapshot" };
  if (version !== 1) return { fault: `it has format version ${version}, and this release reads version 1` };
  return { fault: `its \`${parsed.error.issues[0]?.path.join(".")}\` is missing or invalid` };
}
