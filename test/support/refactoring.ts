// Whole changes, in which «old→new» marks each edit, taken through the search for refactorings.
import { describe, expect, test } from "vitest";
import { recogniseRefactorings } from "../../src/patch/refactoring/recognise.js";
import { parseSource } from "../../src/patch/source/analyse.js";
import { changeOf } from "./patch.js";

/** The analysis of each changed file. A file without an edit is a bystander. */
export async function refactor(texts: Record<string, string>) {
  const all = await Promise.all(Object.entries(texts).map(([path, text]) => changeOf(path, `${text}\n`)));
  const changes = all.filter(({ hunks }) => hunks.length > 0);
  const facts = [];
  for (const change of changes) {
    const parsed = await parseSource(change);
    expect(parsed.fallback).toBeNull();
    if (parsed.facts) facts.push({ ...parsed.facts, path: change.path });
  }
  const found = recogniseRefactorings(
    facts,
    all.map(({ path, after }) => ({ path, text: after, isTest: /[._]test\./.test(path) })),
  );
  return Promise.all(changes.map((change) => parseSource(change, found.get(change.path))));
}

type Cases = Record<string, string | Record<string, string>>;

/** A text alone is the content of `path`. A `likely` refactoring rests on a doubt. In a `change`, some file still owes a test. */
export function testRefactorings(
  path: string,
  { refactoring = {}, likely = {}, change = {} }: { refactoring?: Cases; likely?: Cases; change?: Cases },
) {
  const judge = async (texts) => {
    const files = await refactor(typeof texts === "string" ? { [path]: texts } : texts);
    const kinds = [...new Set(files.map(({ kind }) => kind))];
    return { kinds, isInDoubt: files.some(({ unresolved }) => unresolved) };
  };
  describe(path, () => {
    for (const [title, texts] of Object.entries(refactoring))
      test(`${title} is a refactoring`, async () => {
        expect(await judge(texts)).toEqual({ kinds: ["refactoring"], isInDoubt: false });
      });
    for (const [title, texts] of Object.entries(likely))
      test(`${title} is only likely a refactoring`, async () => {
        expect(await judge(texts)).toEqual({ kinds: ["refactoring"], isInDoubt: true });
      });
    for (const [title, texts] of Object.entries(change))
      test(`${title} is a change`, async () => expect((await judge(texts)).kinds).toContain("code"));
  });
}

/** `§` is the name that is renamed wherever it stands. */
export const renamed = (text: string) => text.replaceAll("§", "«old→fresh»");

export const [lose, gain] = [(text) => `«${text}\n→»`, (text) => `«→${text}\n»`];

/** The text goes from before `other` to behind it. */
export const past = (text: string, other: string) => `${lose(text)}${other}\n${gain(text)}`;

/** The text goes from the end of one file to the end of another. */
export function across(text: string, files: Record<string, string>, arriving = text) {
  const [[from, stays], [to, waits], ...rest] = Object.entries(files);
  return { [from]: `${stays}\n${lose(text)}`, [to]: `${waits}\n${gain(arriving)}`, ...Object.fromEntries(rest) };
}
