// node:test. This runs in the process of one test file.
const { createHook } = require("node:async_hooks");
const { detach, emit, failureOf, stopsAt, wantsTest } = require("./channel.cjs");
const switches = require("./switches.cjs");

const isSuite = (test) => test.constructor.name === "Suite";
const isTest = (test) => test.constructor.name === "Test" && Boolean(test.parent);
/** A subtest counts as a part of the test that makes it. */
const isOutermost = (test) => isTest(test) && !isTest(test.parent);
const nameOf = ({ parent, name }) => (parent?.parent ? `${nameOf(parent)} > ${name}` : name);

function causeOf({ error, subtests }) {
  const failed = subtests?.find((subtest) => subtest.error);
  return failed ? causeOf(failed) : (error?.cause ?? error);
}

exports.attach = (file) => {
  detach();
  const plan = switches.reload();
  switches.enter(file);
  let [hasTests, hasFailed, hasStopped, crash] = [false, false, false, undefined];

  function patch(prototype) {
    const { run, report } = prototype;
    prototype.run = function (...args) {
      if (!isOutermost(this)) return run.apply(this, args);
      if (hasStopped || !wantsTest(plan, file, nameOf(this))) Object.assign(this, { fn() {}, skipped: true });
      switches.enter(file, nameOf(this));
      return run.apply(this, args);
    };
    prototype.report = function (...args) {
      const failed = !this.passed && !this.isTodo;
      const failsInHook = failed && isSuite(this) && this.error?.failureType !== "subtestsFailed";
      if (isOutermost(this) || failsInHook) {
        const [name, failure] = [nameOf(this), failed ? failureOf(causeOf(this)) : undefined];
        const status = failed ? "failed" : this.skipped || this.isTodo ? "skipped" : "passed";
        emit({ event: "test", file, name, status, ms: Number(this.endTime - this.startTime || 0) / 1e6, failure });
        [hasTests, hasFailed] = [true, hasFailed || failed];
        hasStopped ||= failed && stopsAt(plan, file, name);
        switches.enter(file);
      }
      return report.apply(this, args);
    };
  }

  // node:test has no public way to skip or follow tests from outside, but each test is an async resource.
  const hook = createHook({
    init(_id, type, _trigger, resource) {
      if (type !== "Test") return;
      hook.disable();
      patch(Object.getPrototypeOf(resource));
    },
  }).enable();

  // A file without tests is itself one, which passes unless it throws.
  process.on("uncaughtExceptionMonitor", (error) => {
    crash ??= error;
  });
  process.on("exit", (code) => {
    if (code === 0 ? hasTests : hasFailed) return;
    const failure = code === 0 ? undefined : failureOf(crash ?? `The test file exits with ${code}.`);
    if (failure?.kind === "error" && !hasTests) failure.kind = "load";
    emit({ event: "test", file, name: "", status: failure ? "failed" : "passed", ms: performance.now(), failure });
  });
};
