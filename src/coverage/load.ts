// The coverage that a check judges by.
import { groupBy } from "../util/collections.js";
import { listOf } from "../util/text.js";
import { noticesOn, unmatchedReports } from "./diagnostics.js";
import type { Coverage } from "./model/coverage.js";
import { describeOrigin, originsOf } from "./origins.js";
import {
  type Checkout,
  type CoverageOptions,
  mergeMentions,
  type Survey,
  skippedNotice,
  surveyReports,
  unusableFind,
} from "./reports.js";

/**
 * Null if coverage is switched off, or if no report is named and none is found.
 * A named report that cannot be read, or that matches no file of the repository, is an InputError.
 */
export async function loadCoverage(
  checkout: Checkout,
  cwd: string,
  options: CoverageOptions,
): Promise<Coverage | null> {
  const whole = await surveyReports(checkout, cwd, options);
  if (!whole) return null;
  const survey = withoutUnmatched(whole);
  const { reports, mentions, absentSuites } = survey;
  if (reports.length === 0 && absentSuites.length === 0) return null;

  const files = mergeMentions(mentions);
  const suites = groupBy(mentions, ({ report }) => report.suite);
  const ambiguous = mentions.flatMap(({ resolution }) => (resolution.files.length > 1 ? resolution.files : []));
  return {
    reports: reports.map(({ path, format, suite, modifiedAt }) => ({ path, format: format.name, suite, modifiedAt })),
    files,
    suites: new Map([...suites].map(([name, own]) => [name, suites.size === 1 ? files : mergeMentions(own)])),
    ambiguous: new Set(ambiguous.filter((path) => !files.has(path))),
    notices: noticesOn(survey, files),
    explain(path) {
      const own = mentions.filter(({ resolution }) => resolution.files.includes(path));
      return listOf(originsOf(own, survey.repository).map(describeOrigin)) || null;
    },
  };
}

/** A report that was merely found is left out if it matches nothing, as long as another one does. */
function withoutUnmatched(survey: Survey): Survey {
  const unmatched = unmatchedReports(survey);
  const [first] = unmatched;
  if (!first) return survey;
  const dropped = new Set(unmatched.flatMap(({ reports }) => [...reports]));
  if (!survey.discovered) throw first.error;
  if (dropped.size === survey.reports.length) throw unusableFind(first.error);
  return {
    ...survey,
    reports: survey.reports.filter((report) => !dropped.has(report)),
    mentions: survey.mentions.filter(({ report }) => !dropped.has(report)),
    notices: [...survey.notices, ...unmatched.map(({ error }) => skippedNotice(error))],
  };
}
