// Temporary folders.
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../model/errors.js";

/** The caller removes it. */
export function makeTempFolder(purpose: string, parent = tmpdir()): string {
  try {
    return mkdtempSync(join(parent, `testwarden-${purpose}-`));
  } catch (error) {
    throw new InputError(
      "no-temp-folder",
      `A temporary folder cannot be made in \`${parent}\` (${(error as NodeJS.ErrnoException).code}).`,
      "Create that folder, or set `TMPDIR` to one that you can write to.",
    );
  }
}
