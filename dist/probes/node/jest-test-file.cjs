// Stands in for Jest's `testRunner`, to choose and follow the tests of one file.
const { stopsAt, wantsTest } = require("./channel.cjs");
const switches = require("./switches.cjs");

const nameOf = ({ parent, name }) => (parent?.parent ? `${nameOf(parent)} > ${name}` : name);

module.exports = async (globalConfig, config, environment, runtime, file, ...rest) => {
  const plan = switches.reload();
  switches.installIn(environment.global);
  switches.enter(file);
  let failed = null;

  const handleTestEvent = environment.handleTestEvent?.bind(environment);
  environment.handleTestEvent = (event, state) => {
    const { name, test } = event;
    if (name === "test_start") {
      // The test that failed may still be retried.
      if ((failed && failed !== test) || !wantsTest(plan, file, nameOf(test))) test.mode = "skip";
      else switches.enter(file, nameOf(test));
    } else if (name === "test_done") {
      failed = test.errors.length > 0 && stopsAt(plan, file, nameOf(test)) ? test : null;
      switches.enter(file);
    }
    return handleTestEvent?.(event, state);
  };

  const wrapped = require(config.wrapped);
  try {
    return await (wrapped.default ?? wrapped)(globalConfig, config, environment, runtime, file, ...rest);
  } finally {
    switches.enter();
  }
};
