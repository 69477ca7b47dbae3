// Mutation: would a test catch a mistake in this change?
import type { MutationFinding } from "../../gates/file/conclusion.js";
import type { JudgedFile } from "../../gates/file/judge.js";
import { InputError } from "../../model/errors.js";
import type { MutantStatus, Notice } from "../../model/result.js";
import { runsTests } from "../../options/runs-tests.js";
import type { TestRunner } from "../../testing/runner.js";
import { privilegedEvent, withTestRunner } from "../../testing/session.js";
import { groupBy } from "../../util/collections.js";
import { plural } from "../../util/text.js";
import { unusable } from "../controls.js";
import type { Stage, StageContext, StageInput, StageOutput } from "../stage.js";
import { Suites } from "../suites.js";
import type { Memory } from "./memory.js";
import { openMemory } from "./memory.js";
import type { Candidate } from "./mutants.js";
import { candidatesOf, mutate } from "./mutants.js";
import { FileTester } from "./tester.js";

interface Line {
  file: JudgedFile;
  candidates: Candidate[];
}

interface Tried {
  path: string;
  candidate: Candidate;
  text: string;
  status: MutantStatus;
}

/** Long enough for a busy machine, since a timeout counts as caught. */
const limitFor = (usualMs: number): number => 3 * usualMs + 5000;

export const mutationStage: Stage = async (context, input) => {
  const refusal = whyNotAtAll(context);
  if (refusal) return { findings: [], notices: [refusal] };
  const lines = await linesToMutate(context, input);
  const suites = new Suites(context, input);
  const { groups } = suites.assign([...new Set(lines.map(({ file }) => file))]);
  if (groups.length === 0) return { findings: [], notices: [] };

  // The revert check has said what is wrong with these.
  const hopeless = new Set(
    input.findings.filter((found) => found.stage === "revert" && found.isUnusable).map(({ path }) => path),
  );
  const settings = { title: "Mutation", budgetMs: context.options.mutationTimeout * 1000, limitFor };
  const { value, notices } = await withTestRunner(context, settings, async (runner, session) => {
    const memory = await openMemory(context, input);
    const testers = groups.flatMap(([suite, files]) =>
      files
        .filter(({ change }) => !hopeless.has(change.path) && session.editor.admit(change.path, change.after))
        .map((file) => new FileTester(file, suite, suites, runner)),
    );
    session.guard(
      input.reports,
      [...input.files, ...input.changedTests].map(({ change }) => change.path),
    );
    const tried = await tryAll(lines, new Map(testers.map((tester) => [tester.file, tester])), memory, runner);
    await testers.at(-1)?.recheck();
    const broken = new Set(testers.filter((tester) => tester.unusable).map(({ file }) => file.change.path));
    const believed = tried.map((each): Tried => (broken.has(each.path) ? { ...each, status: "skipped" } : each));
    memory.save(believed);
    return outputOf(believed, testers, runner.leftMs < 1);
  });
  return { ...value, notices: [...notices, ...value.notices] };
};

function whyNotAtAll({ options, given, env }: StageContext): Notice | null {
  const event = privilegedEvent(env);
  if (event) {
    const message = `Mutation did not run: under \`${event}\` it would give a pull request's code this job's secrets.`;
    return { id: "mutation-refused", level: "warning", message };
  }
  if (runsTests(options)) return null;
  const [problem, remedy] = ["`mutation` needs a command that runs the tests.", "Give it as `test-command`."];
  // A config file also serves runs that have no command, as on a laptop.
  if (given.has("mutation")) throw new InputError("mutation-no-command", problem, remedy);
  return { id: "mutation-no-command", level: "warning", message: `${problem} ${remedy}` };
}

async function linesToMutate({ options }: StageContext, { files }: StageInput): Promise<Line[]> {
  const lines: Line[] = [];
  for (const file of files.filter(({ analysis, verdict }) => analysis.kind === "code" && verdict !== "skip"))
    for (const candidates of await candidatesOf(file)) lines.push({ file, candidates });
  const [shard = 1, shards = 1] = options.mutationShard?.split("/").map(Number) ?? [];
  return lines.filter((_, index) => index % shards === shard - 1);
}

/** Breadth first, so that every line gets a mutant before any gets a second. A line stops at its first survivor. */
async function tryAll(
  lines: readonly Line[],
  testers: ReadonlyMap<JudgedFile, FileTester>,
  memory: Memory,
  runner: TestRunner,
): Promise<Tried[]> {
  let queue = lines
    .flatMap((line) => line.candidates.map((candidate, turn) => ({ line, candidate, turn })))
    .sort(
      (a, b) =>
        a.turn - b.turn || Number(a.candidate.isInLoopCondition ?? 0) - Number(b.candidate.isInLoopCondition ?? 0),
    );
  const tried: Tried[] = [];
  const started = performance.now();
  for (let next = queue.shift(); next; next = queue.shift()) {
    const { line, candidate } = next;
    const { change } = line.file;
    const text = await mutate(change, candidate);
    if (text === null) continue;
    const neededMs = ((performance.now() - started) / tried.length) * (queue.length + 1);
    const estimate = tried.length > 0 ? `, about ${Math.ceil(Math.min(neededMs, runner.leftMs) / 1000)} s to go` : "";
    const label = `with a mutant at ${change.path}:${candidate.mutant.line} (${tried.length + 1} of at most ${tried.length + queue.length + 1}${estimate})`;
    const status = memory.recall(change.path, text) ?? (await testers.get(line.file)?.test(text, label)) ?? "skipped";
    tried.push({ path: change.path, candidate, text, status });
    if (status === "survived") queue = queue.filter((each) => each.line !== line);
  }
  return tried;
}

function outputOf(tried: readonly Tried[], testers: readonly FileTester[], ranOutOfTime: boolean): StageOutput {
  const findings = [...groupBy(tried, ({ path }) => path)].map(([path, own]): MutationFinding => {
    const mutants = own.map(({ candidate, status }) => ({ ...candidate.mutant, status }));
    return { stage: "mutation", path, mutants: mutants.sort((a, b) => a.line - b.line) };
  });
  const notices = testers.flatMap(({ file, partialScope }): Notice[] => {
    const message = `Its survivors were not put to every test, since the others already fail or take too long. ${partialScope?.ran ?? ""}`;
    return partialScope ? [{ id: "mutation-narrow", level: "warning", message, path: file.change.path }] : [];
  });
  const skipped = tried.filter(({ status }) => status === "skipped").length;
  if (ranOutOfTime && skipped > 0) {
    const message = `Time ran out before ${skipped} of ${plural(tried.length, "mutant")}. Raise \`mutation-timeout\`, or spread the work with \`mutation-shard\`.`;
    notices.push({ id: "mutation-incomplete", level: "warning", message });
  }
  const causes = new Set(testers.flatMap((tester) => tester.unusable ?? []));
  return { findings, notices, checks: [...causes].map((cause) => unusable(`Mutation showed nothing. ${cause}`)) };
}
