// Swaps other versions of files into the working tree, through the journal.
import { readFileSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { withComment } from "../languages/registry.js";
import { decodeText, encodeLike } from "../util/encoding.js";
import { digestOf, fingerprintOf, replaceFile, statOf } from "./files.js";
import { type Journal, type JournalEntry, originalFingerprint } from "./journal.js";
import { putBack } from "./restore.js";

/** The text to put at each path. Every other file is as the user has it. */
export type FileEdits = ReadonlyMap<string, string>;

export class Editor {
  /** The files that may be edited. */
  private readonly editable = new Map<string, JournalEntry>();

  constructor(private readonly journal: Journal) {}

  /** Journals a file for editing, if it holds this text, or for null if it does not exist. Says whether it did. */
  admit(path: string, text: string | null): boolean {
    const file = join(this.journal.root, path);
    const stats = statOf(file);
    const asExpected = text === null ? !stats : stats?.isFile() && decodeText(readFileSync(file)) === text;
    if (!asExpected || !this.liesInPlainFolders(path)) return false;
    if (!this.editable.has(path)) this.editable.set(path, this.journal.add(path, "work"));
    return true;
  }

  /** The first editable file that someone else has written to. */
  firstEditedByOthers(): string | undefined {
    return [...this.editable.values()].find((entry) => !this.isAsLeft(entry))?.path;
  }

  /** Stops at a file that someone else has written to, which `firstEditedByOthers` then names. */
  apply(edits: FileEdits): void {
    for (const [path, entry] of this.editable) {
      const text = edits.get(path);
      const done = text === undefined ? this.undo(entry) : this.write(entry, text);
      if (!done) return;
    }
  }

  private write(entry: JournalEntry, text: string): boolean {
    const { original } = entry;
    const file = this.journal.fileOf(entry);
    const { bytes, digest } = this.withOwnSize(entry, text);
    if (digest === entry.written.at(-1)) return true;
    entry.sizes[digest] = bytes.length;
    if (!this.isAsLeft(entry)) return false;
    entry.written.push(digest);
    this.journal.save();
    replaceFile(file, bytes, original ?? undefined);
    this.journal.heartbeat();
    return true;
  }

  /**
   * Python's bytecode cache, Mix and others know a source by its size and the whole second of its last change. So a
   * version that has the size of another grows by a comment.
   */
  private withOwnSize({ path, original, sizes }: JournalEntry, text: string): { bytes: Buffer; digest: string } {
    const model = original && readFileSync(this.journal.copyOf(original));
    const digestsBySize = new Map(Object.entries(sizes).map(([digest, size]) => [size, digest]));
    for (let padding = 0; ; padding++) {
      const padded = padding > 0 ? withComment(path, text, ".".repeat(padding)) : text;
      const bytes = model ? encodeLike(model, padded) : Buffer.from(padded);
      const digest = digestOf(bytes);
      if ((digestsBySize.get(bytes.length) ?? digest) === digest) return { bytes, digest };
    }
  }

  private undo(entry: JournalEntry): boolean {
    if (entry.written.length === 0) return true;
    if (!this.isAsLeft(entry)) return false;
    putBack(this.journal, entry);
    entry.written = [];
    this.journal.save();
    return true;
  }

  private isAsLeft(entry: JournalEntry): boolean {
    return fingerprintOf(this.journal.fileOf(entry)) === (entry.written.at(-1) ?? originalFingerprint(entry));
  }

  /** A pull request can put a link, which may lead anywhere, or a file where a deleted file's folder was. */
  private liesInPlainFolders(path: string): boolean {
    const root = realpathSync(this.journal.root);
    let folder = dirname(resolve(root, path));
    while (!statOf(folder)) folder = dirname(folder);
    return statOf(folder)?.isDirectory() === true && realpathSync(folder) === folder;
  }
}
