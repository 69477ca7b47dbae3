// A copy of the working tree, in which edited code can do what it likes to the project's files.
import * as fs from "node:fs";
import { delimiter, dirname, isAbsolute, join } from "node:path";
import type { Git } from "../git/git.js";
import type { Notice } from "../model/result.js";
import { inFolder, pathInside } from "../util/paths.js";
import type { FileEdits } from "../worktree/editor.js";
import { encodeVersion, isAsJudged } from "../worktree/editor.js";
import { digestOf } from "../worktree/files.js";
import type { Entry, Survey } from "../worktree/survey.js";
import { namesIn, stampOf } from "../worktree/survey.js";
import type { Roots } from "./copy-files.js";
import { copyEntry, linkDependencies, placeCopy, prepareGitCopy } from "./copy-files.js";
import type { Slot } from "./slots.js";
import { cannotCopy, claimSlot, removeTree } from "./slots.js";
import type { Tree } from "./tree.js";

interface Editable {
  /** Null if there is no such file. */
  original: Buffer | null;
  mode: number | undefined;
  /** The size of every version so far, by digest. */
  sizes: Record<string, number>;
  /** What stands there now, unless it is the original. */
  text: string | undefined;
}

/** Left to themselves, uv and pnpm would reinstall the linked dependencies for the copy, and so break the user's. */
const NO_INSTALLS = { UV_NO_SYNC: "1", pnpm_config_verify_deps_before_run: "false" };

export class Copy implements Tree {
  readonly root: string;
  readonly scratch: string;
  private readonly roots: Roots;
  private readonly editable = new Map<string, Editable>();
  /** Of the project's own files and folders, as this class last left them. */
  private readonly stamps = new Map<string, string>();
  /** What may lie in those folders. Anything else is a run's leftover, unless git ignores it. */
  private readonly expected = new Set<string>();

  private constructor(
    private readonly git: Git,
    private readonly survey: Survey,
    private readonly slot: Slot,
    private readonly copyGit: (copy: string) => void,
  ) {
    const checkout = fs.realpathSync.native(git.root);
    this.root = placeCopy(checkout, join(slot.folder, "tree"));
    this.scratch = slot.folder;
    this.roots = { checkout, copy: this.root };
    this.write();
  }

  static async create(git: Git, survey: Survey): Promise<Copy> {
    const copyGit = await prepareGitCopy(git);
    const slot = claimSlot(git.root);
    try {
      return new Copy(git, survey, slot, copyGit);
    } catch (error) {
      slot.release();
      throw cannotCopy(error);
    }
  }

  /** Variables such as PATH and GITHUB_WORKSPACE lead into the copy. */
  adapt(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
    const move = (path: string): string => {
      const inside = isAbsolute(path) ? pathInside(this.roots.checkout, path) : null;
      return inside !== null && fs.existsSync(join(this.root, inside)) ? join(this.root, inside) : path;
    };
    const moved = Object.entries(env).map(([name, value]) => [name, value?.split(delimiter).map(move).join(delimiter)]);
    const isLinked = this.survey.dependencyFolders.length > 0;
    return { ...Object.fromEntries(moved), ...(isLinked && NO_INSTALLS), ...this.slot.env };
  }

  admit(path: string, text: string | null): boolean {
    if (this.editable.has(path)) return true;
    // A run may have damaged the copy's file, and the user's is what the others are copied from.
    if (!isAsJudged(this.roots.checkout, path, text)) return false;
    const file = join(this.roots.checkout, path);
    const original = text === null ? null : fs.readFileSync(file);
    const sizes = original ? { [digestOf(original)]: original.length } : {};
    this.editable.set(path, { original, mode: original ? fs.statSync(file).mode : undefined, sizes, text: undefined });
    return true;
  }

  async apply(edits: FileEdits): Promise<void> {
    const isWhole = [".git/HEAD", ...this.survey.dependencyFolders].every((path) =>
      fs.existsSync(join(this.root, path)),
    );
    if (!isWhole) await this.reset();
    const leftovers = await this.findLeftovers();
    try {
      for (const path of leftovers) removeTree(join(this.root, path));
      const damaged = this.survey.own.filter((entry) => this.isDamaged(entry));
      for (const entry of damaged) this.repair(entry);
      for (const [path, file] of this.editable) {
        const text = edits.get(path);
        const isStale = text !== undefined && this.stamps.get(path) !== stampOf(this.statOf(path));
        if (text !== file.text || isStale || damaged.some((entry) => entry.path === path)) this.edit(path, file, text);
      }
    } catch (error) {
      throw cannotCopy(error);
    }
  }

  findDisturbance(): null {
    return null;
  }

  async reset(): Promise<void> {
    this.slot.killProcesses();
    try {
      removeTree(this.root);
      this.write();
    } catch (error) {
      throw cannotCopy(error);
    }
    // With their old times, a build tool would trust what it built from an edit.
    for (const [path, file] of this.editable) this.edit(path, file, undefined);
  }

  async close(): Promise<Notice[]> {
    this.slot.release();
    return [];
  }

  private write(): void {
    const { own, ignored, dependencyFolders } = this.survey;
    fs.mkdirSync(this.root, { recursive: true });
    for (const entry of [...own, ...ignored.flatMap(({ entries }) => entries ?? [])]) copyEntry(this.roots, entry);
    for (const folder of dependencyFolders) linkDependencies(this.roots, folder);
    this.copyGit(this.root);
    for (const path of ["", ...own.map((entry) => entry.path)]) this.stamps.set(path, stampOf(this.statOf(path)));
    for (const path of [".git", ...dependencyFolders, ...[...own, ...ignored].map((each) => each.path)])
      this.expected.add(path);
  }

  /** What runs have added to the project's folders, and git does not ignore. */
  private async findLeftovers(): Promise<string[]> {
    const folders = ["", ...this.survey.own.filter(({ stats }) => stats.isDirectory()).map(({ path }) => path)];
    const found = folders.flatMap((folder) => {
      const stats = this.statOf(folder);
      if (!stats?.isDirectory() || this.stamps.get(folder) === stampOf(stats)) return [];
      this.stamps.set(folder, stampOf(stats));
      const paths = namesIn(join(this.root, folder)).map((name) => inFolder(folder, name));
      // A folder may have been made to hold an edit.
      const holdsEdit = (path: string): boolean =>
        [...this.editable.keys()].some((each) => `${each}/`.startsWith(`${path}/`));
      return paths.filter((path) => !this.expected.has(path) && !path.endsWith("__pycache__") && !holdsEdit(path));
    });
    if (found.length === 0) return [];
    const asked = found.map((path) => (this.statOf(path)?.isDirectory() ? `${path}/` : path));
    const { stdout } = await this.git.attempt(["check-ignore", "-z", "--stdin"], { input: asked.join("\0") });
    for (const path of stdout.toString().split("\0")) this.expected.add(path.replace(/\/$/, ""));
    return found.filter((path) => !this.expected.has(path));
  }

  private isDamaged({ path, stats }: Entry): boolean {
    const now = this.statOf(path);
    return stats.isDirectory() ? !now?.isDirectory() : stampOf(now) !== this.stamps.get(path);
  }

  private repair(entry: Entry): void {
    removeTree(join(this.root, entry.path));
    if (fs.lstatSync(join(this.roots.checkout, entry.path), { throwIfNoEntry: false })) copyEntry(this.roots, entry);
    this.stamps.set(entry.path, stampOf(this.statOf(entry.path)));
  }

  private edit(path: string, file: Editable, text: string | undefined): void {
    const version = text === undefined ? null : encodeVersion(path, text, file.original, file.sizes);
    const [target, bytes] = [join(this.root, path), version?.bytes ?? file.original];
    if (version) file.sizes[version.digest] = version.bytes.length;
    fs.rmSync(target, { force: true });
    if (bytes) fs.mkdirSync(dirname(target), { recursive: true });
    if (bytes) fs.writeFileSync(target, bytes, { mode: file.mode });
    file.text = text;
    this.stamps.set(path, stampOf(this.statOf(path)));
  }

  private statOf(path: string): fs.Stats | undefined {
    try {
      return fs.lstatSync(join(this.root, path), { throwIfNoEntry: false });
    } catch {
      // A run has put a file where its folder was.
      return undefined;
    }
  }
}
