// The record that makes every edit undoable: a copy of each file, and what we may have put in its place.
// It reaches the disk before the edit does.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import * as z from "zod";
import { InputError, messageOf } from "../model/errors.js";
import { ABSENT, fingerprintOf, replaceFile, statOf } from "./files.js";
import { JOURNAL_FOLDER } from "./lock.js";

const entrySchema = z.object({
  /** From the repository's top folder. A report can lie outside it. */
  path: z.string(),
  /** We may edit `work`, and nobody else's edit to it is undone. The test command may overwrite a `report`. */
  kind: z.enum(["work", "report"]),
  /** Null if there was no such file. */
  original: z
    .object({
      copy: z.string(),
      digest: z.string(),
      mode: z.number(),
      uid: z.number(),
      gid: z.number(),
      mtimeMs: z.number(),
    })
    .nullable(),
  /** Digests of what we have written since the original last stood there. */
  written: z.array(z.string()),
  /** The size of every version so far, by digest. */
  sizes: z.record(z.string(), z.number()),
  /** Folders that exist only to hold it, innermost first. */
  newFolders: z.array(z.string()),
});

const recordSchema = z.object({ version: z.literal(1), head: z.string().nullable(), entries: z.array(entrySchema) });

export type JournalEntry = z.output<typeof entrySchema>;

export class Journal {
  private readonly folder: string;
  private readonly recordFile: string;
  /** Its time is the last moment at which the run is known to have been alive. */
  readonly heartbeatFile: string;
  private keptFolder: string | undefined;
  head: string | null = null;
  entries: JournalEntry[] = [];

  constructor(
    readonly root: string,
    readonly state: string,
  ) {
    this.folder = join(state, JOURNAL_FOLDER);
    this.recordFile = join(this.folder, "journal.json");
    this.heartbeatFile = join(this.folder, "alive");
  }

  /** Reads what an earlier run left. Without a record it had edited nothing yet, or had restored it all. */
  load(): void {
    if (!existsSync(this.recordFile)) return;
    try {
      const { head, entries } = recordSchema.parse(JSON.parse(readFileSync(this.recordFile, "utf8")));
      this.head = head;
      this.entries = entries;
    } catch (error) {
      // A query may look just as the run ends.
      if (!existsSync(this.recordFile)) return;
      const cause = error instanceof z.ZodError ? "it has an unknown format" : messageOf(error);
      throw new InputError(
        "revert-journal-unreadable",
        `An interrupted run left a journal that cannot be read: ${cause}.`,
        `Your files as they were are in ${this.folder}. Copy back those that differ, then delete that folder.`,
      );
    }
  }

  /** Copies a file as it is now. The entry counts from the next `save`. */
  add(path: string, kind: JournalEntry["kind"]): JournalEntry {
    const file = resolve(this.root, path);
    const stats = statOf(file);
    const entry: JournalEntry = { path, kind, original: null, written: [], sizes: {}, newFolders: [] };
    if (stats) {
      const { uid, gid, mtimeMs } = stats;
      // With its own ending, a copy of a test would be run: `node --test` looks into the git folder too.
      const copy = `${this.entries.length}-${basename(path)}.orig`;
      replaceFile(join(this.folder, copy), { copyOf: file });
      const digest = fingerprintOf(join(this.folder, copy));
      entry.original = { copy, digest, mode: stats.mode & 0o7777, uid, gid, mtimeMs };
      entry.sizes[digest] = stats.size;
    }
    for (let folder = dirname(path); !existsSync(resolve(this.root, folder)); folder = dirname(folder))
      entry.newFolders.push(folder);
    this.entries.push(entry);
    return entry;
  }

  save(): void {
    const record: z.output<typeof recordSchema> = { version: 1, head: this.head, entries: this.entries };
    replaceFile(this.recordFile, Buffer.from(JSON.stringify(record, null, 2)));
    this.heartbeat();
  }

  heartbeat(): void {
    writeFileSync(this.heartbeatFile, "\n");
  }

  /** The time by the clock of the file system, so that it compares with a file's. */
  now(): number {
    this.save();
    return statSync(this.heartbeatFile).mtimeMs;
  }

  fileOf({ path }: JournalEntry): string {
    return resolve(this.root, path);
  }

  copyOf(original: { copy: string }): string {
    return join(this.folder, original.copy);
  }

  /** Sets a copy aside for good, and says where. */
  keep(original: { copy: string }): string {
    mkdirSync(join(this.state, "kept"), { recursive: true });
    this.keptFolder ??= mkdtempSync(join(this.state, "kept", `${new Date().toISOString().slice(0, 10)}-`));
    const kept = join(this.keptFolder, original.copy);
    replaceFile(kept, { copyOf: this.copyOf(original) });
    return kept;
  }

  /** The record goes first, so that it never names a copy that is gone. */
  discard(): void {
    rmSync(this.recordFile, { force: true });
    rmSync(this.folder, { recursive: true, force: true });
    this.entries = [];
  }
}

export function originalFingerprint(entry: JournalEntry): string {
  return entry.original?.digest ?? ABSENT;
}
