// `expected-reports`: a sharded run with shards missing is incomplete, not badly covered.
import { InputError } from "../../model/errors.js";
import { plural } from "../../util/text.js";
import { quoted } from "../origins.js";
import type { NamedReports } from "./named.js";

export function requireExpectedReports(expected: readonly string[], { files, absentSuites }: NamedReports): void {
  for (const entry of expected) {
    const [, suite, count] = /^(?:([^:]+?)\s*:\s*)?(\d+)$/.exec(entry) ?? [];
    if (count === undefined)
      throw new InputError(
        "bad-expected-reports",
        `\`expected-reports\` cannot be \`${entry}\`.`,
        "Give a count, as in `6`, or a suite and a count, as in `backend:6`.",
      );
    if (suite !== undefined && absentSuites.includes(suite)) continue;
    const found = new Set(files.filter((file) => suite === undefined || file.suite === suite).map(({ path }) => path));
    if (found.size >= Number(count)) continue;
    const whose = suite === undefined ? "" : ` of the suite \`${suite}\``;
    const names = found.size > 0 ? ` (${quoted(found)})` : "";
    throw new InputError(
      "incomplete",
      `Coverage is incomplete: ${found.size} of ${plural(Number(count), "expected report")}${whose} arrived${names}.`,
      "Run the missing shards again, or correct `expected-reports`.",
    );
  }
}
