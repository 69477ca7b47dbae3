// Sets up the engine for one check: its trees, its cache, and the fallback from a copy to the checkout.
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import type { SourceSites } from "../instrument/instrumented.js";
import { Instrumented } from "../instrument/instrumented.js";
import { InputError } from "../model/errors.js";
import type { Notice } from "../model/result.js";
import type { Options } from "../options/schema.js";
import { testEnvironment } from "../runners/command/environment.js";
import { slotsFolder } from "../trees/slots.js";
import { pathInside } from "../util/paths.js";
import { replaceFile } from "../worktree/files.js";
import { OUTCOMES_FILE, stateFolder } from "../worktree/lock.js";
import type { WorktreeContext } from "../worktree/recover.js";
import type { Survey } from "../worktree/survey.js";
import { surveyWorktree } from "../worktree/survey.js";
import { NeedsCheckout } from "./baseline.js";
import { OutcomeCache } from "./cache.js";
import type { InputSources } from "./inputs.js";
import { fingerprintInputs } from "./inputs.js";
import type { Facilities } from "./lab.js";
import { Lab } from "./lab.js";
import type { TreeSettings } from "./trees.js";
import { Trees } from "./trees.js";
import type { Edit } from "./variant.js";

export type InPlaceReason =
  NeedsCheckout["why"] | { cause: "asked" } | { cause: "installs" } | { cause: "too-large"; path: string };

export interface EngineContext extends WorktreeContext {
  options: Pick<Options, "isolation" | "testWorkers" | "githubToken" | "aiApiKey">;
}

export interface EngineSettings
  extends Pick<TreeSettings, "originals" | "reports" | "holdMs">,
    Pick<InputSources, "workspace" | "isTest" | "outputs" | "settings">,
    Pick<Facilities, "onProgress"> {
  /** The text of every test command. */
  commands: readonly string[];
  onInPlace(reason: InPlaceReason): void;
}

/**
 * Gives a lab for some code. The one before it must not be used any more.
 * @param edits In place for every run.
 */
export type OpenLab = (sources: readonly SourceSites[], edits?: readonly Edit[]) => Promise<Lab>;

/** Ignored files past this are a build's output as a rule, which is cheaper to use where it is. */
const MAX_IGNORED_BYTES = 2 ** 30;
const MAX_LINES_SHOWN = 20;
/** In a copy, these would point the user's own environment at a folder that is about to go. */
const INSTALLS =
  /\b(?:pip3? install|uv sync|poetry (?:install|sync)|pdm (?:install|sync)|(?:setup\.py|maturin) develop)\b/;

/** If the tests turn out to need the checkout, `work` starts again there. */
export async function withEngine<Value>(
  context: EngineContext,
  settings: EngineSettings,
  work: (openLab: OpenLab) => Promise<Value>,
): Promise<{ value: Value; inPlace: InPlaceReason | null; notices: Notice[] }> {
  const { git, options, progress } = context;
  const { workspace } = settings;
  refuseIfNested(git.root);
  const env = testEnvironment(context.env, [options.githubToken, options.aiApiKey]);
  const maxGroupBytes = options.isolation === "copy" ? Number.POSITIVE_INFINITY : MAX_IGNORED_BYTES;
  const survey = surveyWorktree(workspace, maxGroupBytes, slotsFolder());
  const inputs = await fingerprintInputs({ ...settings, git, env }, survey);
  const file = join(await stateFolder(git), OUTCOMES_FILE);
  const stored = existsSync(file) ? readFileSync(file, "utf8") : null;
  const notices: Notice[] = [];

  async function runIn(inPlace: InPlaceReason | null): Promise<Value> {
    const mayFallBack = inPlace === null && options.isolation === "auto";
    const cache = new OutcomeCache(stored, inputs, workspace.read);
    const { originals, reports, holdMs, onProgress } = settings;
    const trees = new Trees(context, {
      isInPlace: inPlace !== null,
      maxWorkers: options.testWorkers,
      survey,
      originals,
      reports,
      holdMs,
      env,
    });
    const facilities: Facilities = {
      workers(count) {
        if (inPlace && !trees.isOpen) settings.onInPlace(inPlace);
        return trees.workers(count);
      },
      runInCheckout: mayFallBack ? (request, bench) => trees.runInCheckout(request, bench) : null,
      onNotLoaded({ file: { path } }) {
        if (mayFallBack) throw new NeedsCheckout({ cause: "copy-not-loaded", path });
      },
      showOutput(lines) {
        for (const line of lines.slice(-MAX_LINES_SHOWN)) progress(`  | ${line}`);
      },
      onProgress,
    };
    const openLab: OpenLab = async (sources, edits = []) => {
      const instrumented = await Instrumented.build(sources, workspace.read);
      const texts = new Map(sources.map(({ path, text }) => [path, text]));
      await trees.switchTo({ instrumented, edits, read: (path) => texts.get(path) ?? null });
      // What other tests make of a variant is not to be taken for the outcome of today's.
      return new Lab(
        instrumented,
        edits.length > 0 ? new OutcomeCache(null, inputs, workspace.read) : cache,
        facilities,
      );
    };
    let hasRun = false;
    const value = await work(openLab).finally(async () => {
      hasRun = trees.isOpen;
      notices.push(...(await trees.close()));
    });
    if (hasRun) await saveUnlessDisturbed(cache);
    if (hasRun) usedInPlace = inPlace;
    return value;
  }

  /** If a file changed meanwhile, nobody knows which version the tests saw. */
  async function saveUnlessDisturbed(cache: OutcomeCache): Promise<void> {
    const now = await fingerprintInputs({ ...settings, git, env }, survey);
    try {
      if (JSON.stringify(now) === JSON.stringify(inputs)) replaceFile(file, Buffer.from(cache.serialize()));
    } catch {
      // The next check only takes longer.
    }
  }

  let usedInPlace: InPlaceReason | null = null;
  const value = await runIn(whyInPlace(options.isolation, survey, settings.commands)).catch((error: unknown) =>
    error instanceof NeedsCheckout ? runIn(error.why) : Promise.reject(error),
  );
  return { value, inPlace: usedInPlace, notices };
}

function whyInPlace(
  isolation: Options["isolation"],
  { ignored }: Survey,
  commands: readonly string[],
): InPlaceReason | null {
  if (isolation !== "auto") return isolation === "copy" ? null : { cause: "asked" };
  if (commands.some((command) => INSTALLS.test(command))) return { cause: "installs" };
  const [largest] = ignored.toSorted((a, b) => b.bytes - a.bytes);
  const isTooLarge = ignored.reduce((sum, { bytes }) => sum + bytes, 0) > MAX_IGNORED_BYTES;
  return largest && isTooLarge ? { cause: "too-large", path: largest.path } : null;
}

function refuseIfNested(root: string): void {
  if (pathInside(slotsFolder(), realpathSync.native(root)) === null) return;
  throw new InputError(
    "revert-nested",
    "The test command runs testwarden in the working tree that its tests are running in.",
    "Give `test-command` a command that only runs the tests.",
  );
}
