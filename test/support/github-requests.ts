// What GitHub's REST API accepts on the routes that we use, after its OpenAPI description.
// The objects are closed, unlike GitHub's own, so that a misspelt field does not get through.
import * as z from "zod";

const text = z.string();
const id = z.coerce.number().int();
const paging = { per_page: id.optional(), page: id.optional() };
const comment = z.strictObject({ body: text });

const annotation = z.strictObject({
  path: text,
  start_line: z.int(),
  end_line: z.int(),
  annotation_level: z.enum(["notice", "warning", "failure"]),
  message: text,
  title: text.optional(),
});
const output = z.strictObject({
  title: text,
  summary: text.max(65_535),
  annotations: z.array(annotation).max(50).optional(),
});
const completedRun = z.strictObject({
  name: text,
  head_sha: text,
  external_id: text.optional(),
  status: z.literal("completed"),
  conclusion: z.enum([
    "action_required",
    "cancelled",
    "failure",
    "neutral",
    "success",
    "skipped",
    "stale",
    "timed_out",
  ]),
  output: output.optional(),
});

/** By route below `/repos/{owner}/{repo}`: its other parameters, and its body. */
const REQUESTS: Record<string, [parameters: z.ZodRawShape, body?: z.ZodType]> = {
  "GET /issues/{issue_number}/comments": [{ issue_number: id, ...paging }],
  "POST /issues/{issue_number}/comments": [{ issue_number: id }, comment],
  "PATCH /issues/comments/{comment_id}": [{ comment_id: id }, comment],
  "DELETE /issues/comments/{comment_id}": [{ comment_id: id }],
  "POST /check-runs": [{}, completedRun],
  "PATCH /check-runs/{check_run_id}": [{ check_run_id: id }, z.strictObject({ output })],
  "GET /commits/{ref}/check-runs": [
    { ref: text, check_name: text.optional(), filter: z.enum(["latest", "all"]).optional(), ...paging },
  ],
  "GET /collaborators/{username}/permission": [{ username: text }],
  "GET /actions/runs/{run_id}/attempts/{attempt_number}/jobs": [{ run_id: id, attempt_number: id, ...paging }],
  "GET /pulls/{pull_number}": [{ pull_number: id }],
  "GET /pulls": [{ state: z.enum(["open", "closed", "all"]).optional(), head: text.optional(), ...paging }],
  "GET /compare/{basehead}": [{ basehead: text, ...paging }],
  "GET /git/commits/{commit_sha}": [{ commit_sha: text }],
};

/** What is wrong with a request to a route such as `GET /repos/{owner}/{repo}/pulls`; null if nothing is. */
export function violationOf(route: string, parameters: object, body: unknown) {
  const [own, bodySchema = z.null()] = REQUESTS[route.replace("/repos/{owner}/{repo}", "")];
  const schema = z.object({ parameters: z.strictObject({ owner: text, repo: text, ...own }), body: bodySchema });
  const { error } = schema.safeParse({ parameters, body });
  return error ? `${route}: ${z.prettifyError(error)}` : null;
}
