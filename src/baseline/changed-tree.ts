// The tested tree and how it differs from the base, as the comparison needs to know it.
import type { ChangedPath } from "../git/diff.js";
import type { Workspace } from "../git/workspace.js";
import type { ChangedSource } from "../patch/model.js";
import type { Classify } from "../roles/conventions.js";
import { memoize } from "../util/collections.js";
import { hashText } from "../util/hash.js";

interface TreeInput {
  workspace: Workspace;
  classify: Classify;
  /** The measured files that only their header shows to be generated. */
  generated?: ReadonlySet<string> | undefined;
  /** Every changed path, whatever its role. */
  changedPaths: readonly ChangedPath[];
  files: readonly ChangedSource[];
}

/** Paths are those of the new side, or the last one of a deleted file. */
export class ChangedTree {
  private readonly changes: Map<string, ChangedPath>;
  private readonly sources: Map<string, ChangedSource>;

  constructor(private readonly input: TreeInput) {
    this.changes = new Map(input.changedPaths.map((change) => [change.path, change]));
    this.sources = new Map(input.files.map((file) => [file.change.path, file]));
  }

  get changedPaths(): readonly ChangedPath[] {
    return this.input.changedPaths;
  }

  get changedSources(): readonly ChangedSource[] {
    return this.input.files;
  }

  /** Changed tests, with their helpers and data. A README among them is still only documentation. */
  changedTests(): ChangedPath[] {
    const isTest = (path: string | null): boolean =>
      path !== null && this.input.classify(path).role.startsWith("test") && !/(^|\/)readme(\.\w+)?$/i.test(path);
    return this.changedPaths.filter(({ path, oldPath }) => isTest(path) || isTest(oldPath));
  }

  isSource(path: string): boolean {
    return this.sources.has(path) || (this.input.classify(path).role === "source" && !this.input.generated?.has(path));
  }

  change(path: string): ChangedPath | undefined {
    return this.changes.get(path);
  }

  source(path: string): ChangedSource | undefined {
    return this.sources.get(path);
  }

  /** Null for a file that is gone. */
  readonly hash = memoize((path: string): string | null => {
    const text = this.change(path)?.status === "deleted" ? null : this.input.workspace.read(path);
    return text === null ? null : hashText(text);
  });

  hashAtBase(path: string): string | null {
    const change = this.source(path)?.change;
    return change ? hashText(change.before) : this.hash(path);
  }
}
