// Starting a Vitest worker costs several times what a few tests do, so this keeps workers from one run to the next.
// `vitest-test-file.mts` gives each test file fresh modules. If a project's tests cannot bear that, testwarden sees
// them fail without a variant, and asks for fresh workers.
const { createRequire } = require("node:module");
const { pathToFileURL } = require("node:url");
const attached = require("./vitest.cjs");

const load = (name) => import(pathToFileURL(createRequire(attached.script).resolve(name)).href);

/** Returns a function that ends the idle workers. */
exports.keepWorkers = async (vitest) => {
  const { ForksPoolWorker, ThreadsPoolWorker } = await load("vitest/node");
  return ForksPoolWorker
    ? keepPoolWorkers(vitest, { forks: ForksPoolWorker, threads: ThreadsPoolWorker })
    : keepTinypool(vitest, (await load("tinypool")).Tinypool);
};

/** Vitest 2 and 3. */
function keepTinypool(vitest, Tinypool) {
  for (const { config } of [vitest, ...vitest.projects]) {
    const { forks, threads } = config.poolOptions ?? {};
    config.poolOptions = { forks: { ...forks, isolate: false }, threads: { ...threads, isolate: false } };
  }
  Tinypool.prototype.recycleWorkers = async () => {};
  return async () => {
    await vitest.pool?.close();
    vitest.pool = undefined;
  };
}

/** From Vitest 4, a pool of our own hands out the workers. */
function keepPoolWorkers(vitest, workerClasses) {
  const idle = [];
  for (const project of vitest.projects) {
    const Worker = workerClasses[project.config.pool];
    if (!Worker) continue;
    const createPoolWorker = (options) => {
      const key = JSON.stringify([project.name, options.environment]);
      // The last one used, so that a run without a variant meets whatever the variant before it left behind.
      const index = idle.findLastIndex((each) => each.key === key);
      const worker = index < 0 ? new Worker(options) : idle.splice(index, 1)[0].worker;
      return borrow(worker, index >= 0, () => idle.push({ key, worker }));
    };
    Object.assign(project.config, { pool: "testwarden", poolRunner: { name: "testwarden", createPoolWorker } });
  }
  return () => Promise.all(idle.splice(0).map(({ worker }) => worker.stop()));
}

/** A worker that only pretends to stop, and to start if it is running already. */
function borrow(worker, isRunning, giveBack) {
  const listeners = [];
  const answer = (type) => {
    const message = { __vitest_worker_response__: true, type };
    for (const [event, listener] of listeners) if (event === "message") listener(message);
  };
  let isSound = false;
  return {
    name: "testwarden",
    cacheFs: worker.cacheFs,
    deserialize: (data) => worker.deserialize(data),
    on(event, listener) {
      listeners.push([event, listener]);
      worker.on(event, listener);
    },
    off: (event, listener) => worker.off(event, listener),
    start: async () => isRunning || worker.start(),
    send(message) {
      const type = message.__vitest_worker_request__ && message.type;
      // Vitest asks only a worker that is still alive to stop.
      isSound ||= type === "stop";
      if (type === "stop") answer("stopped");
      else if (type === "start" && isRunning) answer("started");
      else worker.send(message);
    },
    async stop() {
      for (const [event, listener] of listeners) worker.off(event, listener);
      if (isSound) giveBack();
      else await worker.stop();
    },
  };
}
