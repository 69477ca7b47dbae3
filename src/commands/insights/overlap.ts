// Which tests run the same lines, without comparing every pair.
import { createHash } from "node:crypto";
import type { TestMap } from "../../coverage/per-test/map.js";
import type { Insights } from "../../model/queries.js";
import { groupBy } from "../../util/collections.js";
import { compareText } from "../../util/text.js";

const SIMILAR = 0.9;
const MIN_LINES = 3;
/** A test is compared only with those that share its rarest lines, and with no more than this many. */
const MAX_CANDIDATES = 200;
const MAX_SIMILAR_EACH = 3;

/**
 * A group of tests that run exactly the same lines. Line 0 is the one that the fewest tests run, so a comparison of two
 * profiles finds a difference early.
 */
interface Profile {
  ids: string[];
  lines: Int32Array;
}

export function findOverlaps(map: TestMap): Pick<Insights, "sameLines" | "similar" | "contained"> {
  const testsByLine = [...map.files]
    .flatMap(([path, lines]) => (map.outdated.has(path) ? [] : [...lines.values()]))
    .sort((a, b) => a.length - b.length);
  const profileOf = profilesOf(map.ids, testsByLine);
  const profiles = [...new Set(profileOf.values())].sort((a, b) => compareText(nameOf(a), nameOf(b)));
  const found: ReturnType<typeof findOverlaps> = {
    sameLines: profiles.map(({ ids }) => ids).filter(({ length }) => length > 1),
    similar: [],
    contained: [],
  };

  for (const profile of profiles) {
    const { length } = profile.lines;
    const near: Insights["similar"] = [];
    let within: Profile | undefined;
    for (const other of candidatesFor(profile, testsByLine, profileOf)) {
      const isLarger = (other.lines.length - length || compareText(nameOf(other), nameOf(profile))) > 0;
      const mayBeSimilar =
        length >= Math.max(MIN_LINES, SIMILAR * other.lines.length) && near.length < MAX_SIMILAR_EACH;
      if (!isLarger || (within && !mayBeSimilar)) continue;
      const missing = countMissing(profile.lines, other.lines, mayBeSimilar ? length * (1 - SIMILAR) : 0);
      const share = (length - missing) / (other.lines.length + missing);
      if (missing === 0) within ??= other;
      if (mayBeSimilar && share >= SIMILAR)
        near.push({ tests: [nameOf(profile), nameOf(other)], percent: Math.floor(100 * share) });
    }
    found.similar.push(...near);
    if (within) found.contained.push({ test: nameOf(profile), within: nameOf(within) });
  }
  found.similar.sort((a, b) => b.percent - a.percent);
  return found;
}

const nameOf = ({ ids }: Profile): string => ids[0] as string;

/** The profile of each test that runs any line, keyed by the test's index in `ids`. */
function profilesOf(ids: readonly string[], testsByLine: readonly (readonly number[])[]): Map<number, Profile> {
  const linesByTest = ids.map((): number[] => []);
  for (const [line, tests] of testsByLine.entries())
    for (const test of tests) if (linesByTest[test]?.at(-1) !== line) linesByTest[test]?.push(line);
  const all = linesByTest.flatMap((lines, number) =>
    lines.length > 0 ? { number, lines: Int32Array.from(lines) } : [],
  );
  const groups = groupBy(all, ({ lines }) => createHash("sha256").update(lines).digest("base64"));
  return new Map(
    [...groups.values()].flatMap((group) => {
      const profile = {
        ids: group.map(({ number }) => ids[number] as string).sort(compareText),
        lines: group[0].lines,
      };
      return group.map(({ number }) => [number, profile] as const);
    }),
  );
}

/**
 * The profiles that run one of this profile's rarest lines. Any other lacks over a tenth of its lines, and so can
 * neither be similar to it nor contain it.
 */
function candidatesFor(
  profile: Profile,
  testsByLine: readonly (readonly number[])[],
  profileOf: ReadonlyMap<number, Profile>,
): Set<Profile> {
  const candidates = new Set<Profile>();
  for (const line of profile.lines.subarray(0, Math.floor(profile.lines.length * (1 - SIMILAR)) + 2))
    for (const test of testsByLine[line] ?? []) {
      if (candidates.size === MAX_CANDIDATES) return candidates;
      candidates.add(profileOf.get(test) as Profile);
    }
  return candidates;
}

/** Counts the `lines` that `others` lacks. Both are sorted. Once past `limit`, it stops and counts all lines as missing. */
function countMissing(lines: Int32Array, others: Int32Array, limit: number): number {
  let [missing, at] = [0, 0];
  for (const line of lines) {
    while (at < others.length && (others[at] as number) < line) at++;
    if (others[at] !== line && ++missing > limit + 1) return lines.length;
  }
  return missing;
}
