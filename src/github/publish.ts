// Tells the result through every channel that is open. Nothing here can change the verdict or fail the step.
import type { Notice, Result } from "../model/result.js";
import type { Options } from "../options/schema.js";
import { annotationsOf } from "../report/annotations.js";
import { compareFindings, tracesOf } from "../report/findings/progress.js";
import { type MarkdownOptions, renderMarkdown } from "../report/markdown/render.js";
import { toMarkdown } from "../report/markdown/text.js";
import type { AcceptBy } from "../report/wording/finding.js";
import { prose, say, small } from "../report/wording/phrase.js";
import { type Api, causeOf } from "./api.js";
import { checkName, publishCheckRun } from "./check-run.js";
import { publishComment, type SectionUpdate } from "./comment.js";
import { linksAt, runUrl, type WorkflowEvent } from "./event.js";
import { logAnnotations, logNotice, MAX_JOB_SUMMARY_BYTES, renderFailure, writeJobSummary } from "./log.js";
import { isRefusal } from "./retry.js";
import type { Target } from "./target.js";

const CHANNELS = {
  comment: { name: "comment", permission: "pull-requests: write" },
  checkRun: { name: "check run", permission: "checks: write" },
};

type Channel = (typeof CHANNELS)[keyof typeof CHANNELS];

/** For all requests together. Waiting out a rate limit comes on top. */
const DEADLINE_MS = 40_000;
const MAX_NOTES_BYTES = 32 * 1024;

type CommentTarget = Pick<SectionUpdate, "pullNumber" | "commit" | "run">;

export class Publisher {
  private readonly refused: Channel[] = [];
  private refusal = "";
  private readonly notices: Notice[] = [];

  constructor(
    private readonly api: Api | null,
    private readonly event: WorkflowEvent,
    private readonly options: Options,
    private readonly acceptBy: AcceptBy,
  ) {}

  /** Returns the comment's id. */
  comment(result: Result, target: CommentTarget): Promise<number | null> {
    const { label, verdict, passed, findings = [] } = result;
    const options = { ...this.markdownOptions(result), fullReportUrl: runUrl(this.event, target.run.id) };
    const mayCreate = this.options.comment === "always" || verdict === "fail" || !passed;
    const render: SectionUpdate["render"] = (maxBytes, earlier) =>
      renderMarkdown(result, { ...options, maxBytes, progress: earlier && compareFindings(earlier, findings) });
    return this.updateComment({ ...target, label, verdict, passed, findings: tracesOf(findings), mayCreate, render });
  }

  /** Keeps an earlier verdict from standing in the comment once the step can no longer reach one. */
  async retract(error: unknown, target: CommentTarget): Promise<void> {
    const { label } = this.options;
    this.api?.limitTo(DEADLINE_MS);
    const render = (): string => renderFailure(error, label);
    await this.updateComment({ ...target, label, verdict: "fail", passed: false, mayCreate: false, render });
  }

  /** A check run or, failing that, as many annotations as the log can carry. */
  async annotate(result: Result, target: Target): Promise<void> {
    const run = {
      name: checkName(result.label, target.baseBranch === null ? this.event.name : null),
      commit: target.shownCommit,
      result,
      markdown: { ...this.markdownOptions(result), fullReportUrl: runUrl(this.event, this.event.run.id) },
      annotations: annotationsOf(result),
    };
    let unsent = run.annotations;
    if (this.options.checkRun)
      await this.attempt(CHANNELS.checkRun, async (api) => {
        await publishCheckRun(api, run, (landed) => {
          unsent = run.annotations.slice(landed);
        });
        unsent = [];
      });
    const rest = logAnnotations(unsent);
    if (rest) this.notices.push({ id: "annotations-omitted", level: "info", message: rest });
  }

  /** Writes the job summary, which needs no API and so comes first, and starts the clock for the rest. */
  begin(result: Result): void {
    const options = { ...this.markdownOptions(result), maxBytes: MAX_JOB_SUMMARY_BYTES - MAX_NOTES_BYTES };
    writeJobSummary(this.event.summaryFile, renderMarkdown(result, options));
    this.api?.limitTo(DEADLINE_MS);
  }

  /** Says what could not be published. */
  finish(): void {
    const notices = [...(this.refused.length > 0 ? [this.describeRefusal()] : []), ...this.notices];
    notices.forEach(logNotice);
    for (const { id, message } of notices)
      writeJobSummary(this.event.summaryFile, `\nℹ️ ${toMarkdown(say`${prose(message)} ${small(`(${id})`)}`)}\n`);
  }

  private markdownOptions({ head }: Result): MarkdownOptions {
    return { links: linksAt(this.event, head), acceptBy: this.acceptBy };
  }

  private async updateComment(update: SectionUpdate): Promise<number | null> {
    if (this.options.comment === "never") return null;
    const commented = await this.attempt(CHANNELS.comment, (api) =>
      publishComment(api, this.event, this.options.commentMarker, update),
    );
    this.notices.push(...(commented?.notices ?? []));
    return commented?.id ?? null;
  }

  private async attempt<Value>(channel: Channel, publish: (api: Api) => Promise<Value>): Promise<Value | null> {
    const refuse = (why: string): void => {
      this.refused.push(channel);
      this.refusal ||= why;
    };
    try {
      if (this.api) return await publish(this.api);
      refuse("`github-token` is empty");
    } catch (error) {
      const why = causeOf(error);
      if (isRefusal(error)) refuse(why);
      else
        this.notices.push({
          id: "publish-failed",
          level: "warning",
          message: `The ${channel.name} could not be published (${why}). The verdict stands, and the job summary has the report.`,
        });
    }
    return null;
  }

  private describeRefusal(): Notice {
    const names = this.refused.map(({ name }) => name).join(" or ");
    const permissions = this.refused.map(({ permission }) => `\`${permission}\``).join(" and ");
    return {
      id: "read-only-token",
      level: "info",
      message: `No ${names} was published (${this.refusal}). That needs ${permissions}, which a pull request from a fork never gets. The verdict stands, and the job summary has the report.`,
    };
  }
}
