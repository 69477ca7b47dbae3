// Hunks between texts. git compares numbered copies outside the repository, so that no config, attribute, encoding or
// odd file name can change the answer.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../model/errors.js";
import { makeTempFolder } from "../process/temp.js";
import { linesOf } from "../util/encoding.js";
import type { Hunk } from "./diff.js";
import { Git } from "./git.js";

interface Texts {
  before: string;
  after: string;
}

const DIFF = [
  "diff",
  "--no-index",
  "--no-renames",
  "--text",
  "--unified=0",
  "--no-prefix",
  "--no-color",
  "--no-ext-diff",
  "--no-textconv",
];

/** Every line of text in the diff starts with a sign, so none can pass for a header. A lone CR starts no line. */
const HEADER = /\n(?:diff --git before\/(\d+) |@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@)/g;

export async function withHunks<Pair extends Texts>(
  pairs: readonly Pair[],
  env: NodeJS.ProcessEnv,
): Promise<(Pair & { hunks: Hunk[] })[]> {
  const edited = pairs.filter(({ before, after }) => before && after && before !== after);
  const found = edited.length > 0 ? await compare(edited, env) : new Map<Texts, Hunk[]>();
  return pairs.map((pair) => ({ ...pair, hunks: found.get(pair) ?? wholeFile(pair) }));
}

export function wholeFile({ before, after }: Texts): Hunk[] {
  if (Boolean(before) === Boolean(after)) return [];
  const [oldCount, newCount] = [linesOf(before).length, linesOf(after).length];
  return [{ oldStart: Math.min(1, oldCount), oldCount, newStart: Math.min(1, newCount), newCount }];
}

async function compare(pairs: readonly Texts[], env: NodeJS.ProcessEnv): Promise<Map<Texts, Hunk[]>> {
  const folder = makeTempFolder("diff");
  try {
    for (const side of ["before", "after"] as const) {
      mkdirSync(join(folder, side));
      // A final line break that comes or goes changes no line.
      for (const [index, { [side]: text }] of pairs.entries())
        writeFileSync(join(folder, side, String(index)), text.endsWith("\n") ? text : `${text}\n`);
    }
    const absent = join(folder, "absent");
    const { exitCode, stdout, stderr } = await new Git(folder, env).attempt([...DIFF, "before", "after"], {
      env: {
        GIT_DIR: absent,
        GIT_CEILING_DIRECTORIES: dirname(folder),
        HOME: absent,
        XDG_CONFIG_HOME: absent,
        GIT_CONFIG_GLOBAL: absent,
        GIT_CONFIG_NOSYSTEM: "1",
        GIT_CONFIG_COUNT: "0",
        GIT_CONFIG_PARAMETERS: "",
      },
    });
    // Exit code 1 means "they differ", but also "could not read", which leaves no output.
    if (exitCode > 1 || (exitCode === 1 && stdout.length === 0))
      throw new InputError(
        "git-failed",
        `\`git diff\` failed: ${stderr}.`,
        "Check that the temporary folder is usable.",
      );
    return hunksIn(stdout.toString("latin1"), pairs);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function hunksIn(diff: string, pairs: readonly Texts[]): Map<Texts, Hunk[]> {
  const found = new Map<Texts, Hunk[]>();
  let hunks: Hunk[] = [];
  for (const [, index, oldStart, oldCount = 1, newStart, newCount = 1] of `\n${diff}`.matchAll(HEADER)) {
    if (index) {
      hunks = [];
      found.set(pairs[Number(index)] as Texts, hunks);
    } else
      hunks.push({
        oldStart: Number(oldStart),
        oldCount: Number(oldCount),
        newStart: Number(newStart),
        newCount: Number(newCount),
      });
  }
  return found;
}
