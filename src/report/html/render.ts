// The report as one HTML page with the diff.
import { acceptedFindings, isFileFinding, openFindings } from "../../model/findings.js";
import type { Result } from "../../model/result.js";
import { plural } from "../../util/text.js";
import { describeAccepted, describeFinding, describeId } from "../wording/finding.js";
import { labelledHeadline, toneOf } from "../wording/headline.js";
import { describeMetrics } from "../wording/metrics.js";
import { survivorsOf } from "../wording/mutants.js";
import { fileAt, joined, say } from "../wording/phrase.js";
import {
  describeBlocking,
  describeFigures,
  describeInputs,
  describeLosses,
  describeLossTotal,
  describeNotices,
  describeNotJudged,
  describeOtherChecks,
  describeSuite,
  describeWeakening,
} from "../wording/run.js";
import { describeTestCases, summariseTestCases } from "../wording/test-cases.js";
import { legendOf, type PageFile } from "./diff.js";
import { list, paragraph, tag, titled } from "./elements.js";
import { pageOf } from "./page.js";
import { anchorsOf, type Html, renderSection, type Section, sectionsOf } from "./sections.js";
import { toHtml } from "./text.js";

export function renderHtml(result: Result, texts: readonly PageFile[]): string {
  const sections = sectionsOf(result, texts);
  const anchors = anchorsOf(sections);
  const html: Html = (phrase) => toHtml(phrase, anchors);
  const checks = [
    ...openFindings(result)
      .filter((finding) => !isFileFinding(finding))
      .map((finding) => ({
        verdict: finding.verdict,
        phrase: say`${describeFinding(finding)} ${describeId(finding)}`,
      })),
    ...describeOtherChecks(result),
  ];
  const notes = [...describeNotices(result, "warning"), ...describeNotices(result, "info")];
  const headline = labelledHeadline(result);
  const testCases = list(describeTestCases(result).map(html));

  const body = [
    `<h1>${tag(toneOf(result))} ${html(headline)}</h1>`,
    paragraph(html(describeWeakening(result) ?? [])),
    paragraph(html(describeFigures(result))),
    paragraph(html(describeBlocking(result) ?? [])),
    sections.length > 1
      ? list(
          sections.flatMap((section) => indexEntry(section, html)),
          "index",
        )
      : "",
    list(
      checks.map(({ verdict, phrase }) => `${tag(verdict)} ${html(phrase)}`),
      "tagged",
    ),
    testCases &&
      `<details><summary>${summariseTestCases(result)}</summary><div class="findings">${testCases}</div></details>`,
    titled("Accepted findings", list(acceptedFindings(result).map(describeAccepted).map(html))),
    titled(describeLossTotal(result), list(describeLosses(result).map(html))),
    sections.length > 0 ? titled("Files", legendOf()) : "",
    ...sections.map((section) => renderSection(section, result, html)),
    titled("Metrics", list(describeMetrics(result, "moved").map(html))),
    titled("Coverage by suite", list(result.suites.map((suite) => html(describeSuite(suite, result))))),
    titled("Not judged", list(describeNotJudged(result).map(html))),
    titled("Notes", list(notes.map(html))),
    `<footer>Made by testwarden. ${html(describeInputs(result))}</footer>`,
  ];
  return pageOf(headline.map(({ text }) => text).join(""), body);
}

/** Only changed sources are in the index. */
function indexEntry({ judged: file }: Section, html: Html): string[] {
  if (!file) return [];
  const { covered = [], uncovered = [] } = file.lines ?? {};
  const [total, survivors] = [covered.length + uncovered.length, survivorsOf(file).length];
  const figures = [
    total > 0 ? say`${covered.length} of ${plural(total, "line")} ran` : null,
    survivors > 0 ? say`${plural(survivors, "mutant")} survived` : null,
  ];
  return [`${tag(file.verdict)} ${html(fileAt(file.path))} <span class="quiet">${html(joined(figures, " · "))}</span>`];
}
