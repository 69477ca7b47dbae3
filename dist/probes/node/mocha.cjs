// Mocha.
const { realpathSync } = require("node:fs");
const { createRequire } = require("node:module");
const { detach, emit, failureOf, stopsAt, wantsTest } = require("./channel.cjs");
const switches = require("./switches.cjs");

const nameOf = (test) => test.titlePath().join(" > ");

exports.attach = (script) => {
  const { Runner, Suite } = createRequire(script)(script.replace(/[\\/](?:bin|lib)[\\/](?!.*node_modules).*$/, ""));
  const plan = switches.reload();
  const realPaths = new Map();
  const fileOf = (path) => realPaths.get(path) ?? null;

  const { emit: announce } = Suite.prototype;
  Suite.prototype.emit = function (event, ...args) {
    if (event === "pre-require" && args[1] && !realPaths.has(args[1])) {
      realPaths.set(args[1], realpathSync(args[1]));
      switches.enter(fileOf(args[1]));
    }
    return announce.call(this, event, ...args);
  };

  function prune(suite) {
    suite.bail(false);
    suite.tests = suite.tests.filter((test) => wantsTest(plan, fileOf(test.file), nameOf(test)));
    suite.suites.forEach(prune);
  }

  const { run } = Runner.prototype;
  Runner.prototype.run = function (...args) {
    // Tests that run Mocha themselves get the plain one.
    Runner.prototype.run = run;
    detach();
    switches.enter();
    prune(this.suite);
    const report = (status) => (test, error) => {
      const [file, name] = [fileOf(test.file ?? test.parent?.file), nameOf(test)];
      emit({ event: "test", file, name, status, ms: test.duration ?? 0, failure: error && failureOf(error) });
      if (error && stopsAt(plan, file, name)) this.abort();
    };
    this.on("pass", report("passed")).on("fail", report("failed")).on("pending", report("skipped"));
    this.on("suite", (suite) => switches.enter(fileOf(suite.file)));
    this.on("test", (test) => switches.enter(fileOf(test.file), nameOf(test)));
    this.on("test end", (test) => switches.enter(fileOf(test.file)));
    return run.apply(this, args);
  };
};
