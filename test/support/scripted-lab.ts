// The engine over a made-up suite: no process runs, and time passes only as the script says.
import { StageBudget } from "../../src/experiments/budget.js";
import { OutcomeCache } from "../../src/experiments/cache.js";
import { Lab } from "../../src/experiments/lab.js";
import { OutputReader } from "../../src/runners/command/output.js";
import { readCommand } from "../../src/runners/command/test-command.js";
import { emptyResult } from "../../src/runners/runner.js";
import { MUTATION_RULES } from "../../src/stages/mutation/stage.js";

/** What a scripted test can see. `has` also records that it reaches that variant. */
export interface World {
  has(variant: string): boolean;
  /** Like `has`, for code that a cache keeps the test from reaching. */
  hasUnseen(variant: string): boolean;
  /** The names of the tests that ran before it in this run. */
  earlier: string[];
  /** It outlasts a run, until the worker is reset. */
  leftovers: Set<string>;
  way: string;
  isEdited: boolean;
  isInCheckout: boolean;
}

/** True passes, false fails, and a number passes after so many milliseconds. */
type ScriptedTest = (world: World) => boolean | number;

export interface Script {
  files: Record<string, Record<string, ScriptedTest>>;
  near?: string[];
  command?: string;
  budgetMs?: number;
  workers?: number;
  mayUseCheckout?: boolean;
  stored?: string;
  inputs?: { shared: string; tests: Record<string, string> };
}

const NAMES = "abcdefghijklmnop";
const FILE = { path: "src/a.js", text: NAMES.replace(/./g, "$&   ") };

export function scriptedLab(script: Script) {
  const { files, command = "vitest {tests}", budgetMs = 300_000 } = script;
  const harness = {
    command: readCommand(command, "", () => null),
    output: new OutputReader([]),
    testFiles: () => Object.keys(files),
    read: () => null,
  };
  const isFollowed = harness.command.runners.length > 0;
  const edit = (text: string, start = 0, end = start + 1) => ({ file: FILE, start, end, text });
  const subject = {
    file: FILE,
    scopes: [{ harness, near: script.near ?? Object.keys(files).slice(0, 1), related: [] }],
    isLoaded: "expected",
    harmless: [edit("harmless")],
    broken: edit("broken"),
  };
  const trials = [];
  let now = 0;

  function run(trial, leftovers, isInCheckout = false) {
    trials.push(trial);
    const on = new Set([...trial.edits.map(({ text }) => text), ...trial.switches.map((id) => NAMES[id])]);
    const result = { ...emptyResult("passed"), ms: 100 };
    const earlier = [];
    const chosen = trial.tests === "all" ? Object.keys(files).map((file) => [file, null]) : [...trial.tests];
    for (const [file, names] of chosen)
      for (const [name, test] of Object.entries(files[file] ?? {})) {
        const isAside = trial.setAside.some((each) => each.file === file && each.name === name);
        if (isAside || names?.includes(name) === false || (trial.bails && result.failures.length > 0)) continue;
        const has = (variant: string) => {
          if (trial.records)
            result.hits.push({ id: NAMES.indexOf(variant), file, test: name, count: 1, effect: "unknown" });
          return on.has(variant) || on.has("broken");
        };
        const hasUnseen = (variant: string) => on.has(variant);
        const outcome = test({
          has,
          hasUnseen,
          earlier,
          leftovers,
          way: trial.way,
          isEdited: on.size > 0,
          isInCheckout,
        });
        const ms = typeof outcome === "number" ? outcome : 1;
        result.ms += ms;
        earlier.push(name);
        if (isFollowed) result.tests.push({ file, name, status: outcome === false ? "failed" : "passed", ms });
        if (outcome === false)
          result.failures.push({ test: isFollowed ? { file, name } : null, kind: "assertion", lines: [] });
      }
    now += Math.min(result.ms, trial.limitMs);
    if (result.ms > trial.limitMs) return { ...emptyResult("timeout"), ms: trial.limitMs };
    return { ...result, status: result.failures.length > 0 ? "failed" : earlier.length > 0 ? "passed" : "no-tests" };
  }

  const workers = Array.from({ length: script.workers ?? 1 }, () => {
    const leftovers = new Set<string>();
    return { run: async (trial) => run(trial, leftovers), reset: async () => leftovers.clear() };
  });
  const switches = {
    switchAt: ({ start }) => start / 4,
    switchesIn: () => [...NAMES].map((_, id) => id),
    dropBlamed: () => false,
  };
  const cache = new OutcomeCache(script.stored ?? null, script.inputs ?? { shared: "", tests: {} }, () => "");
  const inCheckout = async (request) =>
    run({ edits: [], switches: [], setAside: [], ...request, limitMs: budgetMs }, new Set(), true);
  const lab = new Lab(switches, cache, {
    workers: async (count) => workers.slice(0, count),
    runInCheckout: script.mayUseCheckout ? inCheckout : null,
    showOutput() {},
    onNotLoaded() {},
    onProgress() {},
  });

  /** A variant is one letter. Those of one string are alternatives on one line, and each string is in a function of its own. */
  function queuesOf(lines: string[], functionOf = (line: string) => `function_${line}`) {
    const variantOf = (name: string, line: string) => {
      const start = 4 * NAMES.indexOf(name);
      return { id: name, subject, edits: [edit(name, start)], sites: [{ start }], functionName: functionOf(line) };
    };
    return lines.map((line) => [...line].map((name) => variantOf(name, line)));
  }

  async function judge(lines: string[], rules = MUTATION_RULES, functionOf = undefined) {
    const budget = new StageBudget(budgetMs, () => now);
    const outcomes = await budget.spendOn(() => lab.judge(queuesOf(lines, functionOf), rules, budget));
    const byName = Object.fromEntries([...outcomes].map(([{ id }, outcome]) => [id, outcome]));
    const statuses = Object.entries(byName).map(([name, outcome]) => [name, outcome.obstacle?.cause ?? outcome.status]);
    return { outcomes: byName, statuses: Object.fromEntries(statuses) };
  }

  return { lab, judge, queuesOf, trials, cache, baseline: lab.baselineOf(harness), elapsedMs: () => now };
}
