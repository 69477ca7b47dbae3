// What `testwarden tests` prints.
import type { TestCandidate } from "../../matching/matcher.js";
import type { Role } from "../../roles/conventions.js";
import { logSafe, painter, table } from "../../util/terminal.js";

export interface FileTests {
  path: string;
  role: Role;
  /** The rule that gave the role. */
  reason: string;
  /** Best first; empty unless the file is a source. */
  tests: TestCandidate[];
  /** For a source: the test file to extend, or where a new one belongs. */
  suggestedTest: { path: string; exists: boolean } | null;
}

interface View {
  colour: boolean;
  /** Show every candidate that is not linked. */
  verbose: boolean;
  displayPath(path: string): string;
}

const UNLINKED_SHOWN = 3;

export function renderTests(files: readonly FileTests[], { colour, verbose, displayPath }: View): string {
  const { bold, dim, green, yellow } = painter(colour);
  const shown = (path: string): string => logSafe(displayPath(path));

  function linesFor({ path, role, reason, tests, suggestedTest }: FileTests): string[] {
    if (role !== "source") return [`${bold(shown(path))}  ${role}${dim(`: ${logSafe(reason)}`)}`];
    const hidden = verbose ? [] : tests.filter(({ linked }) => !linked).slice(UNLINKED_SHOWN);
    const rows = tests
      .filter((test) => !hidden.includes(test))
      .map((test) => [test.linked ? green("linked") : dim("maybe"), shown(test.path), dim(test.evidence.join(", "))]);
    const lines = table(rows);
    if (hidden.length > 0) lines.push(dim(`and ${hidden.length} more with --verbose`));
    if (!tests.some(({ linked }) => linked)) {
      const advice = suggestedTest ? ` ${suggestedTest.exists ? "Extend" : "Add"} ${shown(suggestedTest.path)}` : "";
      lines.push(yellow("No test is linked.") + advice);
    }
    return [`${bold(shown(path))}  source`, ...lines.map((line) => `  ${line}`)];
  }

  return files.flatMap(linesFor).join("\n");
}
