// Decides which variants to put to the tests, and what their outcomes show about a file and its parts.
import type { Outcome } from "../../experiments/variant.js";
import type { NamedRange } from "../../model/result.js";
import { mentions, quotable } from "../../util/text.js";
import type { ChangedFunction } from "./functions.js";
import type { Reversal, RevertTarget, Testable } from "./plan.js";
import { joinSubjects, takeBack, takeBackFunctions, takeBackStatement } from "./plan.js";
import type { FunctionRevert } from "./versions.js";
import { changesDoctests, ownName, stubsOf } from "./versions.js";

export type Ask = (variant: Reversal) => Promise<Outcome>;

export interface Examined {
  /** `unclear`: the command fails, but perhaps not on a test. */
  outcome: Outcome | { status: "unclear" };
  /** The functions that were emptied to get it. */
  emptied: readonly string[];
  /** The other files that had to go back with it. */
  companions?: readonly string[];
}

const MAX_NAME_LENGTH = 40;

const passes = ({ status }: Examined["outcome"]): boolean => ["survived", "subsumed", "not-loaded"].includes(status);

/** The fault lies with this way of taking the change out, so another may still get an answer. */
const canRetry = ({ status }: Examined["outcome"]): boolean => status === "invalid" || status === "dismissed";

/** @param all The files that go back with them when the whole change does. */
export async function examineFiles(
  targets: readonly [Testable, ...Testable[]],
  all: readonly RevertTarget[],
  ask: Ask,
): Promise<Map<Testable, Examined>> {
  const subjectOf = (some: readonly Testable[]) =>
    joinSubjects([(some[0] ?? targets[0]).subject, ...some.map(({ subject }) => subject)]);
  // A rewrite across files breaks the tests when only one of them goes back.
  const whole = targets.length > 1 ? await ask(takeBack(subjectOf(targets), wholeChange(all))) : null;
  const examine = async (target: Testable): Promise<[Testable, Examined]> => {
    if (whole?.status !== "survived") return [target, await examineFile(target, ask)];
    const { subject } = target;
    const broken =
      subject.isLoaded === "irrelevant"
        ? null
        : await ask({ ...takeBack(subject, []), id: `broken ${subject.file.path}`, edits: [subject.broken] });
    const outcome = broken?.status === "not-loaded" || broken?.status === "unanswered" ? broken : whole;
    return [target, { outcome, emptied: (!target.base && target.stubs[0]?.emptied) || [] }];
  };
  const examined = new Map(await Promise.all(targets.map(examine)));

  // Files that depend on each other's change break when they go back alone.
  const tied = [...examined].filter(([{ base }, { outcome }]) => base && canRetry(outcome)).map(([target]) => target);
  const outcome = tied.length > 1 ? await ask(takeBack(subjectOf(tied), wholeChange(tied))) : null;
  if (!outcome || canRetry(outcome) || (outcome.status === "killed" && outcome.kind === "unknown")) return examined;
  for (const target of tied) {
    const companions = tied.filter((other) => other !== target).map(({ file }) => file.change.path);
    examined.set(target, { outcome, emptied: [], companions });
  }
  return examined;
}

export function wholeChange(targets: readonly RevertTarget[]): Reversal["parts"] {
  return targets.map((target) => ({ target, stub: target.base ? null : (target.stubs[0] ?? null) }));
}

/** The base is exact, so it goes first. If it is inconclusive, only the function bodies go back. */
async function examineFile(target: Testable, ask: Ask): Promise<Examined> {
  const askWith = (stub: FunctionRevert | null): Promise<Outcome> => ask(takeBack(target.subject, [{ target, stub }]));
  const atBase = target.base && (await askWith(null));
  if (atBase && !isInDoubt(atBase, target)) return { outcome: atBase, emptied: [] };

  let fallback = atBase;
  for (const stub of target.stubs) {
    const outcome = await askWith(stub);
    const isSound = passes(outcome)
      ? stub.isComplete || !atBase
      : outcome.status === "killed" || outcome.status === "unanswered";
    if (isSound) return { outcome, emptied: stub.emptied };
    fallback ??= outcome;
    if (!canRetry(outcome)) break;
  }
  if (!fallback) throw new Error("A target has a base or a stub.");
  return {
    outcome: fallback.status === "killed" && fallback.kind === "unknown" ? { status: "unclear" } : fallback,
    emptied: [],
  };
}

function isInDoubt(atBase: Outcome, { file, stubs }: RevertTarget): boolean {
  if (stubs.length === 0) return false;
  // The base lacks today's doctests, and a test can tell that a new function is missing without checking it.
  if (atBase.status === "survived") return changesDoctests(file.change);
  if (atBase.status !== "killed") return canRetry(atBase);
  return atBase.kind === "unknown" || stubs.some(({ emptied }) => emptied.length > 0);
}

/** A changed function, or a changed statement outside functions. */
export interface Part extends NamedRange {
  isFunction: boolean;
  outcome: Outcome;
}

/** Takes back each changed part of a noticed file alone. Returns those that no test notices, and those without an answer. */
export async function examineParts(target: Testable, ask: Ask): Promise<{ unnoticed: Part[]; open: Part[] }> {
  const { file, reversible, stubs } = target;
  const all = reversible.functions.filter((found) => stubsOf(reversible, [found]).length > 0);
  const isOnlyPart = all.length === 1 ? stubs[0]?.isComplete : all.length === 0 && reversible.statements.length === 1;
  if (isOnlyPart) return { unnoticed: [], open: [] };

  const takeBackAll = async (functions: readonly ChangedFunction[]): Promise<Outcome> => {
    const [exact, gentle] = takeBackFunctions(target, functions) as [Reversal, Reversal?];
    // With today's signature a switch can stand in for the edit, so that goes first where it is the only difference.
    const first = gentle && exact.sites.length === 0 ? await ask(gentle) : null;
    if (first?.status === "killed") return first;
    const outcome = await ask(exact);
    return canRetry(outcome) && gentle ? (first ?? ask(gentle)) : outcome;
  };
  const examineFunction = async (found: ChangedFunction): Promise<[ChangedFunction, Outcome]> => {
    const alone = await takeBackAll([found]);
    const group = canRetry(alone) ? tiedTo(found, all) : [];
    return [found, group.length > 1 ? await takeBackAll(group) : alone];
  };
  // Coverage has already named those that never ran.
  const neverRan = file.analysis.functions.filter(({ ran }) => ran === false).map(({ start }) => start);
  const [functions, statements] = await Promise.all([
    Promise.all(all.filter(({ start }) => !neverRan.includes(start)).map(examineFunction)),
    Promise.all(
      reversible.statements.map(async (each): Promise<Part> => {
        const name = each.name ?? quotable(each.code, MAX_NAME_LENGTH);
        return {
          name,
          start: each.start,
          end: each.end,
          isFunction: false,
          outcome: await ask(takeBackStatement(target, each)),
        };
      }),
    ),
  ]);

  // Where either of two edits would do, the tests notice only both together.
  const passed = functions.filter(([, outcome]) => passes(outcome)).map(([found]) => found);
  const areNoticedTogether = passed.length > 1 && (await takeBackAll(passed)).status === "killed";
  const parts = [
    ...functions.map(([{ name, start, end }, outcome]): Part => ({ name, start, end, isFunction: true, outcome })),
    ...statements,
  ].sort((a, b) => a.start - b.start);
  return {
    unnoticed: parts.filter(({ outcome, isFunction }) => passes(outcome) && !(isFunction && areNoticedTogether)),
    open: parts.filter(({ outcome }) => !passes(outcome) && outcome.status !== "killed"),
  };
}

/** A function with the changed ones that it calls or that call it, directly or through each other. */
function tiedTo(first: ChangedFunction, all: readonly ChangedFunction[]): ChangedFunction[] {
  const calls = ({ code, former }: ChangedFunction, callee: ChangedFunction): boolean =>
    mentions(`${code} ${former?.code ?? ""}`, ownName(callee));
  const group = new Set([first]);
  for (const member of group)
    for (const other of all) if (calls(member, other) || calls(other, member)) group.add(other);
  return all.filter((found) => group.has(found));
}
