// Decides which versions to put to the tests, and what their answers show about a file and its functions.
import type { NamedRange } from "../../model/result.js";
import { codeList, mentions } from "../../util/text.js";
import type { FileEdits } from "../../worktree/editor.js";
import type { ChangedFunction } from "./functions.js";
import type { RevertTarget } from "./plan.js";
import type { Answer, Trial } from "./trial.js";
import type { Stub } from "./versions.js";
import { changesDoctests, ownName, stubsOf } from "./versions.js";

export interface Examined {
  answer: Answer;
  /** The functions that were emptied to get it. */
  emptied: readonly string[];
  /** The other files that had to go back with it. */
  companions?: readonly string[];
}

export async function examineFiles(
  targets: readonly RevertTarget[],
  everything: FileEdits,
  trial: Trial,
): Promise<Map<RevertTarget, Examined>> {
  const passed = targets.length > 1 ? await trial.passes(everything, "without the change") : null;
  const examined = new Map<RevertTarget, Examined>();
  for (const target of targets) {
    const emptied = (!target.base && target.stubs[0]?.emptied) || [];
    examined.set(target, passed ? { answer: passed, emptied } : await examineFile(target, trial));
  }

  // Files that depend on each other's change break when they go back alone.
  const tied = [...examined]
    .filter(([{ base }, { answer }]) => base && answer.status === "none" && answer.canRetry)
    .map(([target]) => target);
  if (!tied[0] || tied.length < 2) return examined;
  const { answer } = await examineFile(
    { ...tied[0], base: new Map(tied.flatMap(({ base }) => [...(base ?? [])])), stubs: [] },
    trial,
  );
  for (const target of answer.status === "none" ? [] : tied) {
    const companions = tied.filter((other) => other !== target).map(({ file }) => file.change.path);
    examined.set(target, { answer, emptied: [], companions });
  }
  return examined;
}

/** The base is exact, so it goes first. A stub is a second opinion where the base does not give a sound one. */
async function examineFile(target: RevertTarget, trial: Trial): Promise<Examined> {
  const { path } = target.file.change;
  const confirmed = async (answer: Answer, stub: Stub | null = null): Promise<Examined> => ({
    answer: answer.status === "failed" ? await trial.confirm(target, answer) : answer,
    emptied: stub?.emptied ?? [],
  });
  const atBase = target.base && (await trial.ask(target, null, `without the change to ${path}`));
  if (atBase && !isInDoubt(atBase, target)) return confirmed(atBase);

  let fallback = atBase;
  for (const stub of target.stubs) {
    const answer = await trial.ask(target, stub, `with the changed functions of ${path} taken back`);
    const isSound = answer.status === "passed" ? stub.isComplete || !atBase : answer.status === "failed";
    if (isSound) return confirmed(answer, stub);
    fallback ??= answer;
    if (answer.status !== "none" || !answer.canRetry) break;
  }
  if (!fallback) throw new Error("A target has a base or a stub.");
  if (fallback.status !== "failed" || fallback.kind !== "unclear") return confirmed(fallback);
  return confirmed({
    status: "none",
    why: "Without this change the command fails, but perhaps not on a test.",
    canRetry: false,
  });
}

function isInDoubt(atBase: Answer, { file, stubs }: RevertTarget): boolean {
  if (stubs.length === 0 || atBase.status === "none") return atBase.status === "none" && atBase.canRetry;
  // The base lacks today's doctests, and a test can tell that a new function is missing without checking it.
  if (atBase.status === "passed") return changesDoctests(file.change);
  return atBase.kind === "unclear" || stubs.some(({ emptied }) => emptied.length > 0);
}

/** The functions of a noticed file that can be taken back while all tests pass, and how many gave no answer. */
export async function examineFunctions(
  target: RevertTarget,
  trial: Trial,
): Promise<{ unnoticed: NamedRange[]; unanswered: number }> {
  const { file, reversible, stubs } = target;
  const all = reversible.functions.filter((found) => stubsOf(reversible, [found]).length > 0);
  if (all.length === 1 && stubs[0]?.isComplete) return { unnoticed: [], unanswered: 0 };

  const takeBack = async (functions: readonly ChangedFunction[]): Promise<Answer | undefined> => {
    let answer: Answer | undefined;
    for (const stub of stubsOf(reversible, functions)) {
      answer = await trial.ask(target, stub, `without the change to ${codeList(functions.map(ownName))}`);
      if (answer.status !== "none" || !answer.canRetry) break;
    }
    return answer;
  };
  // Coverage has already named those that never ran.
  const neverRan = file.analysis.functions.filter(({ ran }) => ran === false).map(({ start }) => start);
  const answers = new Map<ChangedFunction, Answer["status"] | undefined>();
  for (const found of all.filter(({ start }) => !neverRan.includes(start))) {
    if (answers.has(found)) continue;
    const alone = await takeBack([found]);
    const group = alone?.status === "none" && alone.canRetry ? tiedTo(found, all) : [found];
    const { status } = (group.length > 1 ? await takeBack(group) : alone) ?? {};
    for (const member of group) if (!answers.has(member)) answers.set(member, status);
  }
  const passed = all.filter((found) => answers.get(found) === "passed");
  // Where either of two edits would do, the tests notice only both together.
  const areNoticedTogether = passed.length > 1 && (await takeBack(passed))?.status === "failed";
  return {
    unnoticed: areNoticedTogether ? [] : passed.map(({ name, start, end }) => ({ name, start, end })),
    unanswered: [...answers.values()].filter((status) => status === "none").length,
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
