// Changes written as one text, in which «old→new» marks each edit.
import { beforeAll, describe, expect, test } from "vitest";
import { parseSource } from "../../src/patch/source/analyse.js";
import { measureSource } from "../../src/patch/source/measure.js";
import { diffed } from "./model.js";

const EDIT = /«(.*?)→(.*?)»/gs;

export async function changesOf(path: string, texts: readonly string[]) {
  const pairs = texts.map((text) => ({ before: text.replace(EDIT, "$1"), after: text.replace(EDIT, "$2") }));
  return (await diffed(pairs)).map((pair) => ({
    ...pair,
    path,
    oldPath: null,
    status: pair.before === "" ? ("added" as const) : ("modified" as const),
  }));
}

export async function changeOf(path: string, text: string) {
  return (await changesOf(path, [text]))[0];
}

/** A report on one file. */
export function reported({ covered = [], uncovered = [], partial = [], functions = [] }) {
  const none = { covered: 0, total: 0 };
  return {
    path: "",
    totals: { lines: none, branches: none, functions: none },
    lines: () => ({ covered, uncovered, partial }),
    functions: () => functions,
    branches: () => new Map(),
    missedSpans: () => [],
  };
}

export async function analyseSource(change, coverage) {
  return measureSource(change, await parseSource(change), coverage);
}

export async function analyse(path: string, text: string, report?: Parameters<typeof reported>[0]) {
  return analyseSource(await changeOf(path, text), report && reported(report));
}

/** One test per change: it parses, and comes to the kind that it is listed under. */
export function testKinds(path: string, byKind: Record<string, Record<string, string>>) {
  describe(path, () => {
    const cases = Object.entries(byKind).flatMap(([kind, texts]) =>
      Object.entries(texts).map(([title, text]) => ({ kind, title, text })),
    );
    let changes: Awaited<ReturnType<typeof changesOf>>;
    beforeAll(async () => {
      changes = await changesOf(
        path,
        cases.map(({ text }) => `${text}\n`),
      );
    });
    for (const [index, { kind, title }] of cases.entries())
      test(`${title}: ${kind}`, async () => {
        expect(changes[index].after).not.toBe(changes[index].before);
        expect(await analyseSource(changes[index], undefined)).toMatchObject({ kind, fallback: null });
      });
  });
}
