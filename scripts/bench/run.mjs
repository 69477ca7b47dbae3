// Times the whole built command line. Needs GNU time, and diff-cover for the comparison.
// Usage: npm run bench [-- peer | matching | scale | wide | small | insights | mutation]...
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { makeContexts } from "./contexts.mjs";
import { makeSuite } from "./suite.mjs";
import { makeWorkload } from "./workload.mjs";

const REPORTS = ["lcov.info", "cobertura.xml", "coverage-final.json"];
const scratch = mkdtempSync(join(tmpdir(), "testwarden-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

const workloads = new Map();
function workload(sources, changed) {
  const folder = join(scratch, `${sources}-${changed}`);
  if (!workloads.has(folder)) workloads.set(folder, { folder, expected: makeWorkload(folder, { sources, changed }) });
  return workloads.get(folder);
}

function timed({ folder }, ...command) {
  const usage = join(scratch, "usage");
  const started = performance.now();
  const run = spawnSync("/usr/bin/time", ["-q", "-o", usage, "-f", "%M %U %S", ...command], {
    cwd: join(folder, "repo"),
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - started) / 1000;
  if (run.error || run.status > 1)
    throw new Error(`${command[0]} did not run under GNU time: ${run.error ?? run.stderr}`);
  const [kilobytes, user, system] = readFileSync(usage, "utf8").split(" ").map(Number);
  return { seconds, cpuSeconds: user + system, megabytes: kilobytes / 1024, stdout: run.stdout };
}

function testwarden(load, report, ...flags) {
  const args = ["--base", "main", "--coverage-file", join(load.folder, report), "--json", ...flags];
  const run = timed(load, process.execPath, resolve("dist/cli.js"), ...args);
  const result = JSON.parse(run.stdout);
  for (const [figure, { covered, total }] of Object.entries(load.expected))
    assert.deepEqual([result[figure].covered, result[figure].total], [covered, total], `${figure} on ${report}`);
  return run;
}

function diffCover(load, report) {
  const run = timed(load, "diff-cover", join(load.folder, report), "--compare-branch", "main");
  const [total, missing] = ["Total", "Missing"].map((name) =>
    Number(new RegExp(`^${name}: +(\\d+)`, "m").exec(run.stdout)?.[1]),
  );
  assert.deepEqual({ covered: total - missing, total }, load.expected.patch, `diff-cover on ${report}`);
  return run;
}

/** Runs the contestants in turns, so that a noisy moment hits all alike, and gives each one's medians. */
function inTurns(rounds, ...contestants) {
  const runs = Array.from({ length: rounds }, () => contestants.map((run) => run()));
  const median = (index, measure) => runs.map((round) => round[index][measure]).sort((a, b) => a - b)[rounds >> 1];
  return contestants.map((_, index) =>
    Object.fromEntries(["seconds", "cpuSeconds", "megabytes"].map((measure) => [measure, median(index, measure)])),
  );
}

const shown = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
const named = ({ folder }, report) => `${report} (${(statSync(join(folder, report)).size / 1e6).toFixed(0)} MB)`;

const PARTS = {
  peer() {
    console.log("5,000 sources, 2,500 tests, 800,000 measured lines, 50 changed files");
    const load = workload(5000, 50);
    for (const report of REPORTS) {
      // diff-cover cannot read Istanbul's JSON, so it gets the same coverage as Cobertura.
      const peerReport = report.endsWith(".json") ? "cobertura.xml" : report;
      const [ours, peer] = inTurns(
        5,
        () => testwarden(load, report),
        () => diffCover(load, peerReport),
      );
      console.log(
        `  ${named(load, report)}: ${shown(ours)}; diff-cover ${shown(peer)}; ratio ${(ours.seconds / peer.seconds).toFixed(2)}`,
      );
    }
  },
  matching() {
    const load = workload(5000, 50);
    const paths = JSON.parse(testwarden(load, "lcov.info").stdout).files.map(({ path }) => path);
    const [passing, failing, alone] = inTurns(
      7,
      () => testwarden(load, "lcov.info", "--coverage-threshold", "0"),
      () => testwarden(load, "lcov.info", "--coverage-threshold", "100"),
      () => timed(load, process.execPath, resolve("dist/cli.js"), "tests", "--json", ...paths),
    );
    console.log(`Every file passes, so no test is read: ${shown(passing)}`);
    console.log(`Files fail, so all 2,500 tests are read: ${shown(failing)}`);
    console.log(`\`testwarden tests\` for the 50 sources, start-up included: ${shown(alone)}`);
  },
  scale() {
    console.log("Ten times the sources, tests, lines and changed files");
    const [load, tenfold] = [workload(5000, 50), workload(50_000, 500)];
    for (const report of REPORTS) {
      const [small, large] = inTurns(
        3,
        () => testwarden(load, report),
        () => testwarden(tenfold, report),
      );
      console.log(
        `  ${named(tenfold, report)}: ${shown(large)}; ${(large.seconds / small.seconds).toFixed(1)} times as long`,
      );
    }
  },
  wide() {
    const load = workload(5000, 3000);
    console.log(`3,000 changed files of 5,000: ${shown(inTurns(3, () => testwarden(load, "lcov.info"))[0])}`);
  },
  insights() {
    const load = { folder: join(scratch, "contexts") };
    const { tests, pairs } = makeContexts(load.folder);
    const run =
      (...args) =>
      () =>
        timed(load, process.execPath, resolve("dist/cli.js"), ...args, "--json");
    assert.equal(JSON.parse(run("insights")().stdout).tests.length, tests);
    const [insights, check] = inTurns(3, run("insights"), run("check", "--base", "main"));
    console.log(`10,000 tests over 200,000 lines, ${pairs} pairs, ${named(load, "repo/coverage.json")}`);
    console.log(`  insights: ${shown(insights)}; a check of one file: ${shown(check)}`);
  },
  mutation() {
    const [load, size] = [{ folder: join(scratch, "suite") }, { modules: 40, changed: 10 }];
    const tests = makeSuite(load.folder, size);
    const vitest = "node_modules/.bin/vitest run";
    const flags = ["--base", "main", "--coverage-file", "none", "--mutation", "warn", "--json"];
    let totals;
    const check = () => {
      const run = timed(
        load,
        process.execPath,
        resolve("dist/cli.js"),
        ...flags,
        "--test-command",
        `${vitest} {tests}`,
      );
      const { mutation, files } = JSON.parse(run.stdout);
      assert.deepEqual([mutation.survived, mutation.skipped], [size.changed, 0]);
      assert(files.every(({ revert }) => revert === "noticed"));
      totals = mutation;
      return run;
    };
    const forget = () => rmSync(join(load.folder, "repo/.git/testwarden"), { recursive: true, force: true });
    const [plain, first, again] = inTurns(
      3,
      () => timed(load, ...vitest.split(" ")),
      () => {
        forget();
        return check();
      },
      check,
    );
    const cost = ({ seconds, cpuSeconds }) =>
      `${seconds.toFixed(1)} s, ${cpuSeconds.toFixed(1)} CPU s, or ${(cpuSeconds / plain.cpuSeconds).toFixed(1)} plain runs`;
    console.log(`Vitest, ${tests} tests in ${size.modules} files; ${size.changed} changed sources`);
    console.log(`  the suite: ${cost(plain)}`);
    console.log(`  the revert check and ${totals.killed + totals.survived} mutants: ${cost(first)}`);
    console.log(`  again, with nothing changed: ${cost(again)}`);
  },
  small() {
    const load = workload(40, 10);
    const [ours, bare] = inTurns(
      11,
      () => testwarden(load, "lcov.info"),
      () => timed(load, process.execPath, "-e", ""),
    );
    console.log(
      `10 changed files of 40: ${shown(ours)}; ${(ours.seconds - bare.seconds).toFixed(2)} s more than bare Node`,
    );
  },
};

const asked = process.argv.length > 2 ? process.argv.slice(2) : ["peer", "matching", "wide", "small", "mutation"];
assert(
  asked.every((name) => Object.hasOwn(PARTS, name)),
  `The parts are: ${Object.keys(PARTS).join(", ")}.`,
);
console.log(
  `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}. Median time and peak memory.`,
);
for (const name of asked) PARTS[name]();
