/** The checkout as the pure stages see it. Paths are repository-relative with `/`. */
export interface Workspace {
  /** The repository's top folder, absolute. */
  readonly root: string;
  /** Every file that git tracks, and the untracked ones that it does not ignore. */
  readonly paths: readonly string[];
  readonly tracked: ReadonlySet<string>;
  /** What `.gitattributes` says through `linguist-generated` and `linguist-vendored`. */
  readonly marks: ReadonlyMap<string, "generated" | "not-generated" | "vendored">;
  /**
   * A file's text with LF line ends, or only its first `maxBytes`. Not cached.
   * Null for what is missing, binary, a link, or larger than any source.
   */
  read(path: string, maxBytes?: number): string | null;
}
