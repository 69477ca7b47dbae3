// Searches the working tree.
import { InputError } from "../model/errors.js";
import type { Git } from "./git.js";

/** The tracked text files that hold any of the words. */
export async function filesWithWords(git: Git, words: readonly string[]): Promise<string[]> {
  const args = ["grep", "--no-color", "--no-recurse-submodules", "-z", "-l", "-I", "-w", "-F", "-f", "-"];
  const { exitCode, stdout, stderr } = await git.attempt(args, { input: words.join("\n") });
  // 1 means that nothing was found.
  if (exitCode <= 1) return stdout.toString().split("\0").slice(0, -1);
  throw new InputError("git-failed", `git failed: ${stderr.split("\n")[0]}.`, "Check that the checkout is readable.");
}
