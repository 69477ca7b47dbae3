// Vitest. This only adds `vitest-reporter.mjs` to its command line; the reporter does the rest.
const { join } = require("node:path");
const { detach } = require("./channel.cjs");

exports.attach = (script) => {
  detach();
  exports.script = script;
  // Coverage only costs time here, and its thresholds would fail a run of a few tests. A type error is no test's verdict.
  const isReplaced = (flag) => /^--(?:coverage|typecheck)(?:\.enabled)?(?:=|$)/.test(flag);
  const flags = process.argv.slice(2).filter((flag) => !isReplaced(flag));
  const ours = [
    "--coverage.enabled=false",
    "--typecheck.enabled=false",
    `--reporter=${join(__dirname, "vitest-reporter.mjs")}`,
  ];
  // After `--`, Vitest reads no flags.
  const end = flags.includes("--") ? flags.indexOf("--") : flags.length;
  process.argv.splice(2, Number.POSITIVE_INFINITY, ...flags.toSpliced(end, 0, ...ours));
};
