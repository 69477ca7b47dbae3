// Judged files as the gates hand them to the model.
import { chmodSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { conclude } from "../../src/gates/file/conclusion.js";
import type { JudgedFile } from "../../src/gates/file/judge.js";
import type { Options } from "../../src/options/schema.js";
import type { ChangedTest } from "../../src/patch/tests/model.js";
import { modelStage } from "../../src/stages/ai/stage.js";
import { linesOf } from "../../src/util/encoding.js";
import { optionsWith } from "./model.js";
import { tempFolder } from "./repo.js";

const VERDICTS = { "unlinked-low": "fail", "tests-unlinked": "warning", "tests-changed": "pass" };

export const linesLike = (count: number, line: (number: number) => string) =>
  Array.from({ length: count }, (_, index) => `${line(index + 1)}\n`).join("");

function addition(path: string, after: string) {
  const hunks = [{ oldStart: 0, oldCount: 0, newStart: 1, newCount: linesOf(after).length }];
  return { path, oldPath: null, status: "added" as const, before: "", after, hunks };
}

export function sourceFile(
  path: string,
  { code = "export const a = f();\n", analysis = {}, gate = "tests-unlinked", ...judged } = {},
) {
  return {
    change: addition(path, code),
    analysis: { kind: "code", measured: null, functions: [], inlineTests: null, ...analysis },
    gate,
    verdict: VERDICTS[gate],
    reason: "The gate's reason.",
    maxSeverity: "fail",
    lines: null,
    estimated: false,
    tests: [],
    suggestedTest: null,
    ...judged,
  } as JudgedFile;
}

export const sourceFiles = (count: number, rest = {}) =>
  Array.from({ length: count }, (_, index) => sourceFile(`src/f${index}.ts`, rest));

export function testFile(path: string, code = "expect(a).toBe(1);\n", changedInSubstance = true): ChangedTest {
  return { change: addition(path, code), analysis: { changedInSubstance, written: [{ code }] } };
}

export const related = (path: string, linked: boolean, changed = true) => ({ path, linked, changed, evidence: [] });

/** Asks a stand-in. `results`, `verdicts` and `said` spare each test the unpacking. */
export async function ask(
  chat: { url: string | null },
  options: Partial<Options> = {},
  files = [sourceFile("src/a.ts")],
  changedTests = [testFile("test/other.test.ts")],
) {
  const all = optionsWith({ aiEndpoint: chat.url, aiModel: ["first"], ...options });
  const context = { options: all, env: process.env, signal: new AbortController().signal, progress() {} };
  const { findings, notices } = await modelStage(context, { files, changedTests, findings: [] });
  const results = files.map((file) =>
    conclude(
      file,
      findings.filter(({ path }) => path === file.change.path),
      all,
    ),
  );
  const said = notices.map(({ message }) => message).join("\n");
  return { results, verdicts: results.map(({ verdict }) => verdict), notices, said };
}

/** A PATH on which `copilot` is this shell script. */
export function pathWithCopilot(script: string) {
  const folder = tempFolder();
  writeFileSync(join(folder, "copilot"), `#!/bin/sh\n${script}\n`);
  chmodSync(join(folder, "copilot"), 0o755);
  return `${folder}${delimiter}${process.env.PATH}`;
}
