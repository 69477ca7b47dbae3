// Vitest's main process: reports each test and, when asked to stay warm, runs one plan after another.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

const require = createRequire(import.meta.url);
const { emit, failureOf, inPlanOrder, readPlan, serve, stopsAt } = require("./channel.cjs");
const { keepWorkers } = require("./vitest-workers.cjs");

const SETUP_FILE = fileURLToPath(new URL("vitest-test-file.mts", import.meta.url)).replaceAll("\\", "/");
const STATUSES = { pass: "passed", fail: "failed" };

function resultsIn(task, file, titles) {
  const { state, errors = [], duration = 0 } = task.result ?? {};
  const result = { event: "test", file, name: titles.join(" > "), status: STATUSES[state] ?? "skipped", ms: duration };
  if (state === "fail") result.failure = failureOf(errors[0], task.tasks?.length === 0 ? "load" : undefined);
  if (!task.tasks) return [result];
  // A suite has errors of its own if it does not load, or if a hook fails.
  const inner = task.tasks.flatMap((each) => resultsIn(each, file, [...titles, each.name]));
  return errors.length > 0 ? [result, ...inner] : inner;
}

function unhandled(error) {
  const file = error.VITEST_TEST_PATH ?? null;
  return { event: "test", file, name: "(unhandled error)", status: "failed", ms: 0, failure: failureOf(error) };
}

export default class Reporter {
  async onInit(vitest) {
    const { server } = readPlan();
    for (const project of vitest.projects) {
      const { config } = project;
      // Vite refuses to load a file from outside the project unless it is listed here.
      (project.vite ?? project.server).config.server.fs.allow.push(SETUP_FILE);
      config.setupFiles = [SETUP_FILE, ...config.setupFiles];
      config.bail = 0;
    }
    const discardWorkers = server?.keepsWorkers ? await keepWorkers(vitest) : async () => {};

    const runFiles = vitest.runFiles.bind(vitest);
    const run = async (specs) => {
      const outcome = await runFiles(specs, true);
      const files = vitest.state.getFiles([...new Set(specs.map(({ moduleId }) => moduleId))]);
      const results = files.flatMap((file) => resultsIn(file, file.filepath, []));
      if (!vitest.config.dangerouslyIgnoreUnhandledErrors)
        results.push(...vitest.state.getUnhandledErrors().map(unhandled));
      emit(...results);
      return { outcome, failed: results.filter(({ failure }) => failure) };
    };

    vitest.runFiles = async (all) => {
      if (!server) return (await run(all)).outcome;
      await serve(server, async (plan) => {
        for (const file of plan.edited) invalidate(vitest, file);
        if (plan.edited.length > 0) await discardWorkers();
        const specs = inPlanOrder(plan, all, ({ moduleId }) => moduleId);
        for (const batch of plan.bail ? specs.map((spec) => [spec]) : [specs]) {
          const { failed } = batch.length > 0 ? await run(batch) : { failed: [] };
          if (failed.some(({ file, name }) => stopsAt(plan, file, name))) break;
        }
      });
    };
  }
}

function invalidate(vitest, file) {
  if (vitest.invalidateFile) vitest.invalidateFile(file);
  else vitest.updateLastChanged(file);
}
