// Whether the module that an import or a qualifier names can be a certain file.
import { posix } from "node:path";
import { fileNameOf } from "../../util/paths.js";
import { identifiersOf } from "../../util/text.js";

const plainly = (word: string): string => word.replace(/[_-]/g, "").toLowerCase();

export const lastWordOf = (module: string): string => plainly(fileNameOf(module).stem);

/** Whether a module may be a file: it has the name of the file or of one of its folders. */
export function namesModule(module: string, path: string): boolean {
  const word = lastWordOf(module);
  return (
    identifiersOf(word).length === 0 ||
    /^(?:crate|super|index)$/.test(word) ||
    path.split("/").map(lastWordOf).includes(word)
  );
}

/** One spelling for a module, whichever file imports it. A relative one starts at the repository's root. */
export function absoluteModule(module: string, importer: string): string {
  const path = module.startsWith(".") ? posix.join(fileNameOf(importer).folder, module) : module;
  return `/${path.replace(/\.[cm]?[jt]sx?$/, "").replace(/\/index$|\/$/, "")}`;
}
