// A variant is the code with one deliberate difference: a mutant, or a change taken back. Its outcome is what the tests make of it.
import * as z from "zod";
import type { Site, Span } from "../instrument/site.js";
import type { Failure, TestId } from "../runners/runner.js";
import type { Harness } from "../runners/setting.js";
import { groupBy, memoize } from "../util/collections.js";
import { hashText } from "../util/hash.js";
import { identifiersOf, mentions } from "../util/text.js";
import type { FileEdits } from "../worktree/editor.js";

/** A file as it was judged. */
export interface Original {
  path: string;
  /** Null if there is no such file. */
  text: string | null;
}

export interface Edit extends Span {
  file: Original;
  text: string;
}

/** The tests of one command that may have a say on a source file. */
export interface TestScope {
  harness: Harness;
  /** The file's own tests, which run first. */
  near: readonly string[];
  /** What runs next if the whole suite cannot. Null if nothing but `near` is to run. */
  related: readonly string[] | null;
}

/** A source file whose variants are put to the tests. */
export interface Subject {
  file: Original;
  scopes: readonly TestScope[];
  /**
   * Whether a test loads it. `expected`: coverage or a linked test says so. Unless it is `irrelevant`, a variant
   * survives only once a run has shown that.
   */
  isLoaded: "expected" | "unknown" | "irrelevant";
  /** Edits that change nothing, best first. The tests must pass with one of them. */
  harmless: readonly Edit[];
  /** An edit with which no test that loads the file can pass. */
  broken: Edit;
}

export interface Variant {
  /** It outlasts edits elsewhere in the file. */
  id: string;
  subject: Subject;
  edits: readonly Edit[];
  /** The switches that together do what the edits do. None if it needs the edits. */
  sites: readonly Site[];
  /** For one that needs its edits: only a test that reaches one of these can tell it from the original. */
  bounds?: readonly Site[];
  /** Two variants of one function may hide each other. */
  functionName: string | null;
  /** The same code, compiled but never run. If only an exit code tells of a failure, the tests must pass with this. */
  deadCode?: Edit;
  /** False if the edited code does not even parse. Asked only once the variant's turn has come. */
  parses?(): Promise<boolean>;
}

/** Why a variant got no answer. */
export type Obstacle =
  | { cause: "edited"; path: string }
  | {
      cause:
        | "out-of-time"
        | "too-slow"
        | "not-started"
        | "no-tests"
        | "already-failing"
        | "only-failing-tests"
        | "unrepeatable"
        | "killed"
        | "lock-lost"
        | "no-command"
        | "other-language";
    };

export class NoAnswer extends Error {
  constructor(readonly obstacle: Obstacle) {
    super(obstacle.cause);
  }
}

/** Why a failure is no test's verdict on a variant. */
const dismissalSchema = z.object({
  cause: z.enum(["missing-name", "rejected-call", "weakened-test", "crash-on-load", "crash-without-assertion"]),
  /** The name that is missing, or the file of the weakened test. */
  name: z.string().optional(),
});

const value = z.union([z.number(), z.boolean()]).optional();
const operands = z.tuple([z.number(), z.number()]).optional();
const testId = z.object({ file: z.string().nullable(), name: z.string() });
/** The test files that ran. */
const ran = z.union([z.literal("all"), z.array(z.string())]);

/** The outcomes that are answers, and can be remembered. */
export const answerSchema = z.discriminatedUnion("status", [
  z.object({
    status: z.literal("killed"),
    ran,
    test: testId.nullable(),
    kind: z.enum(["assertion", "error", "load", "unknown"]),
  }),
  z.object({
    status: z.literal("survived"),
    ran,
    /** Other tests could not be asked. */
    isPartial: z.boolean(),
    /** The most telling of the tests that reach it. Null if that is unknown. */
    hits: z
      .array(
        z.object({
          file: z.string().nullable(),
          test: z.string().nullable(),
          effect: z.enum(["same", "unknown", "differs"]),
          original: value,
          mutated: value,
          below: operands,
          above: operands,
        }),
      )
      .nullable(),
  }),
  z.object({ status: z.literal("dismissed"), why: dismissalSchema }),
  z.object({ status: z.literal("timeout"), ran }),
  /** It does not build. */
  z.object({ status: z.literal("invalid") }),
  /** The tests pass even with its file broken. */
  z.object({ status: z.literal("not-loaded") }),
  /** It lies inside another variant that survives, so it shows the same gap. */
  z.object({ status: z.literal("subsumed") }),
]);

export type Dismissal = z.output<typeof dismissalSchema>;
export type Answer = z.output<typeof answerSchema>;
export type Survived = Extract<Answer, { status: "survived" }>;
export type Outcome = Answer | { status: "unanswered"; obstacle: Obstacle };

/** How a stage wants its variants judged. */
export interface Rules {
  /** How often a failure must come again before it counts. */
  repeats(usualMs: number): number;
  /** A test whose failure has been verified once is believed from then on. */
  trustsKillers: boolean;
  /** A new test that has passed many times on this code. Its failure needs no control. */
  isStable?(test: TestId): boolean;
  /** How long to wait for tests that are known to take some time. */
  limitFor(usualMs: number): number;
  /** With this, no run stops at its first failure, since that one may not count. */
  dismiss?(failure: Failure, variant: Variant, harness: Harness): Dismissal | null;
}

/** For a run that goes on past a failure, to show what each test does. */
export const toTheEnd = (limitFor: Rules["limitFor"]): Rules => ({
  repeats: () => 0,
  trustsKillers: false,
  limitFor,
  dismiss: () => null,
});

export const replaceFile = (file: Original, text: string): Edit => ({
  file,
  start: 0,
  end: file.text?.length ?? 0,
  text,
});

/** The edits must not overlap. */
export function applyEdits(edits: readonly Edit[]): FileEdits {
  const texts = [...groupBy(edits, ({ file }) => file.path)].map(([path, own]): [string, string] => {
    const lastFirst = own.toSorted((a, b) => b.start - a.start);
    const splice = (whole: string, { start, end, text }: Edit): string =>
      whole.slice(0, start) + text + whole.slice(end);
    return [path, lastFirst.reduce(splice, own[0].file.text ?? "")];
  });
  return new Map(texts);
}

export const editsKey = (edits: readonly Edit[]): string =>
  hashText(JSON.stringify(edits.map(({ file, start, end, text }) => [file.path, start, end, text])));

/** Equal for two variants that make the same edits for the same reason. */
export const variantKey = memoize(({ id, edits }: Variant) => hashText(id + editsKey(edits)), new WeakMap());

export function overlap(a: Variant, b: Variant): boolean {
  return a.edits.some((one) =>
    b.edits.some((other) => one.file.path === other.file.path && one.start <= other.end && other.start <= one.end),
  );
}

/** Whether one variant may keep a test from reaching another: it is in the same function, or takes away a call to that. */
export function mayHide(one: Variant, { subject, functionName }: Variant): boolean {
  const dropsCallTo = (name: string): boolean =>
    one.edits.some(
      ({ file, start, end, text }) => mentions(file.text?.slice(start, end) ?? "", name) && !mentions(text, name),
    );
  const isInSameFunction = one.subject.file.path === subject.file.path && one.functionName === functionName;
  const calledAs = identifiersOf(functionName ?? "").at(-1);
  return isInSameFunction || (calledAs !== undefined && dropsCallTo(calledAs));
}

export function liesInside(inner: Variant, outer: Variant): boolean {
  const isInside = (one: Edit, other: Edit): boolean =>
    one.file.path === other.file.path &&
    other.start <= one.start &&
    one.end <= other.end &&
    one.end - one.start < other.end - other.start;
  return inner.edits.every((one) => outer.edits.some((other) => isInside(one, other)));
}
