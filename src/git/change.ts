// The change between two sides, from git. Names come from `--raw -z`, which no setting can quote, colour or reword.
import { cpSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { makeTempFolder } from "../process/temp.js";
import { decodeSource } from "../util/encoding.js";
import { compareText } from "../util/text.js";
import { asCheckedOut } from "./checkout.js";
import type { Change, ChangedPath, FileChange } from "./diff.js";
import type { Git } from "./git.js";
import { readBlobs } from "./git.js";
import { withHunks } from "./line-diff.js";
import type { Workspace } from "./workspace.js";
import { isRegularFile, MAX_SOURCE_BYTES, readBytes } from "./workspace.js";

/** Where one version of a file is: in a git blob, or on disk. Null if there is none, as for a link or a submodule. */
type ContentLocation = { blob: string } | "disk" | null;

interface RawChange extends ChangedPath {
  old: ContentLocation;
  new: ContentLocation;
}

/** More untracked files than this are build output, and pairing them with deletions would be slow. */
const MAX_RENAME_CANDIDATES = 2000;

const RAW_DIFF = [
  ...[
    "-c",
    "diff.autoRefreshIndex=true",
    "-c",
    "diff.relative=false",
    "diff",
    "--raw",
    "-z",
    "--no-abbrev",
    "--no-color",
  ],
  ...["--find-renames", "-l0", "--no-ext-diff", "--no-textconv", "--ignore-submodules=all"],
];

export async function readCommitChange(git: Git, base: string, head: string): Promise<Change> {
  return changeOf(git, await listChanges(git, [base, head]));
}

export async function readWorktreeChange(git: Git, base: string, workspace: Workspace): Promise<Change> {
  const hasAttributes = workspace.paths.some((path) => path.endsWith(".gitattributes"));
  return changeOf(git, await withUntracked(git, base, await listChanges(git, [base]), workspace), hasAttributes);
}

function changeOf(git: Git, entries: RawChange[], mayConvert = false): Change {
  entries.sort((a, b) => compareText(a.path, b.path));
  return {
    paths: entries.map(({ path, oldPath, status }) => ({ path, oldPath, status })),
    read: (paths) => {
      const wanted = new Set(paths.map(({ path }) => path));
      return readTexts(
        git,
        entries.filter(({ path }) => wanted.has(path)),
        mayConvert,
      );
    },
  };
}

async function listChanges(git: Git, revisions: string[], env?: Record<string, string>): Promise<RawChange[]> {
  const fields = (await git.fields([...RAW_DIFF, ...revisions, "--"], { env })).values();
  const entries: RawChange[] = [];
  for (const header of fields) {
    const [oldMode, newMode, oldId, newId, letter] = header.slice(":".length).split(" ");
    const oldPath = letter?.startsWith("R") ? String(fields.next().value) : null;
    const path = String(fields.next().value);
    const [old, now] = [locateContent(oldMode, oldId), locateContent(newMode, newId)];
    const status = old && now ? (oldPath ? "renamed" : "modified") : old ? "deleted" : "added";
    if (old || now) entries.push({ path, oldPath, status, old, new: now });
  }
  return entries;
}

function locateContent(mode = "", id = ""): ContentLocation {
  if (!mode.startsWith("100")) return null;
  return /^0+$/.test(id) ? "disk" : { blob: id };
}

async function withUntracked(git: Git, base: string, tracked: RawChange[], workspace: Workspace): Promise<RawChange[]> {
  const untracked = workspace.paths.filter(
    (path) => !workspace.tracked.has(path) && isRegularFile(join(git.root, path)),
  );
  let entries = tracked;
  const mayHideRenames = untracked.length > 0 && entries.some(({ status }) => status === "deleted");
  if (mayHideRenames && untracked.length <= MAX_RENAME_CANDIDATES)
    entries = (await listAsIfAdded(git, base, untracked)) ?? entries;
  const listed = new Set(entries.map(({ path }) => path));
  const added = untracked
    .filter((path) => !listed.has(path))
    .map((path): RawChange => ({ path, oldPath: null, status: "added", old: null, new: "disk" }));
  // git names a file on disk by an id that it has not stored. Only a sparse checkout's absent files need theirs.
  for (const entry of entries) if (entry.new && isRegularFile(join(git.root, entry.path))) entry.new = "disk";
  return [...entries, ...added];
}

/** git pairs a moved file with its old name only once it is in the index, so tell a copy of the index. */
async function listAsIfAdded(git: Git, base: string, untracked: readonly string[]): Promise<RawChange[] | null> {
  const index = (await git.bytes(["rev-parse", "--git-path", "index"])).toString().trim();
  const folder = makeTempFolder("index");
  try {
    const env = { GIT_INDEX_FILE: join(folder, "index"), GIT_LITERAL_PATHSPECS: "1" };
    // By the index's own time git knows which files it must read again, though their size and time are as recorded.
    cpSync(resolve(git.root, index), env.GIT_INDEX_FILE, { preserveTimestamps: true });
    const add = ["add", "--intent-to-add", "--pathspec-from-file=-", "--pathspec-file-nul"];
    const { exitCode } = await git.attempt(add, { env, input: untracked.join("\0") });
    return exitCode === 0 ? await listChanges(git, [base], env) : null;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function readTexts(git: Git, entries: readonly RawChange[], mayConvert: boolean): Promise<FileChange[]> {
  const ids = entries
    .flatMap((entry) => [entry.old, entry.new])
    .flatMap((location) => (location && location !== "disk" ? location.blob : []));
  const blobs = await readBlobs(git, ids);
  const onDisk = entries.flatMap(({ path, old, new: now }) =>
    now === "disk" && old && old !== "disk" ? { path, ...old } : [],
  );
  const converted = await asCheckedOut(git, mayConvert ? onDisk : [], blobs);
  const textOf = (location: ContentLocation, path: string): string | null => {
    if (location === null) return "";
    const bytes =
      location === "disk" ? readBytes(join(git.root, path)) : (converted.get(path) ?? blobs.get(location.blob));
    return bytes && bytes.length <= MAX_SOURCE_BYTES ? decodeSource(bytes) : null;
  };
  return withHunks(
    entries.flatMap(({ old, new: now, ...changed }) => {
      const after = textOf(now, changed.path);
      return after === null ? [] : { ...changed, before: textOf(old, changed.path) ?? "", after };
    }),
    git.env,
  );
}
