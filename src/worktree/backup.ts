// A copy of the files that tests could damage while they run in the user's checkout. A run cannot be told from an
// editor that saves meanwhile, so whatever is overwritten in putting a file back is kept.
import * as fs from "node:fs";
import { dirname, join, relative } from "node:path";
import * as z from "zod";
import type { Notice } from "../model/result.js";
import { codeList, parseJson } from "../util/text.js";
import { fingerprintOf, replaceFile, statOf } from "./files.js";
import { JOURNAL_FOLDER } from "./lock.js";
import type { Entry, Survey } from "./survey.js";
import { stampOf } from "./survey.js";

/** An ignored folder is backed up whole or not at all, since half of a build's state could mislead it. */
const MAX_IGNORED_BYTES = 16 * 1024 * 1024;
const MAX_FILE_BYTES = 256 * 1024 * 1024;

const filesSchema = z.array(
  z.object({
    path: z.string(),
    stamp: z.string(),
    mtimeMs: z.number(),
    isIgnored: z.boolean(),
    /** For a symbolic link. */
    target: z.string().nullable(),
    permissions: z.object({ mode: z.number(), uid: z.number(), gid: z.number() }),
  }),
);

type SavedFile = z.output<typeof filesSchema>[number];

/** It lies inside the journal's folder, and goes with that. */
export class Backup {
  private readonly folder: string;
  private files: SavedFile[] = [];
  private readonly putBack = new Set<SavedFile>();
  private keptFolder: string | undefined;
  private keptCount = 0;

  constructor(
    private readonly root: string,
    private readonly state: string,
  ) {
    this.folder = join(state, JOURNAL_FOLDER, "backup");
  }

  save({ own, ignored }: Survey): void {
    fs.mkdirSync(this.folder, { recursive: true });
    for (const entry of own) this.add(entry, false);
    for (const { entries, bytes } of ignored)
      for (const entry of bytes <= MAX_IGNORED_BYTES ? (entries ?? []) : []) this.add(entry, true);
    replaceFile(join(this.folder, "files.json"), Buffer.from(JSON.stringify(this.files)));
  }

  /** Reads what a killed run left. */
  load(): void {
    const list = join(this.folder, "files.json");
    this.files = (fs.existsSync(list) && filesSchema.safeParse(parseJson(fs.readFileSync(list, "utf8"))).data) || [];
  }

  /** Puts back those of the chosen files that are missing or altered. */
  restore(isChosen: (file: Pick<SavedFile, "path" | "isIgnored">, now: fs.Stats | undefined) => boolean): void {
    for (const [index, saved] of this.files.entries()) {
      const [file, copy] = [join(this.root, saved.path), join(this.folder, String(index))];
      const now = statOf(file);
      if (stampOf(now) === saved.stamp || !isChosen(saved, now)) continue;
      const isIntact = saved.target
        ? now?.isSymbolicLink() && fs.readlinkSync(file) === saved.target
        : fingerprintOf(file) === fingerprintOf(copy);
      if (!isIntact) {
        if (now) fs.cpSync(file, this.placeToKeep(saved), { recursive: true, verbatimSymlinks: true });
        if (now && (saved.target || !now.isFile())) fs.rmSync(file, { recursive: true });
        fs.mkdirSync(dirname(file), { recursive: true });
        if (saved.target) fs.symlinkSync(saved.target, file);
        else replaceFile(file, { copyOf: copy }, saved.permissions);
        // With a new time, what an old build left would pass for up to date.
        if (saved.isIgnored) fs.lutimesSync(file, new Date(), saved.mtimeMs / 1000);
        this.putBack.add(saved);
      }
      saved.stamp = stampOf(statOf(file));
    }
  }

  notices(): Notice[] {
    const paths = [...this.putBack].filter(({ isIgnored }) => !isIgnored).map(({ path }) => path);
    if (paths.length === 0) return [];
    const kept = this.keptFolder && relative(this.root, this.keptFolder).replaceAll("\\", "/");
    const where = kept ? ` If you edited one of them yourself, your version is in \`${kept}\`.` : "";
    const message = `Put back ${codeList(paths)}, changed or deleted while the tests ran in your checkout.${where}`;
    return [{ id: "revert-side-effect", level: "warning", message }];
  }

  private add({ path, stats }: Entry, isIgnored: boolean): void {
    if (stats.isDirectory() || stats.size > MAX_FILE_BYTES) return;
    const file = join(this.root, path);
    const target = stats.isSymbolicLink() ? fs.readlinkSync(file) : null;
    // With its own name, a copy of a test would be run: `node --test` looks into the git folder too.
    if (!target && !copyIfReadable(file, join(this.folder, String(this.files.length)))) return;
    const permissions = { mode: stats.mode & 0o7777, uid: stats.uid, gid: stats.gid };
    this.files.push({ path, stamp: stampOf(statOf(file)), mtimeMs: stats.mtimeMs, isIgnored, target, permissions });
  }

  /** Builds rewrite ignored files on every run, so only their last versions are kept. */
  private placeToKeep({ path, isIgnored }: SavedFile): string {
    const kept = join(this.state, "kept");
    fs.mkdirSync(kept, { recursive: true });
    if (!isIgnored) this.keptFolder ??= fs.mkdtempSync(join(kept, `${new Date().toISOString().slice(0, 10)}-`));
    const file = isIgnored
      ? join(kept, "ignored", `${path}.kept`)
      : join(this.keptFolder ?? kept, `${path}.${++this.keptCount}.kept`);
    fs.rmSync(file, { recursive: true, force: true });
    fs.mkdirSync(dirname(file), { recursive: true });
    return file;
  }
}

/** False for a file that has gone, or that the tests could not read either. */
export function copyIfReadable(from: string, to: string): boolean {
  try {
    fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
    return true;
  } catch (error) {
    if (["ENOENT", "EACCES", "EPERM", "EBUSY"].includes((error as NodeJS.ErrnoException).code ?? "")) return false;
    throw error;
  }
}
