// Findings as Markdown: a block for each file, and in it a list by function.
import { findingsByFile } from "../../model/findings.js";
import type { FileResult, Finding, Result } from "../../model/result.js";
import { type Block, blocksOf, groupByFunction } from "../findings/blocks.js";
import {
  describeContext,
  describeMiss,
  describeName,
  describeNextStep,
  describeOpinions,
  minorMissesOf,
} from "../wording/file.js";
import {
  describeFinding,
  describeId,
  describeInFile,
  describeInFunction,
  describeShortfall,
} from "../wording/finding.js";
import { VERDICT_ICONS } from "../wording/headline.js";
import { code, joined, type Phrase, prose, say, shortenable } from "../wording/phrase.js";

const MAX_MINOR_MISSES = 3;

export class FindingsWriter {
  private readonly findingsOn: (path: string) => Finding[];

  /** @param newIds The findings that the last push brought. */
  constructor(
    private readonly result: Result,
    private readonly text: (phrase: Phrase) => string,
    private readonly newIds: ReadonlySet<string>,
  ) {
    this.findingsOn = findingsByFile(result.findings);
  }

  writeBlocks(findings: readonly Finding[]): string {
    return blocksOf(findings, this.result.files)
      .map((block) => this.writeBlock(block))
      .join("\n\n");
  }

  /** A row of the table of files that need nothing. */
  writeRow(file: FileResult): string {
    const found = this.text(joined([prose(file.reason), ...this.describeBackground(file)], " "));
    const context = this.text(describeContext(file, this.result));
    const aside = context && `<br><sub>${context}</sub>`;
    return `| ${VERDICT_ICONS[file.verdict]} | ${this.text(describeName(file))} | ${found}${aside} |\n`;
  }

  private writeBlock({ file, findings }: Block): string {
    const [first] = findings;
    const icon = VERDICT_ICONS[first.verdict];
    if (!file) return `${icon} ${this.writeFinding(first, describeFinding)}`;

    const item = (finding: Finding, describe: (finding: Finding) => Phrase): string =>
      `- ${finding.verdict === first.verdict ? "" : `${VERDICT_ICONS[finding.verdict]} `}${this.writeFinding(finding, describe)}`;
    const items = groupByFunction(findings).flatMap((own) => {
      if (own.length === 1) return item(own[0], describeInFile);
      const title = this.text(say`In ${code(own[0].function ?? "")}:`);
      return [`- ${title}`, ...own.map((finding) => `  ${item(finding, describeInFunction)}`)];
    });
    const nextStep = describeNextStep(file);
    const title = `${icon} **${this.text(describeName(file))}**${nextStep ? ` → ${this.text(nextStep)}` : ""}`;
    const all = this.findingsOn(file.path);
    // Where a file's findings go on in the fold, what holds for the whole file is not said again.
    if (first !== all[0]) return [title, ...items].join("\n");

    const shortfall = describeShortfall(file, all);
    const context = this.text(describeContext(file, this.result));
    const lead = `${title}${shortfall ? `<br>${this.text(shortfall)}` : ""}${context && ` <sub>${context}</sub>`}`;
    return [lead, ...items, ...this.describeBackground(file).map((phrase) => `- ${this.text(phrase)}`)].join("\n");
  }

  private writeFinding(finding: Finding, describe: (finding: Finding) => Phrase): string {
    return `${this.newIds.has(finding.id) ? "🆕 " : ""}${this.text(say`${describe(finding)} ${describeId(finding)}`)}`;
  }

  /** What is known of a file besides its findings. */
  private describeBackground(file: FileResult): Phrase[] {
    const findings = this.findingsOn(file.path);
    const misses = minorMissesOf(file, findings).map((miss) => describeMiss(file.path, miss));
    const minor = misses.length > 0 ? [shortenable(misses, " ", MAX_MINOR_MISSES, "place")] : [];
    return [...minor, ...describeOpinions(file, findings)];
  }
}
