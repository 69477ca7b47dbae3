// Sorts the changed files by role, and analyses the sources and tests among them.
import type { Coverage } from "../coverage/model/coverage.js";
import type { Change, ChangedPath, FileChange } from "../git/diff.js";
import type { ChangedSource, ChangedTest } from "../patch/model.js";
import type { ParsedFile } from "../patch/parse-file.js";
import { startParser } from "../patch/parsers.js";
import { measureSource } from "../patch/source/measure.js";
import { withHeader } from "../roles/generated.js";
import type { Classify, RoleFinding } from "../roles/role.js";

export interface Patch {
  sources: ChangedSource[];
  changedTests: ChangedTest[];
  /** Every changed path, with the reason for its role. */
  roles: (ChangedPath & RoleFinding)[];
  /** Sources that are binary or too large to read. */
  unreadable: string[];
}

type Parsed = ParsedFile & { file: FileChange; finding: RoleFinding };

/** Each file arrives by itself, so that it can be measured while the next is parsed. */
type ParsedFiles = Map<string, Promise<Parsed>>;

/** Parses the changed sources and tests. This needs no coverage, so it can run while the reports are read. */
export async function parseChange(change: Change, classify: Classify): Promise<ParsedFiles> {
  const wanted = change.paths.filter(({ path }) => ["source", "test"].includes(classify(path).role));
  const parser = startParser(wanted.map(({ path }) => path));
  const parse = async (file: FileChange): Promise<Parsed> => {
    const finding = withHeaders(classify(file.path), file);
    const { role } = finding;
    return { ...(role === "source" || role === "test" ? await parser.ask({ file, role }) : {}), file, finding };
  };
  const parsed: ParsedFiles = new Map();
  try {
    for (const file of await change.read(wanted)) parsed.set(file.path, parse(file));
    return parsed;
  } finally {
    void Promise.allSettled(parsed.values()).then(() => parser.close());
  }
}

export async function analysePatch(
  change: Change,
  parsed: ParsedFiles,
  classify: Classify,
  coverage: Coverage | null,
): Promise<Patch> {
  // A file of an unknown language becomes a source only now, if a report measures it.
  const late = await parseChange({ ...change, paths: change.paths.filter(({ path }) => !parsed.has(path)) }, classify);
  const patch: Patch = { sources: [], changedTests: [], roles: [], unreadable: [] };
  for (const changed of change.paths) {
    const { path } = changed;
    const { file, finding = classify(path), source, test } = (await (parsed.get(path) ?? late.get(path))) ?? {};
    patch.roles.push({ ...changed, ...finding });
    if (file && test) patch.changedTests.push({ change: file, analysis: test });
    if (file && source)
      patch.sources.push({ change: file, analysis: measureSource(file, source, coverage?.files.get(path)) });
    if (!file && finding.role === "source") patch.unreadable.push(path);
  }
  return patch;
}

/** Both sides must carry the header, or a pasted comment would take any file past the gates. */
function withHeaders(finding: RoleFinding, { before, after }: FileChange): RoleFinding {
  const findings = [before, after].filter(Boolean).map((text) => withHeader(finding, text));
  return findings.find(({ role }) => role === "source") ?? findings[0] ?? finding;
}
