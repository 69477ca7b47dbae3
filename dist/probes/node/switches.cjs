// What instrumented JavaScript calls. A switch that is on gives its variant. One that is off gives the original, and
// may record which test reached it and whether the variant would have given another value.
const { emit, readPlan } = require("./channel.cjs");

// biome-ignore format: one operator a line reads as a table
const OPERATORS = {
  "<": (a, b) => a < b, "<=": (a, b) => a <= b,
  ">": (a, b) => a > b, ">=": (a, b) => a >= b,
  // biome-ignore lint/suspicious/noDoubleEquals: the program's own operators
  "==": (a, b) => a == b, "!=": (a, b) => a != b,
  "===": (a, b) => a === b, "!==": (a, b) => a !== b,
  "+": (a, b) => a + b, "-": (a, b) => a - b,
  "*": (a, b) => a * b, "/": (a, b) => a / b, "%": (a, b) => a % b,
};

/** Strings may be secrets, so they are never recorded. */
const shown = (value) => (typeof value === "boolean" || Number.isFinite(value) ? value : undefined);

function createSwitches() {
  let plan;
  let activeHits;
  let place = { file: null, test: null };
  let hits = new Map();
  let isFollowed = false;

  function hit(id) {
    if (!plan.records) return {};
    if (hits.has(id)) return hits.get(id);
    hits.set(id, { event: "hit", id, ...place, count: 0, effect: "same" });
    // A child process or a thread may be ended without notice, so what it reaches is written at once.
    if (!isFollowed) emit({ ...hits.get(id), effect: "unknown" });
    return hits.get(id);
  }

  function note(id, effect, original, mutated) {
    const record = hit(id);
    if (record.effect === "differs" || effect === "same") return;
    Object.assign(record, { effect, original: shown(original), mutated: shown(mutated) });
  }

  /** Keeps the operands that came nearest to a boundary, from each side. */
  function noteDistance(id, left, right) {
    const [record, side] = [hit(id), left < right ? "below" : "above"];
    const [nearLeft, nearRight] = record[side] ?? [Number.POSITIVE_INFINITY, 0];
    if (Math.abs(left - right) < Math.abs(nearLeft - nearRight)) record[side] = [left, right];
  }

  function isOn(id) {
    if (plan.records) hit(id).count++;
    if (!plan.switches.includes(id)) return false;
    if (++activeHits === plan.hitLimit) emit({ event: "hit-limit" });
    if (activeHits >= plan.hitLimit) throw new Error("testwarden: this variant seems to loop for ever.");
    return true;
  }

  const switches = {
    isOn,
    pass: (value) => value,
    /** For a variant whose effect cannot be seen without running it. */
    runs(id) {
      note(id, "unknown");
      return isOn(id);
    },
    truth(id, forced, isCondition, value) {
      const isExact = isCondition || typeof value === "boolean";
      if (plan.records) note(id, Boolean(value) !== forced ? "differs" : isExact ? "same" : "unknown", !forced, forced);
      return value;
    },
    value(id, other, value) {
      if (plan.records) note(id, value === other ? "same" : "differs", value, other);
      return value;
    },
    operate(id, from, to, left, right) {
      const result = OPERATORS[isOn(id) ? to : from](left, right);
      if (!plan.records) return result;
      // Other operands may run code when they are converted, which must not happen twice.
      if (typeof left !== "number" || typeof right !== "number") note(id, "unknown");
      else {
        const other = OPERATORS[to](left, right);
        note(id, Object.is(result, other) ? "same" : "differs", result, other);
        if (typeof result === "boolean") noteDistance(id, left, right);
      }
      return result;
    },

    /** Later hits belong to this test or, without one, to its file. */
    enter(file = null, test = null) {
      emit(...hits.values());
      [place, hits, isFollowed] = [{ file, test }, new Map(), true];
    },
    /** Takes up the newest plan, and returns it. */
    reload() {
      [plan, activeHits] = [readPlan(), 0];
      return plan;
    },
    /** A test environment may have a global object of its own. */
    installIn: (global) => Object.defineProperty(global, "__testwarden_switches", { value: switches, writable: true }),
  };
  switches.reload();
  switches.installIn(globalThis);
  process.on("exit", () => switches.enter());
  return switches;
}

module.exports = globalThis.__testwarden_switches ?? createSwitches();
