// The check run: a verdict on the commit, with annotations beside the diff.
import { randomUUID } from "node:crypto";
import type { Result } from "../model/result.js";
import type { Annotation } from "../report/annotations.js";
import { type MarkdownOptions, renderMarkdown } from "../report/markdown/render.js";
import { headlineOf, needsAttention } from "../report/wording/headline.js";
import { logSafe } from "../util/terminal.js";
import { clip, plural } from "../util/text.js";
import type { Api } from "./api.js";

export interface CheckRun {
  name: string;
  commit: string;
  result: Result;
  markdown: MarkdownOptions;
  annotations: readonly Annotation[];
}

const ANNOTATIONS_PER_REQUEST = 50;
/** Ten requests. More would serve no reader, and eat into the 80 writes a minute that GitHub allows. */
const MAX_ANNOTATIONS = 500;
/** GitHub takes 65,535; the rest is for a closing line. */
const MAX_SUMMARY_BYTES = 65_000;

/**
 * Of runs with one name on one commit only the newest counts. A pull request's head is also pushed, so a run that
 * judges no pull request or merge group adds its event, and cannot mask the required one.
 */
export function checkName(label: string | null, otherEvent: string | null): string {
  return `testwarden${label === null ? "" : ` (${clip(logSafe(label), 150)})`}${otherEvent ? ` on ${otherEvent}` : ""}`;
}

/** @param onLanded Told how many annotations GitHub has, after each request. */
export async function publishCheckRun(api: Api, run: CheckRun, onLanded: (count: number) => void): Promise<void> {
  const { octokit, repo, retry } = api;
  const { name, commit, result, markdown } = run;
  const annotations = run.annotations.slice(0, MAX_ANNOTATIONS).map(toApiAnnotation);
  const omitted = run.annotations.length - annotations.length;
  const summary =
    renderMarkdown(result, { ...markdown, maxBytes: MAX_SUMMARY_BYTES }) +
    (omitted > 0
      ? `\nLeft out: the ${plural(omitted, "least important annotation")}. The job summary has every finding.\n`
      : "");
  const externalId = randomUUID();
  const findOurs = async () => {
    const query = { ...repo, ref: commit, check_name: name, filter: "all", per_page: 100 } as const;
    const { data } = await octokit.rest.checks.listForRef(query);
    return data.check_runs.find((found) => found.external_id === externalId);
  };

  let id: number | undefined;
  let landed = 0;
  const sendBatch = async (isRepeat: boolean): Promise<void> => {
    const batch = annotations.slice(landed, landed + ANNOTATIONS_PER_REQUEST);
    const output = { title: headlineOf(result), summary, annotations: batch };
    // Annotations append, so a request whose answer was lost must not be sent twice.
    const found = isRepeat ? await findOurs() : undefined;
    if (found && found.output.annotations_count >= landed + batch.length) id = found.id;
    else if (id !== undefined) await octokit.rest.checks.update({ ...repo, check_run_id: id, output });
    else {
      const fields = { name, head_sha: commit, external_id: externalId, conclusion: conclusionOf(result), output };
      id = (await octokit.rest.checks.create({ ...repo, ...fields, status: "completed" })).data.id;
    }
    landed += batch.length;
  };
  do {
    await retry(sendBatch);
    onLanded(landed);
  } while (landed < annotations.length);
}

/** `neutral` satisfies a required check without looking green. */
function conclusionOf(result: Result): "failure" | "neutral" | "success" {
  if (!result.passed) return "failure";
  return needsAttention(result) ? "neutral" : "success";
}

function toApiAnnotation({ path, start, end, level, title, message }: Annotation) {
  return { path, start_line: start, end_line: end, annotation_level: level, title, message };
}
