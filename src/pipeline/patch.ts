// Sorts the changed files by role, and analyses the sources and tests among them.
import type { Coverage } from "../coverage/model.js";
import type { ChangedSource, ChangedTest } from "../gates/judged.js";
import type { Change, ChangedPath, FileChange } from "../git/model.js";
import { withHeader } from "../languages/generated.js";
import type { Classify, RoleFinding } from "../languages/role.js";
import { analyseSource } from "../patch/source.js";
import { analyseTest } from "../patch/test.js";

export interface Patch {
  sources: ChangedSource[];
  changedTests: ChangedTest[];
  /** Every changed path, with the reason for its role. */
  roles: (ChangedPath & RoleFinding)[];
  /** Sources that are binary or too large to read. */
  unreadable: string[];
}

export async function analysePatch(change: Change, classify: Classify, coverage: Coverage | null): Promise<Patch> {
  const wanted = change.paths.filter(({ path }) => ["source", "test"].includes(classify(path).role));
  const texts = new Map((await change.read(wanted)).map((file) => [file.path, file]));

  const patch: Patch = { sources: [], changedTests: [], roles: [], unreadable: [] };
  for (const changed of change.paths) {
    const file = texts.get(changed.path);
    const finding = file ? withHeaders(classify(file.path), file) : classify(changed.path);
    patch.roles.push({ ...changed, ...finding });
    if (file && finding.role === "test") patch.changedTests.push({ change: file, analysis: await analyseTest(file) });
    if (finding.role !== "source") continue;
    if (file) patch.sources.push({ change: file, analysis: await analyseSource(file, coverage?.files.get(file.path)) });
    else patch.unreadable.push(changed.path);
  }
  return patch;
}

/** Both sides must carry the header, or a pasted comment would take any file past the gates. */
function withHeaders(finding: RoleFinding, { before, after }: FileChange): RoleFinding {
  const findings = [before, after].filter(Boolean).map((text) => withHeader(finding, text));
  return findings.find(({ role }) => role === "source") ?? findings[0] ?? finding;
}
