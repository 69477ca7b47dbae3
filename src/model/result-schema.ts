// The Result: what `--json` prints, what the library returns, and all that renderers and publishers see.
// `npm run generate` writes its types, in result.ts, from this schema. A schema with an `id` becomes a named type.
// A field that an earlier release lacked is optional, so that its saved reports and its users' code stay valid.
import * as z from "zod";

export const commitId = z.string().regex(/^([0-9a-f]{40}|[0-9a-f]{64})$/);

const text = z.string();
const count = z.int().min(0);
const percent = z.number().min(0).max(100);
const lineList = z.array(count);
const place = { path: text.optional(), line: count.optional() };

export const verdictSchema = z.enum(["fail", "warning", "pass", "skip"]).meta({ id: "Verdict" });

const gate = z
  .enum([
    "deleted",
    "inert",
    "removal",
    "no-code",
    "refactoring",
    "covered",
    "untested",
    "under-tested",
    "unlinked-low",
    "tests-changed",
    "tests-unlinked",
    "tests-unchanged",
    "no-tests",
  ])
  .meta({ id: "Gate" });

const share = z
  .object({
    covered: count,
    total: count,
    percent: percent.nullable().describe("Rounded down to two decimals; null for 0 of 0."),
  })
  .meta({ id: "Share" });

const comparedShare = share
  .extend({ basePercent: percent.nullable().describe("The same figure in the baseline; null without one.") })
  .meta({ id: "ComparedShare" });

const lines = z
  .object({
    covered: lineList,
    uncovered: lineList,
    partial: lineList.describe(
      "Lines that ran with a branch untaken. They are also in `covered`, or under `partial-lines: uncovered` in `uncovered`.",
    ),
  })
  .meta({ id: "Lines" });

const range = z.object({ start: count, end: count.describe("Inclusive.") });

const gap = range.extend({ kind: z.enum(["uncovered", "partial"]), function: text.nullable() }).meta({
  id: "Gap",
  description: "Neighbouring changed lines of one function that never ran, or that ran with a branch untaken.",
});

const namedRange = range.extend({ name: text }).meta({ id: "NamedRange" });

const relatedTest = z
  .object({
    path: text,
    changed: z.boolean().describe("The change alters this test in substance."),
    edited: z.boolean().optional().describe("True if it is edited, but not in substance: say, skipped or reformatted."),
    linked: z.boolean().describe("The evidence is strong enough for the gates to count this test as the source's own."),
    evidence: z.array(text),
    cases: z
      .array(text)
      .optional()
      .describe("With the evidence `coverage`: the first 20 of its tests that ran changed lines."),
  })
  .meta({ id: "RelatedTest" });

const modelOpinion = z
  .object({
    model: text.nullable(),
    verdict: z.enum(["pass", "warning", "fail"]),
    confidence: z.number().min(0).max(1),
    reason: text,
    missingTest: text.nullable(),
  })
  .meta({ id: "ModelOpinion", description: "What a model answered. `reason` and `missingTest` are its own words." });

const mutant = z
  .object({
    line: count.describe("Where the mutated code starts. Lines and columns count from 1."),
    column: count,
    endLine: count,
    endColumn: count.describe("Exclusive."),
    operator: z
      .enum(["condition", "operand", "boundary", "negation", "connector", "arithmetic", "statement", "throw", "return"])
      .meta({ id: "MutationOperator" }),
    function: text.nullable().describe("The innermost named function around it."),
    original: text,
    replacement: text.describe("Empty if the code is removed."),
    status: z.enum(["killed", "survived", "timeout", "invalid", "skipped"]).meta({ id: "MutantStatus" }),
    cause: z
      .enum(["missing-input", "missing-assertion"])
      .nullable()
      .optional()
      .describe(
        "Why it survived. `missing-input`: no test has an input for which it behaves differently. `missing-assertion`: one has, and still passes. Null if unknown.",
      ),
    tests: z.array(text).optional().describe("The first few of the tests that reach it, or that killed it."),
    observed: z
      .object({
        test: text.nullable(),
        original: text.nullable(),
        mutated: text.nullable(),
        subject: text.nullable(),
        nearest: z.array(text),
      })
      .optional()
      .describe(
        "For `missing-input`, no test has `subject` equal to `original`, and `nearest` are the closest values seen. For `missing-assertion`, `test` got `mutated` in place of `original`.",
      ),
  })
  .meta({
    id: "Mutant",
    description: "A small mistake that was put into a changed line, and whether the tests caught it.",
  });

const fileResult = z
  .object({
    path: text,
    oldPath: text.nullable().describe("The path at the base, for a renamed file."),
    status: z.enum(["added", "modified", "renamed", "deleted"]).meta({ id: "FileStatus" }),
    verdict: verdictSchema,
    gate,
    reason: text,
    decidedBy: z
      .enum(["gate", "revert", "mutation", "ai"])
      .optional()
      .describe("What gave the verdict and its reason."),
    lines: lines.nullable().describe("The changed code; null without coverage data."),
    estimated: z.boolean().describe("No report lists the file as it is now, so `lines` comes from its syntax."),
    gaps: z.array(gap),
    untestedFunctions: z
      .array(namedRange)
      .describe("New or changed public functions that nothing runs or, without coverage data, that no test names."),
    threshold: percent.describe("The minimum patch coverage for this file."),
    rule: text.nullable().describe("The entry of `rules` that applied."),
    coverage: comparedShare.nullable().describe("The whole file; null if no report measures it."),
    tests: z
      .array(relatedTest)
      .describe("At most ten. For a file that passes on coverage alone, only the tests named after it."),
    suggestedTest: z
      .object({ path: text, exists: z.boolean() })
      .nullable()
      .describe("For a file that needs tests: the test file to extend, or where a new one belongs."),
    revert: z.enum(["noticed", "unnoticed", "inconclusive"]).meta({ id: "RevertOutcome" }).nullable(),
    revertDetail: text.nullable().describe("Which tests ran, or why the revert check was inconclusive."),
    unnoticedFunctions: z
      .array(namedRange)
      .optional()
      .describe("In a `noticed` file, the changed functions that can be reverted while the tests still pass."),
    mutants: z.array(mutant).optional().describe("By line. A line has at most one survivor."),
    ai: modelOpinion.nullable(),
  })
  .meta({ id: "FileResult" });

const check = z.object({ name: text, verdict: verdictSchema, reason: text, ...place }).meta({
  id: "Check",
  description:
    "A verdict on the change as a whole, such as a project threshold or a focused test. It is `pass` once its finding is accepted.",
});

const finding = z
  .object({
    id: text.describe(
      "A hash of the kind, the path and the code. It stays the same when lines shift, and changes when the code is edited.",
    ),
    kind: text.describe("`uncovered`, `no-tests`, `unnoticed`, `survivor`, or the name of a check."),
    verdict: verdictSchema.describe("`fail` or `warning`, also once it is accepted."),
    path: text.nullable(),
    line: count.nullable(),
    ranges: z.array(range).describe("The lines that it is about. Empty if it is about a whole file, or is a check's."),
    function: text.nullable(),
    message: text,
    accepted: z
      .object({ by: text.nullable(), reason: text })
      .nullable()
      .describe("Who accepted it, and why. `by` is null for the `accept` option, and `reason` may be empty."),
  })
  .meta({ id: "Finding", description: "One cause of a failure or a warning." });

const testCase = z
  .object({
    path: text,
    name: text.describe("Ends with the test's own title."),
    status: z.enum(["added", "edited"]),
    failsWithoutChange: z.boolean().nullable(),
    effective: z.boolean().nullable().describe("False if it passes whatever the changed code does."),
    flaky: z.boolean().nullable(),
  })
  .meta({ id: "TestCaseResult", description: "What running one test showed. Whatever is unknown is null." });

const notice = z.object({ id: text, level: z.enum(["info", "warning"]), message: text, ...place }).meta({
  id: "Notice",
  description:
    "Something to know that changes no verdict, and is printed as a note. A `warning` is shown; `info` is folded away.",
});

const suiteResult = comparedShare
  .extend({
    name: text,
    carried: z.boolean().describe("The suite did not run this time; its figures come from the baseline."),
  })
  .meta({ id: "SuiteResult" });

const metric = z
  .object({
    name: text,
    value: z.number(),
    baseValue: z.number().nullable().describe("In the baseline; null without one."),
    unit: text.nullable().describe("`bytes`, `seconds`, `percent`, or whatever the config or a metrics file says."),
    requested: z.boolean().optional().describe("True for a built-in metric that the config's `metrics` names."),
  })
  .meta({ id: "Metric" });

export const resultSchema = z
  .object({
    version: z.literal(1),
    verdict: verdictSchema.describe("The worst of `files` and `checks`, whether or not it blocks."),
    passed: z.boolean().describe("False when the run blocks: exit code 1."),
    waiver: z
      .union([z.object({ by: z.literal("fail-on") }), z.object({ by: z.literal("skip-label"), label: text })])
      .nullable()
      .describe("Why a `fail` verdict does not block."),
    label: text.nullable(),
    base: commitId,
    head: commitId,
    patch: share,
    project: comparedShare.nullable().describe("Sources only; null without coverage."),
    baseline: z
      .object({ commit: commitId, exact: z.boolean() })
      .nullable()
      .describe("The commit whose snapshot was compared. If it is not `exact`ly the base, deltas are approximate."),
    suites: z.array(suiteResult).describe("Empty unless `coverage-file` names suites."),
    reports: z.array(z.object({ path: text, format: text })),
    findings: z.array(finding).optional().describe("Most important first, and the accepted ones last."),
    files: z.array(fileResult).describe("The changed sources, by path."),
    notJudged: z
      .array(z.object({ path: text, role: z.enum(["test-support", "generated", "other"]), reason: text }))
      .optional()
      .describe("The changed files of code that are neither sources nor tests, each with the rule that says so."),
    weakening: z
      .object({
        removedTests: z.number(),
        skippedTests: z.number(),
        removedAssertions: z.number(),
        loosenedAssertions: z.number(),
      })
      .optional()
      .describe("What the change does to tests that were there before. A skipped group counts as the tests in it."),
    mutation: z
      .object({ killed: count, survived: count, timeout: count, invalid: count, skipped: count })
      .nullable()
      .optional()
      .describe("The mutants by status; null when `mutation` is off."),
    mutantsLeftAlone: count.optional().describe("Mutants that were not made, since their code only logs or the like."),
    testCases: z.array(testCase).optional().describe("The added and edited tests."),
    testResults: z
      .object({ passed: count, failed: count, flaky: count, skipped: count })
      .nullable()
      .optional()
      .describe("The cases in `test-results`; null without that option."),
    metrics: z.array(metric).optional(),
    lostCoverage: z
      .array(z.object({ path: text, lines: lineList }))
      .describe("Lines outside the patch that ran at the base and no longer do."),
    checks: z.array(check),
    notices: z.array(notice),
  })
  .meta({
    id: "Result",
    description:
      "Paths are repository-relative with `/`, and line lists ascend. Prose is plain text that may put names in backticks. It can hold anything that a pull request, a report or a model wrote, so escape it.",
  });
