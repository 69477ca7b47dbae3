import { describe, expect, test } from "vitest";
import { StageBudget } from "../../../src/experiments/budget.js";
import { MUTATION_RULES } from "../../../src/stages/mutation/stage.js";
import { scriptedLab } from "../../support/scripted-lab.js";

const HANG = 1e9;
const kills =
  (...variants: string[]) =>
  ({ has }) =>
    !variants.map(has).includes(true);
const reaches =
  (...variants: string[]) =>
  ({ has, hasUnseen }) =>
    variants.map(has).length > 0 && !hasUnseen("broken");
const filesRun = (trials) => trials.map(({ tests }) => (tests === "all" ? "all" : [...tests.keys()].join()));

describe.each(["vitest {tests}", "pytest {tests}", "mocha {tests}", "make {tests}"])("under %s", (command) => {
  const judge = async (files, lines, more = {}) =>
    (await scriptedLab({ command, files, ...more }).judge(lines)).statuses;

  test("a failing test kills, and a line ends at its first survivor", async () => {
    const files = { near: { one: kills("a"), two: reaches("b", "c") } };
    expect(await judge(files, ["abc"])).toEqual({ a: "killed", b: "survived" });
  });

  test("a distant test kills what the nearest miss, and the line goes on", async () => {
    const files = { near: { one: reaches("a", "b") }, far: { two: kills("a") } };
    expect(await judge(files, ["ab"])).toEqual({ a: "killed", b: "survived" });
  });

  test("a variant that hangs a distant test is no survivor", async () => {
    const files = { near: { one: reaches("a") }, far: { two: ({ has }) => (has("a") ? HANG : true) } };
    expect(await judge(files, ["a"])).toEqual({ a: "timeout" });
  });

  test("a test that only sees a cached result still kills", async () => {
    const files = { near: { fills: reaches("a", "b"), reads: ({ hasUnseen }) => !hasUnseen("a") } };
    expect(await judge(files, ["a", "b"])).toEqual({ a: "killed", b: "survived" });
  });

  test("survivors that cover for each other both survive", async () => {
    const files = { near: { one: (world) => reaches("a", "b", "c")(world) && !(world.has("a") && world.has("b")) } };
    expect(await judge(files, ["a", "b", "c"])).toEqual({ a: "survived", b: "survived", c: "survived" });
  });

  test("a test that needs an earlier one kills nothing by running alone", async () => {
    const files = {
      near: { fills: () => true, checks: (world) => reaches("a")(world) && world.earlier.includes("fills") },
    };
    expect(await judge(files, ["a"])).toEqual({ a: "survived" });
  });

  test.each([2, 3, 4])("a test that fails on every run number %i kills nothing", async (period) => {
    let runs = 0;
    const files = {
      near: { sound: reaches("a", "b"), flaky: (world) => reaches("a", "b")(world) && ++runs % period !== 0 },
    };
    expect(Object.values(await judge(files, ["a", "b"]))).not.toContain("killed");
  });

  test("what one variant leaves behind kills no other", async () => {
    const locks = ({ has, leftovers }) => {
      if ([has("b"), has("c")][0]) leftovers.add("lock");
      return !has("a") && !leftovers.has("lock");
    };
    expect(await judge({ near: { locks } }, ["a", "b", "c"])).toEqual({ a: "killed", b: "killed", c: "survived" });
  });

  test.each([..."cdef"])("what variant %s leaves behind in one of two workers kills no other", async (culprit) => {
    const locks = ({ has, leftovers }) => {
      const active = [..."abcdefghij"].filter(has);
      if (active.includes(culprit)) leftovers.add("lock");
      return active.every((name) => name > "f") && !leftovers.has("lock");
    };
    const statuses = await judge({ near: { locks } }, [..."abcdefghij"], { workers: 2 });
    expect(Object.keys(statuses).filter((name) => statuses[name] === "survived")).toEqual([..."ghij"]);
  });

  test("a survivor is not lost because the wider tests are too slow", async () => {
    const files = { near: { one: reaches("a") }, far: { two: () => HANG } };
    const { outcomes } = await scriptedLab({ command, files }).judge(["a"]);
    expect(outcomes.a).toMatchObject({ status: "survived", isPartial: true, ran: ["near"] });
  });

  test("the budget bounds the work, and what it does not reach has no answer", async () => {
    const slow = (world) => kills(..."abcdefgh")(world) && 1000;
    const lab = scriptedLab({ command, files: { near: { slow: () => 1000, one: slow } }, budgetMs: 2600 });
    expect(Object.values((await lab.judge([..."abcdefgh"])).statuses)).toContain("out-of-time");
    expect(lab.elapsedMs()).toBeLessThanOrEqual(2600);
  });

  test("tests that all fail give no answer", async () => {
    expect(await judge({ near: { one: () => false } }, ["a"])).toEqual({ a: "already-failing" });
  });

  test("a file that no test loads has no survivor", async () => {
    expect(await judge({ near: { one: () => true } }, ["a"])).toEqual({ a: "not-loaded" });
  });

  test("three workers give the answers of one", async () => {
    const files = { near: { one: kills("a", "d"), two: reaches(..."bcef") }, far: { three: kills("e") } };
    const lines = ["abc", "def", "g"];
    expect(await judge(files, lines, { workers: 3 })).toEqual(await judge(files, lines));
  });

  test("tests that work only in the checkout are found out", async () => {
    const files = { near: { one: ({ isInCheckout }) => isInCheckout } };
    await expect(judge(files, ["a"], { mayUseCheckout: true })).rejects.toMatchObject({
      why: { cause: "fails-in-copy" },
    });
  });
});

test("a variant gets only the tests that reach it, and the survivors one real run together", async () => {
  const files = { near: { one: kills("a"), two: reaches("b", "c") }, far: { three: () => true } };
  const { judge, trials } = scriptedLab({ files });
  await judge(["a", "b", "c"]);
  expect(trials.find(({ switches }) => switches.length > 0).tests).toEqual(new Map([["near", ["one"]]]));
  expect(trials.filter(({ way }) => way === "plain").map(({ edits }) => edits.map(({ text }) => text))).toEqual([
    ["b", "c"],
  ]);
});

test("survivors are not halved because the plain command is much slower than the warm runner", async () => {
  const slowWhenPlain = (world) => reaches(..."abcd")(world) && (world.way === "plain" ? 20_000 : 1);
  const { judge, trials } = scriptedLab({ files: { near: { slowWhenPlain } } });
  expect(new Set(Object.values((await judge([..."abcd"])).statuses))).toEqual(new Set(["survived"]));
  expect(trials.filter(({ way }) => way === "plain").map(({ edits }) => edits.length)).toEqual([4, 1, 4]);
});

test("survivors that fail together are sorted on the tests that reach them, and each group gets one real run", async () => {
  const atMostOne = ({ has }) => [..."abc"].filter(has).length < 2;
  const files = { near: { one: reaches("d"), atMostOne }, slow: { two: () => 5000 } };
  const { judge, trials } = scriptedLab({ files, near: ["near", "slow"] });
  expect(new Set(Object.values((await judge([..."abcd"])).statuses))).toEqual(new Set(["survived"]));
  expect(new Set(filesRun(trials.filter(({ switches }) => switches.length > 1)))).toEqual(new Set(["near"]));
  const plainRuns = trials.filter(({ way }) => way === "plain");
  expect(plainRuns.map(({ edits }) => edits.map(({ text }) => text).join(""))).toEqual(["ad", "b", "c"]);
});

test("screening leaves the time to confirm a survivor", async () => {
  const slow = (world) => reaches(..."bcdefghijklmnop")(world) && 2000;
  const files = { near: { quick: reaches("a"), slow } };
  const { statuses } = await scriptedLab({ files, budgetMs: 20_000 }).judge([..."abcdefghijklmnop"]);
  expect([statuses.a, statuses.p]).toEqual(["survived", "out-of-time"]);
});

test("the test file that has killed most in a source goes first", async () => {
  const files = { first: { one: reaches("a", "b") }, second: { two: kills("a", "b") } };
  const { judge, trials } = scriptedLab({ files, near: ["first", "second"] });
  await judge(["a", "b"]);
  const firstRunOf = (id) => trials.find(({ switches }) => switches.includes(id));
  expect(filesRun([0, 1].map(firstRunOf))).toEqual(["first,second", "second,first"]);
});

test("a survivor inside another one is the same gap, and is not confirmed", async () => {
  const { lab, queuesOf, trials } = scriptedLab({ files: { near: { one: reaches("a", "b") } } });
  const [[outer], [inner]] = queuesOf(["a", "b"]);
  outer.edits = [{ ...outer.edits[0], end: 8 }];
  const outcomes = await lab.judge([[outer], [inner]], MUTATION_RULES, new StageBudget(300_000, () => 0));
  expect([outcomes.get(outer).status, outcomes.get(inner).status]).toEqual(["survived", "subsumed"]);
  expect(trials.flatMap(({ edits }) => edits.map(({ text }) => text))).toEqual(["a"]);
});

test("survivors whose edits overlap are confirmed apart", async () => {
  const { lab, queuesOf, trials } = scriptedLab({ files: { near: { one: reaches("a", "b") } } });
  const [[left], [right]] = queuesOf(["a", "b"]);
  left.edits = [{ ...left.edits[0], end: 5 }];
  right.edits = [{ ...right.edits[0], end: 8 }];
  await lab.judge([[left], [right]], MUTATION_RULES, new StageBudget(300_000, () => 0));
  expect(trials.filter(({ way }) => way === "plain").map(({ edits }) => edits.length)).toEqual([1, 1]);
});

test("a survivor that was only screened is not remembered", async () => {
  const { lab, queuesOf, cache } = scriptedLab({ files: { near: { one: reaches("a") } } });
  const [[variant]] = queuesOf(["a"]);
  await lab.screen([[variant]], MUTATION_RULES, new StageBudget(300_000, () => 0));
  const next = scriptedLab({ files: { near: { one: reaches("a") } }, stored: cache.serialize() });
  await next.judge(["a"]);
  expect(next.trials.map(({ way }) => way)).toContain("plain");
});

describe("a failure among slow tests", () => {
  const slow = (world) => reaches("a")(world) && 1000;

  test("is verified by the failing test alone", async () => {
    const { judge, trials } = scriptedLab({ files: { near: { slow, one: kills("a") } } });
    expect((await judge(["a"])).statuses).toEqual({ a: "killed" });
    expect(trials.slice(2).map(({ tests }) => tests.get("near"))).toEqual([["one"], ["one"]]);
  });

  test.each([
    ["fails only after them", (world) => kills("a")(world) || !world.earlier.includes("slow")],
    ["passes only after them", (world) => kills("a")(world) && world.earlier.includes("slow")],
  ])("still kills if the test %s", async (_, one) => {
    expect((await scriptedLab({ files: { near: { slow, one } } }).judge(["a"])).statuses).toEqual({ a: "killed" });
  });
});

test("while everything is killed, the rest of the suite never runs", async () => {
  const { judge, trials } = scriptedLab({ files: { near: { one: kills("a", "b") }, far: { two: () => true } } });
  await judge(["a", "b"]);
  expect(new Set(filesRun(trials))).toEqual(new Set(["near"]));
});

test("an old test that already fails is set aside, and the rest go on", async () => {
  const { judge, baseline } = scriptedLab({
    files: { near: { red: () => false, one: kills("a"), two: reaches("b") } },
  });
  expect((await judge(["a", "b"])).statuses).toEqual({ a: "killed", b: "survived" });
  expect([...baseline.setAside.values()]).toEqual([{ file: "near", name: "red", why: "failing" }]);
});

describe("a variant that no passing test reaches", () => {
  const judge = async (files) => (await scriptedLab({ files }).judge(["a", "b"])).statuses.a;
  const [green, red] = [kills("b"), () => false];

  test("has no answer if a test that already fails reaches it", async () => {
    const reachesAndFails = (world) => !reaches("a")(world);
    expect(await judge({ near: { green }, far: { reachesAndFails, other: green } })).toBe("only-failing-tests");
  });

  test("has no answer if one of its own test files fails throughout, and so may not get that far", async () => {
    expect(await judge({ near: { red }, far: { green } })).toBe("only-failing-tests");
  });

  test.each([
    ["among its own tests", { near: { green, red } }],
    ["in a distant file", { near: { green }, far: { red } }],
  ])("survives beside a red test %s that does not reach it", async (_, files) => {
    expect(await judge(files)).toBe("survived");
  });
});

test("a test that does not bear a fast way makes it slower, and kills nothing", async () => {
  const files = {
    near: { one: kills("a"), delicate: (world) => reaches("b")(world) && !/shared|warm/.test(world.way) },
  };
  const { judge, baseline } = scriptedLab({ files });
  expect((await judge(["a", "b"])).statuses).toEqual({ a: "killed", b: "survived" });
  expect([baseline.way, baseline.setAside.size]).toEqual(["switched", 0]);
});

test("a baseline run that a build cache skipped sets no time limit", async () => {
  const cached = (world) => reaches("a")(world) && (world.isEdited ? 25_000 : 0);
  expect((await scriptedLab({ command: "gradle test", files: { near: { cached } } }).judge(["a"])).statuses).toEqual({
    a: "survived",
  });
});

test("without switches, survivors of one function are confirmed apart, since one may hide the other", async () => {
  const files = { near: { one: reaches("a", "b") }, far: { two: ({ has }) => has("a") || !has("b") } };
  const { statuses } = await scriptedLab({ command: "make {tests}", files }).judge(
    ["a", "b"],
    MUTATION_RULES,
    () => "f",
  );
  expect(statuses).toEqual({ a: "survived", b: "killed" });
});

test("without switches, a survivor is not confirmed with one that takes away the call to its function", async () => {
  const files = { near: { one: reaches("a", "b") }, far: { two: ({ has }) => has("a") || !has("b") } };
  const { lab, queuesOf } = scriptedLab({ command: "make {tests}", files });
  const [[caller], [callee]] = queuesOf(["a", "b"], (line) => (line === "b" ? "Shop.p" : "pay"));
  // The scripted file ends in `p`.
  caller.edits = [{ ...caller.edits[0], start: 60, end: 61 }];
  const outcomes = await lab.judge([[caller], [callee]], MUTATION_RULES, new StageBudget(300_000, () => 0));
  expect([outcomes.get(caller).status, outcomes.get(callee).status]).toEqual(["survived", "killed"]);
});

describe("two stages", () => {
  async function runStages(files, secondMs = 300_000) {
    const { lab, queuesOf, trials, elapsedMs } = scriptedLab({ files });
    const budgets = [300_000, secondMs].map((ms) => new StageBudget(ms, elapsedMs));
    const stage = async (line, budget) => {
      const outcomes = await budget.spendOn(() => lab.screen(queuesOf([line]), MUTATION_RULES, budget));
      return [...outcomes].map(([{ id }, { status }]) => `${id} ${status}`);
    };
    const statuses = await lab.confirming(async () => [
      ...(await stage("a", budgets[0])),
      ...(await stage("bc", budgets[1])),
    ]);
    const plainRuns = trials.filter(({ way }) => way === "plain").map(({ edits }) => edits.map(({ text }) => text));
    return { statuses, plainRuns, trials };
  }

  test("confirm their survivors in one run, and screen nothing twice", async () => {
    const { statuses, plainRuns, trials } = await runStages({ near: { one: reaches("a", "b", "c") } });
    expect([statuses, plainRuns]).toEqual([["a survived", "b survived"], [["a", "b"]]]);
    expect(trials.flatMap(({ switches }) => switches)).toEqual([0, 1]);
  });

  test("go on from what confirming shows", async () => {
    const files = { near: { fills: reaches("a", "b", "c"), reads: ({ hasUnseen }) => !hasUnseen("b") } };
    expect((await runStages(files)).statuses).toEqual(["a survived", "b killed", "c survived"]);
  });

  test("confirm apart if one is short of time", async () => {
    const { plainRuns } = await runStages({ near: { one: reaches("a", "b", "c") } }, 5000);
    expect(plainRuns).toEqual([["a"], ["b"]]);
  });
});

test("a failure that the rules dismiss is no kill, unless another test fails beside it", async () => {
  const files = { near: { missing: kills("a", "b"), sound: kills("b") } };
  const dismiss = ({ test }) => (test.name === "missing" ? { cause: "missing-name", name: "fee" } : null);
  const { outcomes } = await scriptedLab({ files }).judge(["a", "b"], { ...MUTATION_RULES, dismiss });
  expect(outcomes).toMatchObject({
    a: { status: "dismissed", why: { name: "fee" } },
    b: { status: "killed", test: { name: "sound" } },
  });
});

test("a run that only shows whether a file is loaded stops at its first failure, whatever the rules", async () => {
  const files = { near: { one: ({ hasUnseen }) => !hasUnseen("broken") } };
  const { judge, trials } = scriptedLab({ files });
  expect((await judge(["a"], { ...MUTATION_RULES, dismiss: () => null })).statuses).toEqual({ a: "survived" });
  const edited = trials.filter(({ edits }) => edits.length > 0).map(({ edits, bails }) => `${edits[0].text} ${bails}`);
  expect(new Set(edited)).toEqual(new Set(["a false", "broken true"]));
});

describe("a test that fails only after those of another file", () => {
  async function judge(late) {
    const files = { first: { early: reaches("a") }, second: { late } };
    const lab = scriptedLab({ command: "mocha {tests}", files, near: ["first", "second"] });
    return [(await lab.judge(["a"])).statuses.a, [...lab.baseline.setAside.values()].map(({ why }) => why)];
  }

  test("kills if it does so only with the variant", async () => {
    expect(await judge(({ has, earlier }) => !(has("a") && earlier.includes("early")))).toEqual(["killed", []]);
  });

  test("is set aside if it passes one control by chance", async () => {
    // The baseline, twice the variant, and then a control, the variant and another control.
    const passes = [true, false, false, true, false, false];
    const late = (world) => reaches("a")(world) && (!world.earlier.includes("early") || (passes.shift() ?? true));
    expect(await judge(late)).toEqual(["survived", ["flaky"]]);
  });
});

describe("a test that does not reach a variant, and fails on its real edit", () => {
  async function judge(distant) {
    const lab = scriptedLab({ command: "mocha {tests}", files: { near: { one: reaches("a") }, far: { distant } } });
    return [(await lab.judge(["a"])).statuses.a, [...lab.baseline.setAside.values()].map(({ why }) => why)];
  }
  const givesOnEdits = (results: string) => {
    const left = results.split(" ");
    return ({ isEdited }) => !isEdited || left.shift() !== "fail";
  };

  test("kills if it follows the edit", async () => {
    expect(await judge(({ hasUnseen }) => !hasUnseen("a"))).toEqual(["killed", []]);
  });

  test("kills if it follows the edit, and leaves something behind", async () => {
    const distant = ({ hasUnseen, leftovers }) => (hasUnseen("a") ? leftovers.add("lock") : leftovers).size === 0;
    expect(await judge(distant)).toEqual(["killed", []]);
  });

  // Two runs with the variant come first. Then a control and the variant take turns.
  test.each(["fail fail pass pass", "fail fail pass fail pass fail pass pass", "fail fail fail fail pass"])(
    "is set aside if it gives: %s",
    async (results) => expect(await judge(givesOnEdits(results))).toEqual(["survived", ["flaky"]]),
  );

  test("is not called flaky if it fails on every edit, as a checksum does", async () => {
    expect(await judge(({ isEdited, way }) => !isEdited || way !== "plain")).toEqual(["unrepeatable", []]);
  });
});

describe("a second check", () => {
  const files = { near: { one: reaches("a", "b") }, far: { two: kills("a") }, other: { three: () => true } };
  const inputs = { shared: "1", tests: { near: "1", far: "1", other: "1" } };

  async function again(changes, spoil = String) {
    const first = scriptedLab({ files, inputs });
    await first.judge(["a", "b"]);
    const second = scriptedLab({ files, inputs, ...changes, stored: spoil(first.cache.serialize()) });
    return { ...(await second.judge(["a", "b"])), ran: filesRun(second.trials), trials: second.trials };
  }

  test("runs nothing if nothing has changed", async () => {
    expect(await again({})).toMatchObject({ statuses: { a: "killed", b: "survived" }, ran: [] });
  });

  test("puts a survivor only to a test file that has changed", async () => {
    const changed = {
      files: { ...files, other: { three: kills("b") } },
      inputs: { ...inputs, tests: { ...inputs.tests, other: "2" } },
    };
    const { statuses, ran } = await again(changed);
    expect([statuses, new Set(ran)]).toEqual([{ a: "killed", b: "killed" }, new Set(["other"])]);
  });

  test("judges a variant again once its killer has changed", async () => {
    const changed = {
      files: { ...files, far: { two: () => true } },
      inputs: { ...inputs, tests: { ...inputs.tests, far: "2" } },
    };
    expect((await again(changed)).statuses).toEqual({ a: "survived", b: "survived" });
  });

  test("judges everything again after any other edit, with the last killer first", async () => {
    const { trials } = await again({ inputs: { ...inputs, shared: "2" } });
    expect([...trials.find(({ switches }) => switches.length > 0).tests.keys()]).toEqual(["far", "near"]);
  });

  test.each([(text) => text.slice(0, 50), (text) => text.replace('"version":1', '"version":2')])(
    "takes only longer if the cache cannot be read: %#",
    async (spoil) => {
      const { statuses, ran } = await again({}, spoil);
      expect(statuses).toEqual({ a: "killed", b: "survived" });
      expect(ran).not.toEqual([]);
    },
  );
});
