// Whole changes, in which «old→new» marks each edit, taken through the search for refactorings.
import { describe, expect, test } from "vitest";
import { recogniseRefactorings } from "../../src/patch/refactoring/recognise.js";
import { parseSource } from "../../src/patch/source/analyse.js";
import { changeOf } from "./patch.js";

/** The analysis of each changed file. A file without an edit is a bystander. */
export async function refactor(texts: Record<string, string>) {
  const all = await Promise.all(Object.entries(texts).map(([path, text]) => changeOf(path, `${text}\n`)));
  const changes = all.filter(({ hunks }) => hunks.length > 0);
  const clues = [];
  for (const change of changes) {
    const parsed = await parseSource(change);
    expect(parsed.fallback).toBeNull();
    if (parsed.clues) clues.push({ ...parsed.clues, path: change.path });
  }
  const found = recogniseRefactorings(
    clues,
    all.map(({ path, after }) => ({ path, text: after })),
  );
  return Promise.all(changes.map((change) => parseSource(change, found.get(change.path))));
}

type Cases = Record<string, string | Record<string, string>>;

/** A text alone is the content of `path`. In a `change`, some file still owes a test. */
export function testRefactorings(
  path: string,
  { refactoring = {}, change = {} }: { refactoring?: Cases; change?: Cases },
) {
  const kindsOf = async (texts) =>
    (await refactor(typeof texts === "string" ? { [path]: texts } : texts)).map(({ kind }) => kind);
  describe(path, () => {
    for (const [title, texts] of Object.entries(refactoring))
      test(`${title} is a refactoring`, async () => {
        expect(new Set(await kindsOf(texts))).toEqual(new Set(["refactoring"]));
      });
    for (const [title, texts] of Object.entries(change))
      test(`${title} is a change`, async () => expect(await kindsOf(texts)).toContain("code"));
  });
}
