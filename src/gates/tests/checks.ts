// Warnings on tests that the change adds but that cannot do their job.
import type { Check } from "../../model/result.js";
import type { ChangedSource, ChangedTest, TestFlaw } from "../../patch/model.js";
import { isWithin } from "../../util/paths.js";
import { clip } from "../../util/text.js";

const FLAWS: Record<TestFlaw["kind"], { name: string; says: string }> = {
  "no-assertion": { name: "test-without-assertion", says: "asserts nothing" },
  skipped: { name: "skipped-test", says: "is skipped" },
  focused: { name: "focused-test", says: "is focused, so other tests do not run" },
};

export function testChecks(sources: readonly ChangedSource[], tests: readonly ChangedTest[], scope: string): Check[] {
  const inline = sources.map(({ change, analysis }) => ({ change, analysis: analysis.inlineTests }));
  const own = tests.filter(({ change }) => isWithin(scope, change.path));
  return [...own, ...inline].flatMap(({ change: { path }, analysis }) =>
    (analysis?.flaws ?? []).map(({ kind, name, line }): Check => {
      const subject = name === null ? "A whole suite" : `The test \`${clip(name, 100)}\``;
      const reason = `${subject} ${FLAWS[kind].says}.`;
      return { name: FLAWS[kind].name, verdict: "warning", reason, path, line };
    }),
  );
}
