// Puts journalled files back. Whatever someone else wrote is never overwritten: the original is then kept beside it.
import { existsSync, readdirSync, rmSync, utimesSync } from "node:fs";
import { relative, resolve } from "node:path";
import { InputError, messageOf } from "../model/errors.js";
import type { Notice } from "../model/result.js";
import { codeList } from "../util/text.js";
import { rememberEditTimes } from "./edit-times.js";
import { ABSENT, draftOf, fingerprintOf, replaceFile, statOf } from "./files.js";
import { type Journal, type JournalEntry, originalFingerprint } from "./journal.js";

/** What is known when the run that wrote the journal is no longer there to ask. */
export interface CrashInfo {
  /** When it died, in milliseconds since the epoch. */
  diedAt: number;
  /** Another commit has been checked out or made since. */
  headMoved: boolean;
}

/** Restores all that it can and discards the journal. If a file cannot be written, the journal stays for next time. */
export function restoreAll(journal: Journal, crash?: CrashInfo): { restored: string[]; notices: Notice[] } {
  const restored: string[] = [];
  const notices: Notice[] = [];
  const failures: { path: string; cause: string; copy: string | null }[] = [];
  for (const entry of journal.entries) {
    try {
      const action = actionFor(journal, entry, crash);
      if (action === "keep") notices.push(keepOriginal(journal, entry));
      if (action === "restore") {
        putBack(journal, entry);
        restored.push(entry.path);
      }
      if (statOf(draftOf(journal.fileOf(entry)))) rmSync(draftOf(journal.fileOf(entry)));
    } catch (error) {
      failures.push({
        path: entry.path,
        cause: messageOf(error),
        copy: entry.original && journal.copyOf(entry.original),
      });
    }
  }
  const [first] = failures;
  if (first)
    throw new InputError(
      "revert-restore-failed",
      `testwarden could not restore ${codeList(failures.map(({ path }) => path))}: ${first.cause}.`,
      `Remove the cause and run testwarden again, which will finish the job.${first.copy ? ` Your file is safe as ${first.copy}.` : ""}`,
    );
  rememberEditTimes(journal.root, journal.state, formerTimes(journal));
  journal.discard();
  return { restored, notices };
}

function actionFor(journal: Journal, entry: JournalEntry, crash?: CrashInfo): "restore" | "keep" | "nothing" {
  const file = journal.fileOf(entry);
  const found = fingerprintOf(file);
  if (found === originalFingerprint(entry)) return "nothing";
  const touchedSince = crash !== undefined && (statOf(file)?.mtimeMs ?? 0) > crash.diedAt;
  if (entry.kind === "report") {
    // A report of another commit would mislead.
    return touchedSince || crash?.headMoved ? "keep" : "restore";
  }
  // A checkout of the base branch writes the very bytes that we did.
  if (entry.written.includes(found)) return touchedSince && crash?.headMoved ? "keep" : "restore";
  if (found === ABSENT && !crash?.headMoved) return "restore";
  const editedAsUsual = entry.written.length === 0 && touchedSince;
  return editedAsUsual || (!entry.original && entry.written.length === 0) ? "nothing" : "keep";
}

/** A source gets a new time: with its old one, make and cargo would trust what they built from the reverted text. */
export function putBack(journal: Journal, entry: JournalEntry): void {
  const { original } = entry;
  const file = journal.fileOf(entry);
  if (!original) {
    rmSync(file, { force: true });
    for (const folder of entry.newFolders) removeIfEmpty(resolve(journal.root, folder));
    return;
  }
  replaceFile(file, { copyOf: journal.copyOf(original) }, original);
  // Setting a time drops its last digits, and a report must not fall behind a source of the same instant.
  if (entry.kind === "report") utimesSync(file, new Date(), Math.ceil(original.mtimeMs) / 1000);
}

/** The files that held another version at some time. */
export function editedPaths({ entries }: Journal): string[] {
  return entries
    .filter(({ sizes, original }) => Object.keys(sizes).length > (original ? 1 : 0))
    .map(({ path }) => path);
}

export function recordedNotice(where: "commit" | "index", paths: readonly string[]): Notice {
  const [what, remedy] =
    where === "commit"
      ? ["HEAD moved while files were edited for the tests. A new commit", "add them again and amend the commit"]
      : ["Files were staged while they were edited for the tests. The index", "add them again"];
  const message = `${what} may hold reverted or mutated code in ${codeList(paths)}. Your own version is the one in the working tree: if \`git diff\` shows a difference, ${remedy}.`;
  return { id: "revert-recorded", level: "warning", message };
}

/** The files that were reverted and are back, with the times that they had. */
function formerTimes(journal: Journal): Map<string, number> {
  const times = new Map<string, number>();
  for (const entry of journal.entries) {
    const { path, original, sizes } = entry;
    const wasEdited = original && Object.keys(sizes).length > 1;
    if (wasEdited && fingerprintOf(journal.fileOf(entry)) === original.digest) times.set(path, original.mtimeMs);
  }
  return times;
}

/** Bytecode alone would leave a folder that Python imports as a package. */
function removeIfEmpty(folder: string): void {
  if (existsSync(folder) && readdirSync(folder).every((name) => name === "__pycache__"))
    rmSync(folder, { recursive: true });
}

function keepOriginal(journal: Journal, entry: JournalEntry): Notice {
  const { path, original } = entry;
  const happened = fingerprintOf(journal.fileOf(entry)) === ABSENT ? "was deleted" : "was changed";
  const when = entry.written.length > 0 ? "while testwarden had it edited" : "after the tests began";
  const kept = original && relative(journal.root, journal.keep(original)).replaceAll("\\", "/");
  const before = kept ? `The version from before the check is kept as \`${kept}\`.` : "It did not exist before.";
  return {
    id: "revert-kept-edit",
    level: "warning",
    message: `\`${path}\` ${happened} ${when}, so it is left as it is. ${before}`,
    path,
  };
}
