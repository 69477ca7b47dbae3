// Checks on the project as a whole. Each is off until its option is set.
import type { Check } from "../../model/result.js";
import type { ProjectEvidence } from "./evidence.js";
import { projectFloor, wholeFileFloors } from "./floors.js";
import { fileRatchet, projectRatchet } from "./ratchets.js";

export function projectChecks(evidence: ProjectEvidence): Check[] {
  const { projectThreshold, maxProjectDrop, failOnDecrease, requireBaseline } = evidence.options;
  return [
    ...(projectThreshold === null ? [] : [projectFloor(evidence, projectThreshold)]),
    ...wholeFileFloors(evidence),
    ...(maxProjectDrop === null ? [] : [projectRatchet(evidence, maxProjectDrop)]),
    ...(failOnDecrease ? fileRatchet(evidence) : []),
    ...(requireBaseline ? [baselineRequirement(evidence)] : []),
  ];
}

function baselineRequirement({ hasBaseline, compared, total }: ProjectEvidence): Check {
  const name = "require-baseline";
  if (compared) return { name, verdict: "pass", reason: "Coverage was compared with a baseline." };
  if (hasBaseline && !total)
    return { name, verdict: "skip", reason: "There is a baseline, but no coverage to compare." };
  return { name, verdict: "fail", reason: "There is no baseline to compare with, and `require-baseline` is on." };
}
