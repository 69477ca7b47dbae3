// Jest. This runs in its main process, and `jest-test-file.cjs` around each test file.
const { createRequire } = require("node:module");
const { detach, emit, failureOf, inPlanOrder, readPlan, serve, stopsAt } = require("./channel.cjs");

const STATUSES = { passed: "passed", failed: "failed" };

/** Emits the results, and calls `onFailure` for each that failed. */
function listen(runner, onFailure = () => {}) {
  const report = (file, name, status, ms, failure) => {
    emit({ event: "test", file, name, status, ms: ms ?? 0, failure });
    if (failure) onFailure(file, name);
  };
  runner.on("test-file-failure", ([{ path }, error]) => report(path, "", "failed", 0, failureOf(error, "load")));
  runner.on("test-file-success", ([{ path }, { testResults, testExecError }]) => {
    if (testExecError) report(path, "", "failed", 0, failureOf(testExecError, testResults.length ? "error" : "load"));
    for (const { ancestorTitles, title, status, duration, failureMessages } of testResults) {
      const failure = status === "failed" ? failureOf(failureMessages[0]) : undefined;
      report(path, [...ancestorTitles, title].join(" > "), STATUSES[status] ?? "skipped", duration, failure);
    }
  });
  return runner;
}

function wrapTestFiles(tests) {
  for (const context of new Set(tests.map((test) => test.context))) {
    const { config } = context;
    context.config = { ...config, testRunner: require.resolve("./jest-test-file.cjs"), wrapped: config.testRunner };
  }
}

exports.attach = (script) => {
  detach();
  // Coverage only costs time here, and its thresholds would fail a run of a few tests.
  const flags = process.argv.slice(2).filter((flag) => !/^--(?:coverage|collectCoverage|watchman)(?:=|$)/.test(flag));
  process.argv.splice(2, Number.POSITIVE_INFINITY, "--coverage=false", "--watchman=false", ...flags);

  const core = ["jest-cli", "@jest/core"].reduce((from, name) => createRequire(from).resolve(name), script);
  const { default: Runner } = createRequire(core)("jest-runner");
  const { runTests } = Runner.prototype;
  Runner.prototype.runTests = async function (all, watcher, options) {
    Runner.prototype.runTests = runTests;
    wrapTestFiles(all);
    const { server } = readPlan();
    if (!server) return runTests.call(listen(this), all, watcher, options);

    await serve(server, async (plan) => {
      let hasStopped = false;
      const runner = listen(new Runner(this._globalConfig, this._context), (file, name) => {
        hasStopped ||= stopsAt(plan, file, name);
      });
      const tests = inPlanOrder(plan, all, ({ path }) => path);
      // Only the whole suite repays the start of worker processes.
      if (plan.tests === null) await runner.runTests(tests, watcher, options);
      else for (const test of tests) if (!hasStopped) await runner.runTests([test], watcher, { serial: true });
    });
  };
};
