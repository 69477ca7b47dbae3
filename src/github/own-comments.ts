// Reads and writes our own comments on one pull request.
import { type Api, listComments } from "./api.js";
import { statusOf } from "./retry.js";

interface Comment {
  id: number;
  body: string;
}

const JOB_TOKEN_LOGIN = "github-actions[bot]";

export class OwnComments {
  private author: string | undefined;

  constructor(
    private readonly api: Api,
    private readonly pullNumber: number,
    private readonly marker: string,
  ) {}

  /** Oldest first. Anyone can paste the marker, so the author must match too. */
  async read(): Promise<Comment[]> {
    const all = await listComments(this.api, this.pullNumber);
    const marked = all.filter(({ body }) => body?.startsWith(this.marker));
    if (marked.length > 0 && this.author === undefined) {
      this.author = await this.askAuthor();
      // Nothing may come between reading and writing.
      return this.read();
    }
    return marked.filter(({ user }) => user?.login === this.author).map(({ id, body = "" }) => ({ id, body }));
  }

  /** Puts `body` in the keeper, or in a new comment, and only then deletes the duplicates. */
  async write(body: string, oldest: Comment | undefined, duplicates: readonly Comment[]): Promise<void> {
    const { octokit, repo } = this.api;
    const { issues } = octokit.rest;
    if (!oldest) {
      const { data } = await issues.createComment({ ...repo, issue_number: this.pullNumber, body });
      this.author = data.user?.login;
      return;
    }
    try {
      if (body !== oldest.body) await issues.updateComment({ ...repo, comment_id: oldest.id, body });
      for (const { id } of duplicates) await issues.deleteComment({ ...repo, comment_id: id });
    } catch (error) {
      // Someone deleted it first. The next round starts from what is left.
      if (statusOf(error) !== 404) throw error;
    }
  }

  /** GraphQL, because `GET /user` refuses the job's token and those of apps. Gitea has only the latter. */
  private async askAuthor(): Promise<string> {
    const { octokit, retry } = this.api;
    return retry(() => octokit.graphql<{ viewer: { login: string } }>("query { viewer { login } }"))
      .then(({ viewer }) => viewer.login)
      .catch(async () => (await octokit.rest.users.getAuthenticated()).data.login)
      .catch(() => JOB_TOKEN_LOGIN);
  }
}
