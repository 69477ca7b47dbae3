// Writes a file that an option names, such as `html-file`.
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { InputError, messageOf } from "../model/errors.js";

export async function writeOutput({ cwd }: { cwd: string }, option: string, name: string, text: string): Promise<void> {
  const file = resolve(cwd, name);
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, text);
  } catch (error) {
    throw new InputError(
      "unwritable-file",
      `\`${name}\` cannot be written: ${messageOf(error)}.`,
      `Correct \`${option}\`.`,
    );
  }
}
