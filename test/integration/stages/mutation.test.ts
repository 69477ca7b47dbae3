import { createRequire } from "node:module";
import { Ajv } from "ajv";
import { describe, expect, test, vi } from "vitest";
import { checkJson, runCli } from "../../support/process.js";
import { createBranch, type Files } from "../../support/repo.js";
import { moduleOf, revertCheck, scripted, testOf, treeState } from "../../support/revert.js";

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

  test("where the others are red, it stays a survivor, and a note says what ran", async () => {
    const { statuses, noticeIds } = await mutated(
      boundary({ "src/shop.js": "", "test/shop.test.js": testOf("shop", "ok(false)") }),
    );
    expect(statuses).toEqual(["2 survived"]);
    expect(noticeIds).toContain("mutation-narrow");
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

  test("what the time does not reach is skipped, and a note says how much", async () => {
    const command = scripted(`if (${isMutant}) setInterval(() => {}, 1000)`);
    const { statuses, notices } = await mutated(boundary(), { "test-command": command, "mutation-timeout": 4 });
    expect(statuses).toEqual(["2 skipped"]);
    expect(notices).toContainEqual(
      expect.objectContaining({ id: "mutation-incomplete", message: expect.stringContaining("1 of 1") }),
    );
  });

  test.each([
    ["no edit of it reaches them", ""],
    ["already fail", "process.exit(1)"],
    [
      "not repeatable",
      `if (${isMutant}) fs.writeFileSync('spoilt', ''); process.exit(Number(fs.existsSync('spoilt')))`,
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
  expect([await linesOf("1/2"), await linesOf("2/2")]).toEqual([new Set([2, 4]), new Set([3])]);
});

test("outside CI, outcomes are remembered until a file changes", async () => {
  vi.stubEnv("CI", "");
  const repo = boundary();
  const [first, second] = [await mutated(repo), await mutated(repo)];
  expect(first.runs).toBeGreaterThan(0);
  expect(second).toMatchObject({ statuses: ["2 survived"], runs: 0 });
  repo.write({ "test/more.test.js": testOf("price", "ok(price.total(50))") });
  expect((await mutated(repo)).statuses).toEqual(["2 killed"]);
});

test.each(["pull_request_target", "workflow_run", "issue_comment"])("nothing runs under %s", async (event) => {
  vi.stubEnv("GITHUB_EVENT_NAME", event);
  expect(await mutated(boundary())).toMatchObject({ runs: 0, noticeIds: expect.arrayContaining(["mutation-refused"]) });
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
  expect(stdout).toContain(
    "src/price.js:2  The tests still pass with `x > 50` in place of `x >= 50`. Add a test with a value exactly on the boundary.",
  );
  expect(repo.read("out.md")).toMatch(/still pass with .*x &#62; 50.* in place of/);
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
