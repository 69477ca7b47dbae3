// Turns each case of the corpus into a test. README.md, beside this file, describes the format.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { format } from "node:util";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { runProgram } from "../../src/cli/program.js";
import { inheritedEnv, runCli } from "../support/process.js";
import { Repo, tempFolder } from "../support/repo.js";
import { lacks } from "../support/runners.js";

const words = z.array(z.string());
const lines = z.array(z.number());
const oneOf = z.union([z.string(), words]);
const recordOf = (value) => z.record(z.string(), value);
const someOf = (shape) => z.strictObject(shape).partial().refine(isFilled, "expects nothing");
const isFilled = (value) => Object.keys(value).length > 0;

const files = recordOf(z.union([z.string(), words, z.null(), z.strictObject({ symlink: z.string() })])).default({});
const invocation = {
  command: words.default(["check", "--base", "main"]),
  args: words.default([]),
  json: z.boolean().default(true),
  stdin: z.string().optional(),
};

/** Strict, so that a misspelt expectation is an error and not a test that passes. */
const caseSchema = z.strictObject({
  about: z.string(),
  needs: words.default([]),
  base: files,
  first: z.strictObject(invocation).optional(),
  head: files,
  untracked: files,
  ...invocation,
  expect: someOf({
    exit: z.union([z.number(), z.array(z.number())]),
    says: z.string(),
    never: z.string(),
    workflow: z.string(),
    untouched: words,
    verdict: oneOf,
    checks: recordOf(oneOf),
    json: recordOf(z.unknown()),
    tests: recordOf(someOf({ failsWithoutChange: z.boolean(), effective: z.boolean(), flaky: z.boolean() })),
    files: recordOf(
      someOf({
        verdict: oneOf,
        gate: oneOf,
        revert: oneOf,
        covered: lines,
        uncovered: lines,
        linked: words,
        survived: lines,
        killed: lines,
        notMutated: lines,
        causes: recordOf(z.string()),
      }),
    ),
  }),
});
type Case = z.infer<typeof caseSchema>;

/** How to look for a need that is no program. */
const LIBRARY_PROBES = {
  junit4: "test -f /usr/share/java/junit4.jar",
  minitest: "ruby -rminitest -e1",
  "pytest-cov": "/usr/bin/python3 -c 'import pytest_cov'",
};

/** Whether the case has testwarden run the project's own tests, which is slow. */
export const runsTests = ({ args }: Case) => args.some((arg) => /^--(test-commands?|coverage-command)$/.test(arg));

/** Declares a test for each case that is wanted, named by its topic and file. */
export function testCorpus(isWanted: (each: Case) => boolean) {
  const paths = readdirSync(import.meta.dirname, { recursive: true, encoding: "utf8" });
  for (const path of paths.filter((each) => each.endsWith(".json")).sort()) {
    const name = path.replace(/\.json$/, "").replaceAll("\\", "/");
    const { data, error } = caseSchema.safeParse(JSON.parse(readFileSync(join(import.meta.dirname, path), "utf8")));
    if (error) throw new Error(`${name} is no valid case:\n${z.prettifyError(error)}`);
    if (!isWanted(data)) continue;
    const isMissing = data.needs.some((need) => lacks(LIBRARY_PROBES[need] ?? `command -v ${need}`));
    test.skipIf(isMissing)(`${name}: ${data.about}`, { timeout: 300_000 }, () => verify(data));
  }
}

async function verify(each: Case) {
  const repo = await build(each);
  const expected = each.expect;
  const userFiles = () => [
    repo.git("diff", "HEAD"),
    ...(expected.untouched ?? []).map((path) => existsSync(join(repo.root, path)) && repo.read(path)),
  ];
  const before = userFiles();
  const { status, stdout, stderr } = await run(repo, each);
  const output = stdout + stderr;

  // A case that expects exit code 2 must not get it from a misspelt flag or a crash.
  expect(stderr).not.toMatch(/^error: unknown (option|command)|is not an option|fault in testwarden/m);
  expect.soft(userFiles(), "the user's files").toEqual(before);
  if ("exit" in expected) expectOneOf(status, expected.exit, `the exit code, after:\n${stderr}`);
  if (expected.says) expect.soft(output).toMatch(new RegExp(expected.says, "i"));
  if (expected.never) expect.soft(output).not.toMatch(new RegExp(expected.never, "i"));
  if (expected.workflow) expect.soft(newWorkflows(repo)).toMatch(new RegExp(expected.workflow));
  if (["verdict", "checks", "json", "tests", "files"].some((key) => key in expected)) {
    expect(stdout, stderr).toMatch(/^\{/);
    verifyResult(JSON.parse(stdout), expected);
  }
}

function verifyResult(result, { verdict, checks = {}, json = {}, tests = {}, files = {} }) {
  expectOneOf(result.verdict, verdict, "the verdict");
  for (const [name, wanted] of Object.entries(checks))
    expectOneOf(result.checks.find((check) => check.name === name)?.verdict ?? "absent", wanted, name);
  for (const [path, wanted] of Object.entries(json)) expect.soft(valueAt(result, path), path).toEqual(wanted);
  for (const [title, wanted] of Object.entries(tests)) {
    const found = result.testCases?.find(({ name }) => name.endsWith(title));
    expect.soft(found, title).toMatchObject(wanted);
  }
  for (const [path, wanted] of Object.entries(files))
    verifyFile(result.files.find((file) => file.path === path) ?? { path, verdict: "skip" }, wanted);
}

function verifyFile(file, wanted) {
  const { path, mutants = [], tests = [] } = file;
  for (const key of ["verdict", "gate", "revert"]) expectOneOf(file[key], wanted[key], `${path}: ${key}`);

  const withStatus = (...statuses) => mutants.filter(({ status }) => statuses.includes(status));
  const linesOf = (some) => [...new Set(some.map(({ line }) => line))].sort((a, b) => a - b);
  const survivors = withStatus("survived");
  const killed = linesOf(withStatus("killed", "timeout"));
  const survived = linesOf(survivors);
  const causeOn = (line) => survivors.find((mutant) => mutant.line === Number(line))?.cause;
  // The last three are narrowed to the lines that the case names.
  const actual = {
    covered: file.lines?.covered ?? [],
    uncovered: file.lines?.uncovered ?? [],
    linked: tests.flatMap((each) => (each.linked ? each.path : [])).sort(),
    survived,
    killed: wanted.killed?.filter((line) => killed.includes(line)),
    notMutated: wanted.notMutated?.filter((line) => !killed.includes(line) && !survived.includes(line)),
    causes: Object.fromEntries(Object.keys(wanted.causes ?? {}).map((line) => [line, causeOn(line)])),
  };
  for (const [key, value] of Object.entries(actual))
    if (key in wanted) expect.soft(value, `${path}: ${key}`).toEqual(wanted[key]);
}

function expectOneOf(actual, wanted, label: string) {
  if (wanted !== undefined) expect.soft(actual, label).toBeOneOf([wanted].flat());
}

/** In `metrics.bundle-size.value`, a step into a list is an index, `length`, or the name of an entry. */
const valueAt = (result, path: string) =>
  path
    .split(".")
    .reduce(
      (value, key) => (Array.isArray(value) && !(key in value) ? value.find(({ name }) => name === key) : value?.[key]),
      result,
    );

function newWorkflows(repo: Repo) {
  const paths = repo.git("ls-files", "--others", ".github").split("\n").filter(Boolean);
  return paths.map((path) => repo.read(path)).join("");
}

async function build({ base, first, head, untracked }: Case) {
  const repo = write(new Repo(tempFolder()), base).init();
  if (first) await run(repo, first);
  write(repo, head).commitAsFeature();
  return write(repo, untracked);
}

const withRoot = (text: string, { root }: Repo) => text.replaceAll("{root}", root.replaceAll("\\", "/"));

function write(repo: Repo, contents: Case["base"]) {
  for (const [path, content] of Object.entries(contents)) {
    const target = join(repo.root, path);
    rmSync(target, { force: true });
    if (typeof content === "string") repo.write({ [path]: withRoot(content, repo) });
    else if (Array.isArray(content)) repo.write({ [path]: withRoot(`${content.join("\n")}\n`, repo) });
    else if (content) {
      mkdirSync(dirname(target), { recursive: true });
      symlinkSync(withRoot(content.symlink, repo), target, "junction");
    }
  }
  return repo;
}

/** A case that needs neither standard input nor a test run is spared the start of a process. */
function run(repo: Repo, each: Case) {
  const args = [...each.command, ...each.args, ...(each.json ? ["--json"] : [])];
  if (each.stdin === undefined && !runsTests(each)) return runInProcess(repo.root, args);
  return runCli(repo.root, args, { input: withRoot(each.stdin ?? "", repo) });
}

async function runInProcess(cwd: string, args: string[]) {
  const output = { stdout: "", stderr: "" };
  const appendTo = (stream) => (text) => {
    output[stream] += text;
    return true;
  };
  const spies = [
    vi.spyOn(process.stdout, "write").mockImplementation(appendTo("stdout")),
    vi.spyOn(process.stderr, "write").mockImplementation(appendTo("stderr")),
    vi.spyOn(console, "error").mockImplementation((...parts) => appendTo("stderr")(`${format(...parts)}\n`)),
  ];
  try {
    return { status: await runProgram(args, { cwd, env: inheritedEnv() }), ...output };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
