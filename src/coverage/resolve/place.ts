// What the place of a report says about the sources that it means.
import { ancestorsOf, asPrefix, fold, folderOf, isAbsolute } from "./paths.js";

/** Folder names that every package has, and which therefore point to none. */
const COMMON_NAME = /^(src|lib|main|tests?|java|kotlin|build|target|site|out|reports?|coverage|debug|release)$/;

export interface Place {
  /** Folders that the tool may have run in: the report's own, those above it, and the working directory. */
  bases: ReadonlySet<string>;
  /** How much of a repository folder's path recurs in the report's, as `packages/ui/` does in `coverage-ui/`. */
  closeness(folder: string): number;
}

/** `workingFolder` is repository-relative. */
export function placeOf(reportPath: string, workingFolder: string): Place {
  const working = asPrefix(fold(workingFolder));
  const folder = folderOf(fold(reportPath));
  const isOutside = isAbsolute(reportPath);
  // Of a path outside the repository, only the last names were chosen for the report.
  const telling = fold(reportPath)
    .split("/")
    .slice(isOutside ? -3 : 0);
  return {
    bases: new Set([...ancestorsOf(isOutside ? working : folder), working]),
    closeness: closenessTo(telling.join("/").replace(/\.\w+$/, "")),
  };
}

/** Scores a folder by the length of its names that occur in `hint` as whole words. */
export function closenessTo(hint: string): (folder: string) => number {
  const asWords = (text: string): string => `-${text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-")}-`;
  const words = asWords(hint);
  return (folder) =>
    [...new Set(folder.split("/"))]
      .filter((name) => name !== "" && !COMMON_NAME.test(name) && words.includes(asWords(name)))
      .reduce((score, name) => score + name.length, 0);
}
