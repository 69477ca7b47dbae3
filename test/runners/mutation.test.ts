import { createRequire } from "node:module";
import { Ajv } from "ajv";
import { describe, expect, test, vi } from "vitest";
import { countedRuns } from "../support/agents.js";
import { checkJson, runCli } from "../support/process.js";
import { createBranch, type Files } from "../support/repo.js";
import { moduleOf, revertCheck, scripted, testOf, treeState } from "../support/revert.js";

const priced = (body: string, statement: string, files: Files = {}) =>
  createBranch(files, { "src/price.js": moduleOf({ total: body }), "test/price.test.js": testOf("price", statement) });

const boundary = (files: Files = {}) => priced("return x >= 50", "ok(price.total(90)); ok(!price.total(10))", files);

async function mutated(repo, given = {}) {
  const result = await revertCheck(repo, { mutation: "warn", "revert-verdict": "off", ...given });
  const mutants = result.files.flatMap((file) => file.mutants);
  return { ...result, statuses: mutants.map(({ line, status }) => `${line} ${status}`) };
}

describe("outcomes", () => {
  test.each([
    ["warn", "warning"],
    ["fail", "fail"],
  ])("under %s, a file with a survivor gets a %s, and comes back", async (mutation, verdict) => {
    const repo = boundary();
    const before = treeState(repo);
    const result = await mutated(repo, { mutation });
    expect(result.files).toMatchObject([
      {
        verdict,
        decidedBy: "mutation",
        mutants: [{ line: 2, operator: "boundary", original: "x >= 50", replacement: "x > 50", status: "survived" }],
      },
    ]);
    expect(result.mutation).toEqual({ killed: 0, survived: 1, timeout: 0, invalid: 0, skipped: 0 });
    expect(treeState(repo)).toEqual(before);
  });

  test("a line stops at its first survivor", async () => {
    expect((await mutated(priced("return x > 1 && x < 9 ? 1 : 2", "ok(price.total(5))"))).statuses).toEqual([
      "2 survived",
    ]);
  });

  test("a test that only asks for some value does not catch a wrong one", async () => {
    expect((await mutated(priced("return String(x)", "ok(price.total(5) !== undefined)"))).statuses).toEqual([
      "2 survived",
    ]);
  });

  test("a survivor of the nearest tests is put to all the others", async () => {
    const files = {
      "src/shop.js": 'exports.free = (x) => require("./pri" + "ce.js").total(x);\n',
      "test/shop.test.js": testOf("shop", "ok(shop.free(50))"),
    };
    expect((await mutated(boundary(files))).statuses).toEqual(["2 killed"]);
  });

  test.each([
    ["node --test {tests}", "tests-set-aside"],
    ["for t in {tests}; do node $t || exit 1; done", "mutation-narrow"],
  ])("where another test is red under `%s`, it stays a survivor, with the note %s", async (command, id) => {
    const repo = boundary({ "src/shop.js": "", "test/shop.test.js": testOf("shop", "ok(false)") });
    const { statuses, noticeIds } = await mutated(repo, { "test-command": command });
    expect(statuses).toEqual(["2 survived"]);
    expect(noticeIds).toContain(id);
  });

  const isMutant = "fs.readFileSync('src/price.js', 'utf8').includes('x > 50')";

  test.each([
    ["invalid", "console.log('a.ts(2,1): error TS2322: no'); process.exit(2)"],
    ["timeout", "setInterval(() => {}, 1000)"],
  ])("a mutant can be %s, which is no survivor", async (status, script) => {
    const { statuses, verdict } = await mutated(boundary(), {
      "test-command": scripted(`if (${isMutant}) { ${script} }`),
    });
    expect({ statuses, verdict }).toEqual({ statuses: [`2 ${status}`], verdict: "pass" });
  });

  test.each([
    ["already fail", "process.exit(1)"],
    [
      "not repeatable",
      // The mark lies outside the tree, where no reset clears it.
      `const mark = __filename + '.spoilt'; if (${isMutant}) fs.writeFileSync(mark, ''); process.exit(+fs.existsSync(mark))`,
    ],
  ])("tests are unusable, and nothing survives or is killed, where: %s", async (words, script) => {
    const { statuses, checks } = await mutated(boundary(), { "test-command": scripted(script) });
    expect(statuses).toEqual(["2 skipped"]);
    expect(checks).toMatchObject([{ name: "tests-unusable", reason: expect.stringContaining(words) }]);
  });

  test("the revert check and mutation tell of unusable tests once", async () => {
    const { checks } = await mutated(boundary(), { "test-command": "exit 1", "revert-verdict": "warn" });
    expect(checks).toHaveLength(1);
  });
});

test("shards part the lines among them", async () => {
  const repo = priced("x = x * 2;\n  x = x * 3;\n  return x * 4", "equal(price.total(1), 24)");
  const linesOf = async (shard: string) =>
    new Set((await mutated(repo, { "mutation-shard": shard })).files[0].mutants.map(({ line }) => line));
  const [first, second] = [await linesOf("1/2"), await linesOf("2/2")];
  expect([...first, ...second].sort()).toEqual([2, 3, 4]);
  expect(Math.min(first.size, second.size)).toBe(1);
});

test("outside CI, outcomes are remembered until a file changes", async () => {
  vi.stubEnv("CI", "");
  const [repo, runs] = [boundary(), countedRuns("")];
  const given = { "test-command": `${runs.command} && node --test {tests}` };
  await mutated(repo, given);
  const first = runs.count();
  expect(first).toBeGreaterThan(0);
  expect([(await mutated(repo, given)).statuses, runs.count()]).toEqual([["2 survived"], first]);
  repo.write({ "test/more.test.js": testOf("price", "ok(price.total(50))") });
  expect((await mutated(repo, given)).statuses).toEqual(["2 killed"]);
});

test.each(["pull_request_target", "workflow_run", "issue_comment"])("nothing runs under %s", async (event) => {
  vi.stubEnv("GITHUB_EVENT_NAME", event);
  const runs = countedRuns("");
  const { noticeIds } = await mutated(boundary(), { "test-command": runs.command });
  expect([noticeIds, runs.count()]).toEqual([expect.arrayContaining(["mutation-refused"]), 0]);
});

test("without a command it is an error, unless only the config file asks for it", async () => {
  await expect(mutated(boundary(), { "test-command": "" })).rejects.toMatchObject({ id: "mutation-no-command" });
  const { noticeIds } = await revertCheck(boundary({ ".testwarden.yml": "mutation: warn\n" }), { "test-command": "" });
  expect(noticeIds).toContain("mutation-no-command");
});

test("a survivor shows in the terminal, the comment, the page and a report that fits its schema", async () => {
  const repo = boundary();
  const files = ["--markdown-file", "out.md", "--html-file", "out.html", "--mutation-report-file", "out.json"];
  const flags = ["--test-command", "node --test {tests}", "--mutation", "warn", ...files];
  const { stdout } = await runCli(repo.root, ["--base", "main", ...flags]);
  expect(stdout).toMatch(/src\/price.js:2 {2}No test has `x` equal to 50.*`x >= 50` into `x > 50`/);
  expect(repo.read("out.md")).toMatch(/No test has .* equal to 50.*x &#62; 50/);
  expect(repo.read("out.html")).toMatch(/x &#62;= .*<\/tr><tr class="mutant">.*<mark>x &#62; 50<\/mark>/);

  const schema = createRequire(import.meta.url)("mutation-testing-report-schema/mutation-testing-report-schema.json");
  const validate = new Ajv({ strict: false, validateFormats: false }).compile(schema);
  const report = JSON.parse(repo.read("out.json"));
  expect(validate(report), JSON.stringify(validate.errors)).toBe(true);
  expect(report.files["src/price.js"].mutants).toMatchObject([
    { status: "Survived", location: { start: { line: 2, column: 10 }, end: { column: 17 } } },
  ]);
  expect((await checkJson(repo.root)).mutation).toBeNull();
});
