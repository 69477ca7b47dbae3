// What `.gitattributes` says through `linguist-generated` and `linguist-vendored`.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { makeTempFolder } from "../process/temp.js";
import type { Git } from "./git.js";

export type Marks = ReadonlyMap<string, "generated" | "not-generated" | "vendored">;

/** @param index An index file to take the attributes from, in place of the working tree. */
export async function linguistMarks(git: Git, paths: readonly string[], index?: string): Promise<Marks> {
  const args = [
    "check-attr",
    ...(index ? ["--cached"] : []),
    "-z",
    "--stdin",
    "linguist-vendored",
    "linguist-generated",
  ];
  const fields = await git.fields(args, {
    input: paths.map((path) => `${path}\0`).join(""),
    env: index ? { GIT_INDEX_FILE: index } : {},
  });
  const marks = new Map<string, "generated" | "not-generated" | "vendored">();
  for (let at = 0; at < fields.length; at += 3) {
    const [path = "", attribute, value] = fields.slice(at, at + 3);
    const generated = attribute === "linguist-generated";
    if (value === "set" || value === "true") marks.set(path, generated ? "generated" : "vendored");
    else if (generated && value !== "unspecified" && !marks.has(path)) marks.set(path, "not-generated");
  }
  return marks;
}

/** Through an index of its own, since `check-attr --source` needs git 2.40. An unknown commit has no marks. */
export async function linguistMarksAt(git: Git, commit: string, paths: readonly string[]): Promise<Marks> {
  const folder = makeTempFolder("index");
  try {
    const index = join(folder, "index");
    const { exitCode } = await git.attempt(["read-tree", commit], { env: { GIT_INDEX_FILE: index } });
    return exitCode === 0 ? await linguistMarks(git, paths, index) : new Map();
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
