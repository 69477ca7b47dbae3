// Keeps one comment on a pull request, shared by any number of steps that may write at the same moment.
// GitHub has no conditional write for comments. So each writer merges its section into what it reads, waits out the
// writes that were already under way, and reads again until its section has stuck and only the oldest comment is left.
import type { Options } from "../options/schema.js";
import { type Links, renderMarkdown } from "../report/markdown.js";
import type { Notice, Result } from "../result.js";
import { clip } from "../text/words.js";
import { type Api, currentPullRequest } from "./api.js";
import { runUrl, type WorkflowEvent } from "./event.js";
import { statusOf } from "./retry.js";
import {
  compareRecency,
  type Layout,
  latestSections,
  markerLine,
  readSections,
  roomFor,
  type Section,
  writeComment,
} from "./sections.js";

export interface Contribution {
  pullNumber: number;
  /** The pull request's head that `result` speaks of. */
  commit: string;
  /** The run that judged it. */
  run: WorkflowEvent["run"];
  result: Result;
  links: Links;
}

export interface Commented {
  id: number | null;
  notices: Notice[];
}

interface Comment {
  id: number;
  body: string;
}

const MAX_ROUNDS = 10;
/** Several times what a rival needs between reading the comment and writing it. */
const SETTLE_MS = 2000;
const MAX_SETTLE_MS = 10_000;
const MAX_LABEL_CHARACTERS = 150;
const JOB_TOKEN_LOGIN = "github-actions[bot]";

const SHARED_LABEL: Notice = {
  id: "label-shared",
  level: "warning",
  message: "Another step of this run has the same `label`, so their reports replace each other. Give each its own.",
};

export async function publishComment(
  api: Api,
  event: WorkflowEvent,
  options: Pick<Options, "comment" | "commentMarker">,
  contribution: Contribution,
): Promise<Commented> {
  const { pullNumber, result } = contribution;
  const thread = new Thread(api, pullNumber, markerLine(options.commentMarker));
  const head = (await currentPullRequest(api, pullNumber))?.head ?? null;
  const layout: Layout = { marker: options.commentMarker, head, runUrl: (run) => runUrl(event, run) };
  const mayCreate = options.comment === "always" || result.verdict === "fail" || !result.passed;
  const notices: Notice[] = [];
  let own: Section | undefined;
  let known: Section[] = [];
  let hasWritten = false;

  /** The comment's id once there is nothing left to do; undefined after a write. */
  const round = async (): Promise<number | null | undefined> => {
    const [keeper, ...duplicates] = await thread.read();
    if (!keeper && !mayCreate) return null;
    const kept = readSections(keeper?.body ?? "");
    const present = [...duplicates.flatMap(({ body }) => readSections(body)), ...kept];
    own ??= sectionOf(contribution, present, layout);
    const mine = own;
    if (notices.length === 0 && present.some((other) => isRival(other, mine))) notices.push(SHARED_LABEL);
    // Sections seen earlier are carried along, which repairs what a rival's write lost.
    known = latestSections([...known, mine, ...present], head);
    const body = writeComment(known, layout);
    const hasStuck = hasWritten && known.every((section) => holds(kept, section, head));
    if (keeper && duplicates.length === 0 && (hasStuck || body === keeper.body)) return keeper.id;
    await thread.write(body, keeper, duplicates);
    hasWritten = true;
    return undefined;
  };

  for (let rounds = 0; rounds < MAX_ROUNDS; rounds++) {
    const started = Date.now();
    const id = await api.retry(round);
    if (id !== undefined) return { id, notices };
    // A lone step without a label has no rivals to wait for. Chance keeps rivals from meeting again.
    const settle = Math.min(MAX_SETTLE_MS, SETTLE_MS + Date.now() - started) * (1 + Math.random() / 2);
    if (known.some(({ label }) => label !== null)) await api.pause(settle);
  }
  throw new Error("other jobs kept overwriting it");
}

/** If the comment already says the same of the same commit, that section stands and nothing is written. */
function sectionOf({ result, links, commit, run }: Contribution, present: readonly Section[], layout: Layout): Section {
  const label = result.label === null ? null : clip(result.label, MAX_LABEL_CHARACTERS);
  const text = renderMarkdown(result, {
    links,
    maxBytes: roomFor(label, present),
    fullReportUrl: layout.runUrl(run.id),
  }).trim();
  const { verdict, passed } = result;
  return (
    present.find((other) => other.label === label && other.commit === commit && other.text === text) ?? {
      version: 1,
      label,
      verdict,
      passed,
      commit,
      run: run.id,
      attempt: run.attempt,
      time: Date.now(),
      text,
    }
  );
}

function holds(sections: readonly Section[], wanted: Section, head: string | null): boolean {
  return sections.some((section) => section.label === wanted.label && compareRecency(section, wanted, head) >= 0);
}

function isRival(a: Section, b: Section): boolean {
  return (
    a.label === b.label && a.commit === b.commit && a.run === b.run && a.attempt === b.attempt && a.time !== b.time
  );
}

/** Our comments on one pull request. */
class Thread {
  private author: string | undefined;

  constructor(
    private readonly api: Api,
    private readonly pullNumber: number,
    private readonly marker: string,
  ) {}

  /** Oldest first. Anyone can paste the marker, so the author must match too. */
  async read(): Promise<Comment[]> {
    const { octokit, repo } = this.api;
    const all = await octokit.paginate(octokit.rest.issues.listComments, {
      ...repo,
      issue_number: this.pullNumber,
      per_page: 100,
    });
    const marked = all.filter(({ body }) => body?.startsWith(this.marker));
    if (marked.length > 0 && this.author === undefined) {
      this.author = await this.askAuthor();
      // Nothing may come between reading and writing.
      return this.read();
    }
    return marked.filter(({ user }) => user?.login === this.author).map(({ id, body = "" }) => ({ id, body }));
  }

  async write(body: string, keeper: Comment | undefined, duplicates: readonly Comment[]): Promise<void> {
    const { octokit, repo } = this.api;
    const { issues } = octokit.rest;
    if (!keeper) {
      const { data } = await issues.createComment({ ...repo, issue_number: this.pullNumber, body });
      this.author = data.user?.login;
      return;
    }
    try {
      if (body !== keeper.body) await issues.updateComment({ ...repo, comment_id: keeper.id, body });
      for (const { id } of duplicates) await issues.deleteComment({ ...repo, comment_id: id });
    } catch (error) {
      // Someone deleted it first. The next round starts from what is left.
      if (statusOf(error) !== 404) throw error;
    }
  }

  /** GraphQL, because `GET /user` refuses the job's token and those of apps. */
  private async askAuthor(): Promise<string> {
    const { octokit, retry } = this.api;
    return retry(() => octokit.graphql<{ viewer: { login: string } }>("query { viewer { login } }"))
      .then(({ viewer }) => viewer.login)
      .catch(() => JOB_TOKEN_LOGIN);
  }
}
