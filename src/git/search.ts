// Searches the working tree.
import { InputError } from "../model/errors.js";
import type { Git } from "./git.js";

/** The tracked text files that hold any of the words. */
export function filesWithWords(git: Git, words: readonly string[]): Promise<string[]> {
  return grep(git, ["-w"], words);
}

/** The tracked text files with one of some extensions that hold a text, in any case. */
export async function filesWithText(git: Git, text: string, extensions: readonly string[]): Promise<string[]> {
  return extensions.length > 0
    ? grep(git, ["-i", "--", ...extensions.map((extension) => `*${extension}`)], [text])
    : [];
}

async function grep(git: Git, args: readonly string[], texts: readonly string[]): Promise<string[]> {
  const fixed = ["grep", "--no-color", "--no-recurse-submodules", "-z", "-l", "-I", "-F", "-f", "-"];
  const { exitCode, stdout, stderr } = await git.attempt([...fixed, ...args], { input: texts.join("\n") });
  // 1 means that nothing was found.
  if (exitCode <= 1) return stdout.toString().split("\0").slice(0, -1);
  throw new InputError("git-failed", `git failed: ${stderr.split("\n")[0]}.`, "Check that the checkout is readable.");
}
