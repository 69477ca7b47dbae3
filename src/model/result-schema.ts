// A Result as read back from a file that anyone may have written. Prose stays untrusted: renderers escape it.
import * as z from "zod";
import { commitId } from "../github/event.js";
import type { Result } from "./result.js";

const text = z.string();
const count = z.int().min(0);
const percent = z.number().min(0).max(100);
const lines = z.array(count);
const verdict = z.enum(["fail", "warning", "pass", "skip"]);
const range = { start: count, end: count };
const place = { path: text.optional(), line: count.optional() };
const share = { covered: count, total: count, percent: percent.nullable() };
const comparedShare = { ...share, basePercent: percent.nullable() };

const file = z.object({
  path: text,
  oldPath: text.nullable(),
  status: z.enum(["added", "modified", "renamed", "deleted"]),
  verdict,
  gate: z.enum([
    "deleted",
    "inert",
    "removal",
    "no-code",
    "covered",
    "untested",
    "under-tested",
    "unlinked-low",
    "tests-changed",
    "tests-unlinked",
    "tests-unchanged",
    "no-tests",
  ]),
  reason: text,
  lines: z.object({ covered: lines, uncovered: lines, partial: lines }).nullable(),
  estimated: z.boolean(),
  gaps: z.array(z.object({ ...range, kind: z.enum(["uncovered", "partial"]), function: text.nullable() })),
  untestedFunctions: z.array(z.object({ ...range, name: text })),
  threshold: percent,
  rule: text.nullable(),
  coverage: z.object(comparedShare).nullable(),
  tests: z.array(z.object({ path: text, changed: z.boolean(), linked: z.boolean(), evidence: z.array(text) })),
  suggestedTest: z.object({ path: text, exists: z.boolean() }).nullable(),
  revert: z.enum(["noticed", "unnoticed", "inconclusive"]).nullable(),
  revertDetail: text.nullable(),
  ai: z
    .object({
      model: text.nullable(),
      verdict: verdict.exclude(["skip"]),
      confidence: z.number().min(0).max(1),
      reason: text,
      missingTest: text.nullable(),
    })
    .nullable(),
});

export const resultSchema: z.ZodType<Result> = z.object({
  version: z.literal(1),
  verdict,
  passed: z.boolean(),
  waiver: z
    .union([z.object({ by: z.literal("fail-on") }), z.object({ by: z.literal("skip-label"), label: text })])
    .nullable(),
  label: text.nullable(),
  base: commitId,
  head: commitId,
  patch: z.object(share),
  project: z.object(comparedShare).nullable(),
  baseline: z.object({ commit: commitId, exact: z.boolean() }).nullable(),
  suites: z.array(z.object({ ...comparedShare, name: text, carried: z.boolean() })),
  reports: z.array(z.object({ path: text, format: text })),
  files: z.array(file),
  lostCoverage: z.array(z.object({ path: text, lines })),
  checks: z.array(z.object({ name: text, verdict, reason: text, ...place })),
  notices: z.array(z.object({ id: text, level: z.enum(["info", "warning"]), message: text, ...place })),
});
