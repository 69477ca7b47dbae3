// Swaps other versions of files into the working tree, through the journal.
import { readFileSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { withComment } from "../languages/registry.js";
import { decodeText, encodeLike } from "../util/encoding.js";
import { ABSENT, digestOf, fingerprintOf, replaceFile, statOf } from "./files.js";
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
    if (this.editable.has(path)) return true;
    if (!isAsJudged(this.journal.root, path, text)) return false;
    this.editable.set(path, this.journal.add(path, "work"));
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
    const model = original && readFileSync(this.journal.copyOf(original));
    const { bytes, digest } = encodeVersion(entry.path, text, model, entry.sizes);
    if (digest === entry.written.at(-1) && statOf(file)) return true;
    entry.sizes[digest] = bytes.length;
    if (!this.isAsLeft(entry)) return false;
    entry.written.push(digest);
    this.journal.save();
    replaceFile(file, bytes, original ?? undefined);
    this.journal.heartbeat();
    return true;
  }

  private undo(entry: JournalEntry): boolean {
    if (entry.written.length === 0 && (!entry.original || statOf(this.journal.fileOf(entry)))) return true;
    if (!this.isAsLeft(entry)) return false;
    putBack(this.journal, entry);
    entry.written = [];
    this.journal.save();
    return true;
  }

  /** A file that is gone holds nobody's edit, so it can be written again. */
  private isAsLeft(entry: JournalEntry): boolean {
    const left = entry.written.at(-1) ?? originalFingerprint(entry);
    return [left, ABSENT].includes(fingerprintOf(this.journal.fileOf(entry)));
  }
}

/** Whether a file holds this text or, for null, does not exist. */
export function isAsJudged(root: string, path: string, text: string | null): boolean {
  const stats = statOf(join(root, path));
  const isAsExpected = text === null ? !stats : stats?.isFile() && decodeText(readFileSync(join(root, path))) === text;
  // A pull request can put a link, which may lead anywhere, or a file where a deleted file's folder was.
  let folder = dirname(resolve(realpathSync(root), path));
  while (!statOf(folder)) folder = dirname(folder);
  return Boolean(isAsExpected) && statOf(folder)?.isDirectory() === true && realpathSync(folder) === folder;
}

/**
 * A text in the encoding of the original file. Python's bytecode cache, Mix and others know a source by its size and
 * the whole second of its last change, so a version that has the size of another grows by a comment.
 * @param sizes The size of every version so far, by digest.
 */
export function encodeVersion(
  path: string,
  text: string,
  original: Buffer | null,
  sizes: Readonly<Record<string, number>>,
): { bytes: Buffer; digest: string } {
  const digestsBySize = new Map(Object.entries(sizes).map(([digest, size]) => [size, digest]));
  for (let padding = 0; ; padding++) {
    const padded = padding > 0 ? withComment(path, text, ".".repeat(padding)) : text;
    const bytes = original ? encodeLike(original, padded) : Buffer.from(padded);
    const digest = digestOf(bytes);
    if ((digestsBySize.get(bytes.length) ?? digest) === digest) return { bytes, digest };
  }
}
