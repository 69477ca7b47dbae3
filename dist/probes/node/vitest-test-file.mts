// Vitest runs this setup file before each test file, to choose and follow its tests.
// Vitest runs a TypeScript file afresh each time, where it would leave JavaScript from outside the project to Node's cache.
import { createRequire } from "node:module";

// This file lies outside the project, where an import of "vitest" does not resolve.
const { afterAll, beforeEach, vi } = globalThis.__vitest_index__;
const require = createRequire(import.meta.url);
const { stopsAt, wantsTest } = require("./channel.cjs");
const switches = require("./switches.cjs");

const plan = switches.reload();
const file = globalThis.__vitest_worker__.filepath;
switches.installIn(globalThis);
switches.enter(file);
if (plan.server?.keepsWorkers) {
  globalThis.__vitest_mocker__?.reset?.();
  vi.useRealTimers().unstubAllGlobals().unstubAllEnvs().resetModules();
}

const nameOf = ({ suite, name }) => (suite && !suite.filepath ? `${nameOf(suite)} > ${name}` : name);
const testsIn = (task) => task.tasks?.flatMap(testsIn) ?? [task];

let hasChosen = false;
beforeEach(({ task, skip, onTestFinished }) => {
  const skipOthers = (isUnwanted) => {
    for (const test of testsIn(task.file)) if (test !== task && !test.result && isUnwanted(test)) test.mode = "skip";
  };
  if (!hasChosen) skipOthers((test) => !wantsTest(plan, file, nameOf(test)));
  hasChosen = true;
  if (!wantsTest(plan, file, nameOf(task))) skip();

  switches.enter(file, nameOf(task));
  onTestFinished(() => {
    switches.enter(file);
    const hasFailed = task.result?.state === "fail" && !task.retry && !task.fails;
    if (hasFailed && stopsAt(plan, file, nameOf(task))) skipOthers(() => true);
  });
});
afterAll(() => switches.enter(file));
