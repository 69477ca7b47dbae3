// Every Node process of a test command loads this through NODE_OPTIONS. It acts only in a test runner, so the runner is
// found behind `npm test`, `npx` or any other wrapper.
const { realpathSync } = require("node:fs");
const { isMainThread } = require("node:worker_threads");

const RUNNERS = {
  vitest: /[\\/]vitest[\\/](?:vitest\.mjs|dist[\\/]cli\.js)$/,
  jest: /[\\/]jest(?:-cli)?[\\/]bin[\\/]jest\.js$/,
  mocha: /[\\/]mocha[\\/](?:bin[\\/]_?mocha(?:\.js)?|lib[\\/]cli[\\/]cli\.c?js)$/,
};

function mainScript() {
  try {
    return realpathSync(process.argv[1]);
  } catch {
    return "";
  }
}

if (isMainThread && process.env.TESTWARDEN_RUNNERS) {
  const script = mainScript();
  const runner = process.env.NODE_TEST_CONTEXT
    ? "node-test"
    : Object.keys(RUNNERS).find((id) => RUNNERS[id].test(script));
  if (process.env.TESTWARDEN_RUNNERS.split(",").includes(runner)) require(`./${runner}.cjs`).attach(script);
}
