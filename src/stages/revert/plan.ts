// Turns the changed files into variants: each file as at the base, and each of its changed parts taken back alone.
import { posix } from "node:path";
import type { Edit, Obstacle, Subject, Variant } from "../../experiments/variant.js";
import { replaceFile } from "../../experiments/variant.js";
import type { JudgedFile } from "../../gates/file/judge.js";
import type { FileChange } from "../../git/diff.js";
import type { Site } from "../../instrument/site.js";
import { INDEX_STEM } from "../../languages/language.js";
import { languageOf } from "../../languages/registry.js";
import { groupBy } from "../../util/collections.js";
import { mentions } from "../../util/text.js";
import type { ChangedFunction } from "./functions.js";
import { endOf } from "./functions.js";
import { sharesMove } from "./refactorings.js";
import type { ChangedStatement } from "./statements.js";
import type { FunctionRevert, Reversible } from "./versions.js";
import { reversiblesOf, siteOf, stubsOf } from "./versions.js";

/** A file that can be taken back. It has a base or a stub. */
export interface RevertTarget {
  file: JudgedFile;
  reversible: Reversible;
  subject: Subject | Obstacle;
  base: Edit[] | null;
  stubs: FunctionRevert[];
}

export type Testable = RevertTarget & { subject: Subject };

export type Irreversible = "shares-move" | "new-without-functions" | "inline-tests";

export interface RevertPlan {
  targets: RevertTarget[];
  /** Why each other changed source cannot be taken back, by path. */
  irreversible: Map<string, Irreversible>;
}

/** A variant, with what it takes back. */
export interface Reversal extends Variant {
  /** Each with its stub, or null for its base. */
  parts: readonly { target: RevertTarget; stub: FunctionRevert | null }[];
}

export async function planRevert(
  files: readonly JudgedFile[],
  subjectOf: (file: JudgedFile) => Promise<Subject | Obstacle>,
): Promise<RevertPlan> {
  const plan: RevertPlan = { targets: [], irreversible: new Map() };
  const vanished = files.flatMap(({ change }) => formerPathOf(change));
  const reversibles = await reversiblesOf(files);
  for (const [index, file] of files.entries()) {
    const { path, status, after } = file.change;
    if (status === "deleted" || file.analysis.kind === "inert" || file.analysis.kind === "refactoring") continue;
    const reversible = reversibles[index] as Reversible;
    const [text, stubs] = [reversible.base, stubsOf(reversible)];
    const base = text === null ? null : [replaceFile({ path, text: after }, text), ...importedBy(text, vanished)];
    if (base || stubs.length > 0)
      plan.targets.push({ file, reversible, subject: forRevert(await subjectOf(file)), base, stubs });
    else
      plan.irreversible.set(
        path,
        sharesMove(file) ? "shares-move" : status === "added" ? "new-without-functions" : "inline-tests",
      );
  }
  return plan;
}

/** If no test is expected to load a file, its change is unnoticed either way. Finding out would cost a run of the suite. */
const forRevert = (subject: Subject | Obstacle): Subject | Obstacle =>
  "scopes" in subject && subject.isLoaded === "unknown" ? { ...subject, isLoaded: "irrelevant" } : subject;

export const isTestable = (target: RevertTarget): target is Testable => "scopes" in target.subject;

/** The switches that the revert check may turn on in a file. */
export function sitesOf({ reversible }: RevertTarget): Site[] {
  const stubs = reversible.functions.flatMap((found) => stubsOf(reversible, [found]));
  return stubs.flatMap(({ parts }) => parts.flatMap(({ site }) => site ?? []));
}

/** Some files at once, each as at the base or with a stub. */
export function takeBack(subject: Subject, parts: Reversal["parts"], functionName: string | null = null): Reversal {
  const originalOf = ({ file: { change } }: RevertTarget) => ({ path: change.path, text: change.after });
  const edits = parts.flatMap(({ target, stub }): Edit[] =>
    stub
      ? stub.parts.map(({ start, end, text }) => ({ file: originalOf(target), start, end, text }))
      : (target.base ?? []),
  );
  const sites = parts.flatMap(
    ({ target, stub }) => (stub ?? stubLikeBase(target))?.parts.map(({ site }) => site) ?? [null],
  );
  const bounds = parts.flatMap(({ target, stub }) => boundsOf(target, stub));
  const [only] = parts.length === 1 ? parts : [];
  const hasDeadCode = only?.stub && only.stub.control !== only.target.file.change.after;
  return {
    id: ["revert", ...parts.map(({ target }) => target.file.change.path), functionName].join(" "),
    subject,
    parts,
    // Two files may bring back the same deleted one.
    edits: [...groupBy(edits, ({ file, start }) => `${start} ${file.path}`).values()].map(([first]) => first),
    sites: sites.includes(null) ? [] : sites.flatMap((site) => site ?? []),
    bounds: bounds.includes(null) ? [] : bounds.flatMap((site) => site ?? []),
    functionName,
    deadCode: hasDeadCode ? replaceFile(originalOf(only.target), only.stub?.control ?? "") : undefined,
  };
}

/** Where a stub does what the base does, its switches can stand in for the base. */
function stubLikeBase({ reversible, base, stubs: [stub] }: RevertTarget): FunctionRevert | null {
  const bringsBackFiles = base?.some(({ file }) => file.text === null);
  return reversible.differsOnlyInBodies && stub?.isComplete && !bringsBackFiles ? stub : null;
}

/** If nothing but functions differ, a switch at the start of each. Null stands for a difference that has none. */
function boundsOf({ file, reversible, stubs }: RevertTarget, stub: FunctionRevert | null): (Site | null)[] {
  const { functions, statements, losesStatements } = reversible;
  const parts =
    stub?.parts ?? (stubs[0]?.isComplete && statements.length === 0 && !losesStatements ? stubs[0].parts : null);
  return (parts ?? [null]).map((part) => {
    const found = functions.find((each) => endOf(each) === part?.end);
    return found ? (siteOf(file.change.path, found, "empty") ?? siteOf(file.change.path, found, "old")) : null;
  });
}

/** The ways to take back some functions of a file, the exact one first. */
export function takeBackFunctions(target: Testable, functions: readonly ChangedFunction[]): Reversal[] {
  const name = functions.map((found) => found.name).join(" ");
  return stubsOf(target.reversible, functions).map((stub) => takeBack(target.subject, [{ target, stub }], name));
}

export function takeBackStatement(target: Testable, { offset, code, former }: ChangedStatement): Reversal {
  const { path, after } = target.file.change;
  const part = {
    start: offset,
    end: offset + code.length,
    text: former?.code ?? languageOf(path)?.syntax?.mutation.noop ?? "",
    site: null,
  };
  const text = after.slice(0, part.start) + part.text + after.slice(part.end);
  const stub = {
    text,
    parts: [part],
    control: after,
    emptied: [],
    emptiesLoader: false,
    changesSignature: false,
    isComplete: false,
  };
  return takeBack(target.subject, [{ target, stub }]);
}

/** Several files as one subject, with the tests of them all. */
export function joinSubjects(subjects: readonly [Subject, ...Subject[]]): Subject {
  const scopes = [
    ...groupBy(
      subjects.flatMap((each) => each.scopes),
      ({ harness }) => harness,
    ),
  ].map(([harness, own]) => ({
    harness,
    near: [...new Set(own.flatMap(({ near }) => near))],
    related: own.some(({ related }) => related) ? own.flatMap(({ related }) => related ?? []) : null,
  }));
  return { ...subjects[0], scopes, isLoaded: "irrelevant" };
}

type Vanished = [path: string, text: string];

function formerPathOf({ status, path, oldPath, before }: FileChange): Vanished[] {
  const former = status === "deleted" ? path : oldPath;
  return former === null ? [] : [[former, before]];
}

/** The deleted and renamed files that a text from the base may need, directly or through each other. */
function importedBy(text: string, vanished: readonly Vanished[]): Edit[] {
  const needed = new Map<string, string>();
  const importers = [text];
  for (const importer of importers)
    for (const [path, before] of vanished) {
      if (needed.has(path) || !mentions(importer, moduleName(path))) continue;
      needed.set(path, before);
      importers.push(before);
    }
  return [...needed].map(([path, before]) => replaceFile({ path, text: null }, before));
}

function moduleName(path: string): string {
  const { name, dir } = posix.parse(path);
  return INDEX_STEM.test(name) ? posix.basename(dir) : name;
}
