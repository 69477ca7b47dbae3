// Tells an edit that only adds tests, and so cannot lower coverage, from any other edit of a test file.
import type { FileChange } from "../../git/diff.js";
import { withHunks } from "../../git/line-diff.js";
import { analyseTest } from "../../patch/tests/analyse.js";
import { mentions } from "../../util/text.js";

export async function onlyAddsTests(
  edits: readonly Omit<FileChange, "hunks">[],
  env: NodeJS.ProcessEnv,
): Promise<boolean> {
  for (const change of await withHunks(edits, env)) {
    const isNewFile = change.before === "";
    const { before, after } = await analyseTest(change);
    // A hook, a mock or a focus bears on the old tests of its file. In Python, a test replaces an earlier namesake.
    const leavesOthersAlone = after.every(
      ({ kind, title, switches }) =>
        switches.length === 0 && (isNewFile || (kind === "test" && !mentions(change.before, title))),
    );
    if (after.length === 0 || !leavesOthersAlone || (!isNewFile && before.length > 0)) return false;
  }
  return true;
}
