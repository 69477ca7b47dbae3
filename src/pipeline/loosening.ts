// The ways in which a change can ease what judges it, apart from our own config file.
import type { Configuration } from "../coverage/settings/exclusions.js";
import { type Caveat, noticeOf } from "../gates/findings/notices.js";
import { CI_FILE, mutedStep } from "../gates/tests/ci-steps.js";
import type { FileChange } from "../git/diff.js";
import { addedLines } from "../git/diff.js";
import { familyOf, languageOf } from "../languages/registry.js";
import type { Notice } from "../model/result.js";
import { linesOf } from "../util/encoding.js";
import { isWithin } from "../util/paths.js";
import { clip, codeList, listOf } from "../util/text.js";
import type { Context } from "./context.js";
import type { Evidence } from "./evidence.js";

export type Loosening = Pick<Notice, "message" | "path" | "line">;

export async function findLoosenings(
  context: Context,
  evidence: Evidence,
): Promise<{ notices: Notice[]; loosenings: Loosening[] }> {
  const remarks = [...markers(context, evidence), ...movesToGenerated(evidence), ...attributes(context, evidence)];
  const inFiles = [await inToolSettings(evidence), ...(await Promise.all(evidence.settings.edited.map(inCi)))];
  return {
    notices: remarks.map(noticeOf),
    loosenings: [...remarks.filter(({ hides }) => hides), ...inFiles.flat()],
  };
}

/** Under `mutation: warn`, an opt-out is how a mutant that no test can kill is put to rest, so it is only named. */
function markers({ options: { mutation } }: Context, { sources }: Evidence): Caveat[] {
  return sources.flatMap(({ change: { path }, analysis }) =>
    analysis.addedMarkers
      .filter(({ from }) => from === "coverage" || mutation !== "off")
      .map(({ line, marker, from, isWidened, hidesChange }): Caveat => {
        const message = `This change ${isWidened ? "widens the region of" : "adds"} \`${marker}\`, which exempts code from ${from}.`;
        const hides = hidesChange && (from === "coverage" || mutation === "fail");
        return { id: "marker-added", level: "warning", message, path, line, hides };
      }),
  );
}

function movesToGenerated({ roles, classify }: Evidence): Caveat[] {
  return roles.flatMap(({ path, oldPath, role }): Caveat[] => {
    if (role !== "generated" || oldPath === null || classify(oldPath).role !== "source" || !languageOf(path)) return [];
    const message = `This change moves \`${oldPath}\` to where it counts as generated, and is not judged.`;
    return [{ id: "moved-to-generated", level: "warning", message, path, hides: true }];
  });
}

function attributes({ options }: Context, { roles, settings: { head, base } }: Evidence): Caveat[] {
  const isExempt = ({ workspace }: typeof head, path: string): boolean =>
    /^(?:generated|vendored)$/.test(workspace.marks.get(path) ?? "");
  const marked = roles.filter(({ path }) => isExempt(head, path) && !isExempt(base, path));
  if (marked.length === 0) return [];
  const message = `This change edits \`.gitattributes\`, which exempts ${codeList(marked.map(({ path }) => path))} as generated or vendored.`;
  const hides =
    options.configFrom === "head" && marked.some(({ path, status }) => status !== "deleted" && languageOf(path));
  return [{ id: "attributes-edited", level: "warning", message, hides }];
}

/** The first added line that holds a text. */
function lineWith({ after, hunks }: FileChange, text: string): number {
  const [lines, added] = [linesOf(after), addedLines(hunks)];
  return added.find((line) => lines[line - 1]?.includes(text)) ?? added[0] ?? Math.max(1, hunks[0]?.newStart ?? 1);
}

async function inToolSettings(evidence: Evidence): Promise<Loosening[]> {
  const { edited } = evidence.settings;
  if (edited.length === 0) return [];
  const { configurationsIn } = await import("../coverage/settings/exclusions.js");
  const edits = await Promise.all(
    edited.map(async (file) => ({
      file,
      olds: await configurationsIn(file.path, file.before),
      news: await configurationsIn(file.path, file.after),
    })),
  );
  // A floor may move to another file, or to another tool.
  const floorsNow = edits.flatMap(({ news }) => news).flatMap(({ floors }) => Object.entries(floors));
  const found: Loosening[] = [];
  for (const edit of edits)
    found.push(...loweredFloors(edit, floorsNow).slice(0, 1), ...(await newExclusions(edit, evidence)));
  return found;
}

interface SettingsEdit {
  file: FileChange;
  olds: Configuration[];
  news: Configuration[];
}

function loweredFloors({ file, olds, news }: SettingsEdit, floorsNow: readonly [string, number][]): Loosening[] {
  const own = new Map(news.flatMap(({ floors }) => Object.entries(floors)));
  return olds
    .flatMap(({ floors }) => Object.entries(floors))
    .flatMap(([name, was]): Loosening[] => {
      const now = own.get(name);
      if (
        now === undefined ? was <= 0 || floorsNow.some(([other, value]) => !own.has(other) && value >= was) : now >= was
      )
        return [];
      const edit =
        now === undefined ? `removes the floor \`${name}\` of ${was}` : `lowers \`${name}\` from ${was} to ${now}`;
      return [{ message: `This change ${edit}.`, path: file.path, line: lineWith(file, String(now)) }];
    });
}

async function newExclusions(
  { file, news }: SettingsEdit,
  { workspace, classify, settings, sources }: Evidence,
): Promise<Loosening[]> {
  const { createExclusions, leavesOut } = await import("../coverage/settings/exclusions.js");
  const atBase = createExclusions(settings.base.toolFiles);
  const hidden: string[] = [];
  for (const source of workspace.paths.filter((each) => news.some((settings) => leavesOut(settings, each))))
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

/** Lines that no test can run, or that are named as markers already. */
const USUALLY_EXCLUDED =
  /TYPE_CHECKING|__main__|NotImplementedError|@(?:\w+\.)?(?:overload|abstractmethod)|Protocol\b|\.\.\.\s*$|pragma/;

async function inCi(file: FileChange): Promise<Loosening[]> {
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
          message: `After this change, \`${clip(step.command, 80)}\` can no longer fail.`,
          path: file.path,
          line: step.line,
        },
      ]
    : [];
}
