// How a probe talks to testwarden: it reads a plan, and appends events. `src/runners/protocol.ts` describes both.
// The functions are taken now, since a test may replace them.
const { openSync, readFileSync, writeSync } = require("node:fs");
const { join } = require("node:path");
const { parse, stringify } = JSON;

const MAX_MESSAGE = 2000;
const events = openSync(join(__dirname, "../events.jsonl"), "a");

const readPlan = () => parse(readFileSync(join(__dirname, "../plan.json"), "utf8"));

function emit(...records) {
  if (records.length > 0) writeSync(events, records.map((record) => `${stringify(record)}\n`).join(""));
}

const wantsFile = ({ tests }, file) => tests === null || file in tests;

const isSetAside = ({ setAside }, file, name) => setAside[file]?.includes(name) ?? false;

const wantsTest = (plan, file, name) =>
  wantsFile(plan, file) && (plan.tests?.[file]?.includes(name) ?? true) && !isSetAside(plan, file, name);

/** Whether the run ends at this failure. */
const stopsAt = (plan, file, name) => plan.bail && !isSetAside(plan, file, name);

/** The items whose files are wanted, in the plan's order. */
function inPlanOrder({ tests }, items, fileOf) {
  return tests === null ? items : Object.keys(tests).flatMap((file) => items.filter((item) => fileOf(item) === file));
}

const ASSERTION = /^(?:Jest)?AssertionError\b|^(?:Error: )?(?:expect\(|Snapshot )/;

/** @param error An error, or its text. */
function failureOf(error, kind) {
  const text = error?.message === undefined ? String(error) : `${error.name ?? "Error"}: ${error.message}`;
  // biome-ignore lint/suspicious/noControlCharactersInRegex: colour codes
  const message = text.slice(0, MAX_MESSAGE).replace(/\x1b\[[\d;]*m/g, "");
  return { kind: kind ?? (ASSERTION.test(message) ? "assertion" : "error"), message };
}

/** A runner that the tests start themselves is left alone. */
function detach() {
  delete process.env.TESTWARDEN_RUNNERS;
}

/** Keeps the runner warm: calls `run` with each new plan, until testwarden hangs up. */
async function serve({ port, token }, run) {
  const socket = require("node:net").connect(port, "127.0.0.1").setNoDelay();
  socket.write(`${token}\n`);
  for await (const _ of require("node:readline").createInterface({ input: socket })) {
    await run(readPlan());
    socket.write("done\n");
  }
  process.exit(0);
}

module.exports = { detach, emit, failureOf, inPlanOrder, readPlan, serve, stopsAt, wantsFile, wantsTest };
