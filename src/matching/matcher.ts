// Which tests belong to a source.
import { testNameOf } from "../languages/conventions.js";
import { familyOf, fileNameOf } from "../languages/file-name.js";
import type { Classify } from "../languages/role.js";
import type { Options } from "../options/schema.js";
import type { Workspace } from "../workspace.js";
import type { Matcher, TestCandidate } from "./model.js";

export function createMatcher(workspace: Workspace, classify: Classify, _options: Options): Matcher {
  const tests = (): string[] => workspace.paths.filter((path) => classify(path).role === "test");
  const keyOf = (path: string, stem: string): string => `${familyOf(path)}:${stem.toLowerCase()}`;
  let byName: Map<string, string[]> | undefined;
  function testsFor(source: string): TestCandidate[] {
    if (!byName) {
      byName = new Map();
      for (const path of tests()) {
        const { stem } = fileNameOf(path);
        const key = keyOf(path, testNameOf(stem)?.subject ?? stem);
        byName.set(key, [...(byName.get(key) ?? []), path]);
      }
    }
    const named = byName.get(keyOf(source, fileNameOf(source).stem)) ?? [];
    return named.slice(0, 10).map((path) => ({ path, linked: true, evidence: ["name"] }));
  }
  return {
    testsFor,
    suggestTest: (source) => testsFor(source).map(({ path }) => ({ path, exists: true }))[0] ?? null,
    isNamedInTests: (name) => tests().some((path) => workspace.read(path)?.includes(name)),
  };
}
