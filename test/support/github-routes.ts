// What the stand-in for GitHub answers, with the limits that the real service has beyond its OpenAPI description.
import type { GitHubStandIn } from "./github-stand-in.js";

export interface Reply {
  status: number;
  body?: unknown;
  headers?: Record<string, string>;
}

const ok = (body: unknown, status = 200): Reply => ({ status, body });
export const refuse = (status: number, message: string): Reply => ({ status, body: { message } });
const NOT_FOUND = refuse(404, "Not Found");
const TOO_LONG = refuse(422, "Validation Failed: too long");

function page(items: unknown[], { parameters, url }): Reply {
  const size = Math.min(Number(parameters.per_page ?? 30), 100);
  const number = Number(parameters.page ?? 1);
  const next = new URL(url);
  next.searchParams.set("page", String(number + 1));
  const headers = number * size < items.length ? { link: `<${next}>; rel="next"` } : {};
  return { ...ok(items.slice((number - 1) * size, number * size)), headers };
}

const overLimit = (output) =>
  Buffer.byteLength(output?.summary ?? "") > 65_535 ||
  output?.annotations?.some(({ title = "", message }) => title.length > 255 || Buffer.byteLength(message) > 65_536);

const describeRun = ({ annotations, ...run }) => ({
  ...run,
  output: { ...run.output, annotations_count: annotations.length },
});

/** Updates append annotations; they never replace them. */
function applyToRun(run, { output: { annotations = [], ...output } = {}, ...fields }) {
  Object.assign(run, fields, { output, annotations: [...run.annotations, ...annotations] });
  return describeRun(run);
}

export function routesOf(github: GitHubStandIn): Record<string, (request) => Reply> {
  const byId = (items, id, answer) => {
    const item = items.find((candidate) => candidate.id === Number(id));
    return item ? answer(item) : NOT_FOUND;
  };
  const fromGit = (answer) => {
    try {
      return ok(answer());
    } catch {
      return NOT_FOUND;
    }
  };
  return {
    "GET /repos/{owner}/{repo}/issues/{issue_number}/comments": (request) =>
      page(
        github.comments.filter(({ issue }) => issue === Number(request.parameters.issue_number)),
        request,
      ),
    "POST /repos/{owner}/{repo}/issues/{issue_number}/comments": ({ parameters, body }) =>
      body.body.length > 65_536
        ? TOO_LONG
        : ok(github.addComment(body.body, github.login, Number(parameters.issue_number)), 201),
    "PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}": ({ parameters, body }) =>
      byId(github.comments, parameters.comment_id, (comment) =>
        body.body.length > 65_536 ? TOO_LONG : ok(Object.assign(comment, body)),
      ),
    "DELETE /repos/{owner}/{repo}/issues/comments/{comment_id}": ({ parameters }) =>
      byId(github.comments, parameters.comment_id, (comment) => {
        github.comments.splice(github.comments.indexOf(comment), 1);
        return { status: 204 };
      }),

    "POST /repos/{owner}/{repo}/check-runs": ({ body }) => {
      if (overLimit(body.output)) return TOO_LONG;
      const run = { id: github.nextId(), annotations: [] };
      github.checkRuns.push(run);
      return ok(applyToRun(run, body), 201);
    },
    "PATCH /repos/{owner}/{repo}/check-runs/{check_run_id}": ({ parameters, body }) =>
      byId(github.checkRuns, parameters.check_run_id, (run) =>
        overLimit(body.output) ? TOO_LONG : ok(applyToRun(run, body)),
      ),
    "GET /repos/{owner}/{repo}/commits/{ref}/check-runs": ({ parameters }) => {
      const runs = github.checkRuns.filter(
        (run) => run.head_sha === parameters.ref && run.name === parameters.check_name,
      );
      const shown = parameters.filter === "all" ? runs : runs.slice(-1);
      return ok({ total_count: shown.length, check_runs: shown.map(describeRun).reverse() });
    },

    "GET /repos/{owner}/{repo}/collaborators/{username}/permission": ({ parameters }) =>
      ok({ permission: github.permissions[parameters.username] ?? "read" }),
    "GET /repos/{owner}/{repo}/actions/runs/{run_id}/attempts/{attempt_number}/jobs": () =>
      github.jobs
        ? ok({ total_count: github.jobs.length, jobs: github.jobs })
        : refuse(403, "Resource not accessible by integration"),

    "GET /repos/{owner}/{repo}/pulls/{pull_number}": ({ parameters }) => {
      const pull = github.pulls.get(Number(parameters.pull_number));
      return pull ? ok(pull) : NOT_FOUND;
    },
    "GET /repos/{owner}/{repo}/pulls": (request) =>
      page(
        [...github.pulls.values()].filter(({ head }) => head.label === request.parameters.head),
        request,
      ),
    "GET /repos/{owner}/{repo}/compare/{basehead}": ({ parameters }) =>
      fromGit(() => ({
        merge_base_commit: { sha: github.origin.git("merge-base", ...parameters.basehead.split("...")) },
      })),
    "GET /repos/{owner}/{repo}/git/commits/{commit_sha}": ({ parameters }) =>
      fromGit(() => {
        const [sha, ...parents] = github.origin
          .git("rev-list", "--parents", "-1", parameters.commit_sha, "--")
          .split(" ");
        return { sha, parents: parents.map((parent) => ({ sha: parent })) };
      }),
  };
}
