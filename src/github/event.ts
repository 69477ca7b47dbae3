// What the runner says about this run: its environment, and the parts of the event's payload that matter here.
import { readFileSync } from "node:fs";
import * as z from "zod";
import { InputError, messageOf } from "../model/errors.js";
import { commitId } from "../model/result-schema.js";
import type { Links } from "../report/markdown/render.js";

/** A pull request, as both payloads and the API write it. */
export const pullRequestSchema = z
  .object({
    number: z.int(),
    head: z.object({ sha: commitId }),
    base: z.object({ sha: commitId, ref: z.string() }),
    labels: z.array(z.object({ name: z.string() })).default([]),
    merge_commit_sha: z.string().nullish(),
  })
  .transform(({ number, head, base, labels, merge_commit_sha }) => ({
    number,
    head: head.sha,
    base: base.sha,
    baseBranch: base.ref,
    testMerge: merge_commit_sha ?? null,
    labels: labels.map(({ name }) => name),
  }));

export type PullRequest = z.output<typeof pullRequestSchema>;

const workflowRunSchema = z.object({
  id: z.int(),
  run_attempt: z.int().default(1),
  event: z.string(),
  head_sha: commitId,
  head_branch: z.string().nullable(),
  head_repository: z.object({ full_name: z.string() }).nullable(),
});

export type WorkflowRun = z.output<typeof workflowRunSchema>;

const payloadSchema = z.object({
  repository: z.object({ default_branch: z.string().optional() }).optional(),
  pull_request: pullRequestSchema.optional(),
  merge_group: z
    .object({ base_sha: commitId, base_ref: z.string(), head_sha: commitId, head_ref: z.string() })
    .optional(),
  workflow_run: workflowRunSchema.optional(),
  before: commitId.optional(),
  forced: z.boolean().optional(),
});

export interface WorkflowEvent {
  name: string;
  payload: z.output<typeof payloadSchema>;
  sha: string;
  ref: string;
  /** Null on a tag or a pull request's ref. */
  branch: string | null;
  /** `owner/name`. */
  repository: string;
  /** The repository's page. */
  repositoryUrl: string;
  apiUrl: string;
  /** Where the job summary goes. */
  summaryFile: string | undefined;
  runnerName: string | undefined;
  /** Ids grow with time across all workflows, and a re-run keeps its id. */
  run: { id: number; attempt: number };
}

export function readEvent(env: NodeJS.ProcessEnv): WorkflowEvent {
  const { GITHUB_EVENT_NAME: name, GITHUB_REPOSITORY: repository, GITHUB_REF: ref = "" } = env;
  if (!name || !repository)
    throw new InputError(
      "not-a-workflow",
      "GITHUB_EVENT_NAME or GITHUB_REPOSITORY is not set.",
      "Outside GitHub Actions, run `testwarden check`.",
    );
  return {
    name,
    payload: env.GITHUB_EVENT_PATH ? readPayload(env.GITHUB_EVENT_PATH, name) : {},
    sha: env.GITHUB_SHA ?? "",
    ref,
    branch: ref.startsWith("refs/heads/") ? branchOf(ref) : null,
    repository,
    repositoryUrl: `${env.GITHUB_SERVER_URL || "https://github.com"}/${repository}`,
    apiUrl: env.GITHUB_API_URL || "https://api.github.com",
    summaryFile: env.GITHUB_STEP_SUMMARY,
    runnerName: env.RUNNER_NAME,
    run: { id: Number(env.GITHUB_RUN_ID) || 0, attempt: Number(env.GITHUB_RUN_ATTEMPT) || 1 },
  };
}

function readPayload(file: string, name: string): WorkflowEvent["payload"] {
  try {
    const payload: unknown = JSON.parse(readFileSync(file, "utf8"));
    // A deployment's event has a `workflow_run` too, which may be null and is not what we are to judge.
    return (name === "workflow_run" ? payloadSchema : payloadSchema.omit({ workflow_run: true })).parse(payload);
  } catch (error) {
    throw new InputError(
      "bad-event",
      `The event in ${file} cannot be read: ${firstProblem(error)}.`,
      "If a tool other than GitHub's runner wrote it, give it the fields that GitHub sends.",
    );
  }
}

/** One line on why data was refused. */
export function firstProblem(error: unknown): string {
  const issue = error instanceof z.ZodError ? error.issues[0] : undefined;
  return issue ? `${issue.path.join(".") || "top level"}: ${issue.message}` : messageOf(error);
}

export function branchOf(ref: string): string {
  return ref.replace(/^(refs\/heads\/|(refs\/remotes\/)?origin\/)/, "");
}

export function runUrl({ repositoryUrl }: WorkflowEvent, runId: number): string {
  return `${repositoryUrl}/actions/runs/${runId}`;
}

export function linksAt({ repositoryUrl }: WorkflowEvent, commit: string): Links {
  return {
    lines(path, range) {
      const segments = path.split("/");
      // A saved report can name any path, and a browser would follow these out of the repository.
      if (segments.includes("..") || /\p{Surrogate}/u.test(path)) return null;
      const file = `${repositoryUrl}/blob/${commit}/${segments.map(encodeURIComponent).join("/")}`;
      if (!range) return file;
      return `${file}#L${range.start}${range.end > range.start ? `-L${range.end}` : ""}`;
    },
  };
}
