// From observations to candidates: their order, whether each is linked, and why.
import { compareText } from "../util/text.js";
import type { TestCandidate } from "./model.js";
import type { Observation } from "./signals.js";
import { FEW_IMPORTERS, LINK, LINK_THRESHOLD, NOTABLE_CONTENT, RANK, weigh } from "./weights.js";

export function rank(observations: readonly Observation[]): TestCandidate[] {
  return observations
    .map((observation) => ({ observation, score: weigh(observation.signals, RANK) }))
    .sort((a, b) => b.score - a.score || compareText(a.observation.path, b.observation.path))
    .map(({ observation }) => ({
      path: observation.path,
      linked: isLinked(observation),
      evidence: evidenceOf(observation),
    }))
    .filter(({ evidence }) => evidence.length > 0);
}

function isLinked({ signals, reach, reachedBy, isNamesakes, isLookalike }: Observation): boolean {
  if (signals.name) return true;
  if (isNamesakes) return false;
  if (reach === "import" && reachedBy <= FEW_IMPORTERS && !signals.foreign) return true;
  return weigh(signals, LINK) >= LINK_THRESHOLD && !isLookalike();
}

function evidenceOf({ signals, reach }: Observation): string[] {
  const found = [
    signals.name ? "name" : signals.nameWords >= 0.5 && "similar-name",
    reach,
    signals.symbols > 0 && "symbols",
    signals.content >= NOTABLE_CONTENT && "content",
  ];
  return found.filter((word) => typeof word === "string");
}
