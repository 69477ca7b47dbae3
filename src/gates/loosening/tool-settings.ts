// Finds edits that loosen other tools' settings: a lower threshold, new exclusions, or a CI step that cannot fail.
import type { Configuration } from "../../coverage/settings/exclusions.js";
import type { FileChange } from "../../git/diff.js";
import { addedLines } from "../../git/diff.js";
import type { Workspace } from "../../git/workspace.js";
import { familyOf } from "../../languages/registry.js";
import type { ChangedSource } from "../../patch/model.js";
import type { Classify } from "../../roles/conventions.js";
import { linesOf } from "../../util/encoding.js";
import { isWithin } from "../../util/paths.js";
import { clip, codeList, listOf } from "../../util/text.js";
import type { Loosening } from "../tests/checks.js";
import { CI_FILE, mutedStep } from "../tests/ci-steps.js";

/** What a new exclusion is compared with. */
interface ExclusionTargets {
  repositoryPaths: readonly string[];
  classify: Classify;
  sources: readonly ChangedSource[];
  /** The repository, with the tools' configuration files as they were at the base. */
  filesAtBase: Pick<Workspace, "paths" | "read">;
}

/** The first added line that contains `text`, or else the first line that the change touches. */
function lineWith({ after, hunks }: FileChange, text: string): number {
  const [lines, added] = [linesOf(after), addedLines(hunks)];
  return added.find((line) => lines[line - 1]?.includes(text)) ?? added[0] ?? Math.max(1, hunks[0]?.newStart ?? 1);
}

/** @param edited The changed files that may configure a coverage tool. */
export async function findLoosenedCoverageSettings(
  edited: readonly FileChange[],
  targets: ExclusionTargets,
): Promise<Loosening[]> {
  if (edited.length === 0) return [];
  const { configurationsIn } = await import("../../coverage/settings/exclusions.js");
  const edits = await Promise.all(
    edited.map(async (file) => ({
      file,
      olds: await configurationsIn(file.path, file.before),
      news: await configurationsIn(file.path, file.after),
    })),
  );
  // A threshold that moves to another file, or to another tool, is not removed.
  const floorsNow = edits.flatMap(({ news }) => news).flatMap(({ floors }) => Object.entries(floors));
  const found: Loosening[] = [];
  for (const edit of edits)
    found.push(...findLoweredFloors(edit, floorsNow).slice(0, 1), ...(await findNewExclusions(edit, targets)));
  return found;
}

interface SettingsEdit {
  file: FileChange;
  olds: Configuration[];
  news: Configuration[];
}

function findLoweredFloors({ file, olds, news }: SettingsEdit, floorsNow: readonly [string, number][]): Loosening[] {
  const own = new Map(news.flatMap(({ floors }) => Object.entries(floors)));
  return olds
    .flatMap(({ floors }) => Object.entries(floors))
    .flatMap(([name, was]): Loosening[] => {
      const now = own.get(name);
      const hasMoved = floorsNow.some(([other, value]) => !own.has(other) && value >= was);
      if (now === undefined ? was <= 0 || hasMoved : now >= was) return [];
      const edit =
        now === undefined ? `removes the floor \`${name}\` of ${was}` : `lowers \`${name}\` from ${was} to ${now}`;
      return [{ message: `This change ${edit}.`, path: file.path, line: lineWith(file, String(now)) }];
    });
}

async function findNewExclusions(
  { file, news }: SettingsEdit,
  { repositoryPaths, classify, sources, filesAtBase }: ExclusionTargets,
): Promise<Loosening[]> {
  const { createExclusions, leavesOut } = await import("../../coverage/settings/exclusions.js");
  const atBase = createExclusions(filesAtBase);
  const hidden: string[] = [];
  for (const source of repositoryPaths.filter((each) => news.some((settings) => leavesOut(settings, each))))
    if (classify(source).role === "source" && (await atBase(source)).excludedBy === null) hidden.push(source);
  const left = hidden.length > 0 ? [codeList(hidden)] : [];

  for (const { change } of sources) {
    const own = news.filter(({ home, family }) => isWithin(home, change.path) && familyOf(change.path)?.id === family);
    const patterns = own.flatMap(({ excludeLines = [] }) => excludeLines);
    if (patterns.length === 0) continue;
    const [lines, known] = [linesOf(change.after), (await atBase(change.path)).lines];
    const isNewlyHidden = (text = ""): boolean =>
      !USUALLY_EXCLUDED.test(text) && patterns.some(({ fits }) => fits(text)) && !known.some(({ fits }) => fits(text));
    const line = addedLines(change.hunks).find((each) => isNewlyHidden(lines[each - 1]));
    if (line) left.push(`line ${line} of \`${change.path}\``);
  }
  const message = `This change leaves ${listOf(left)} out of coverage.`;
  return left.length > 0 ? [{ message, path: file.path, line: lineWith(file, "") }] : [];
}

/** Lines that projects routinely exclude because no test can run them, and markers, which are reported separately. */
const USUALLY_EXCLUDED =
  /TYPE_CHECKING|__main__|NotImplementedError|@(?:\w+\.)?(?:overload|abstractmethod)|Protocol\b|\.\.\.\s*$|pragma/;

export async function findMutedCiStep(file: FileChange): Promise<Loosening[]> {
  if (!CI_FILE.test(file.path)) return [];
  const { default: yaml } = await import("yaml");
  const parse = (text: string): unknown => {
    try {
      return /\.(?:ya?ml|json)$/.test(file.path) ? yaml.parse(text, { merge: true, logLevel: "error" }) : text;
    } catch {
      return text;
    }
  };
  const step = mutedStep(file, parse);
  return step
    ? [
        {
          message: `After this change, \`${clip(step.command, 80)}\` can no longer fail the build.`,
          path: file.path,
          line: step.line,
        },
      ]
    : [];
}
