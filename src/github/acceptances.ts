// The findings that people with write permission have accepted, in comments on the pull request.
import { type Acceptances, unmatchedNotice } from "../gates/findings/accept.js";
import type { Finding, Notice, Result } from "../model/result.js";
import { clip, codeList } from "../util/text.js";
import { type Api, causeOf, listComments } from "./api.js";
import { statusOf } from "./retry.js";

export interface AcceptCommand {
  id: string;
  reason: string;
}

export interface CommentedAcceptances {
  acceptances: Acceptances;
  notices: Notice[];
}

/** For all requests together. The job summary waits for the answer. */
const DEADLINE_MS = 20_000;
const MAX_REASON_CHARACTERS = 300;

/** `maintain` and custom roles are given as the one of these that they build on. */
const WRITE_PERMISSIONS = ["admin", "write"];

/** After a comma, only what has the form of an id is one. Anything else starts the reason. */
const COMMAND = /^ {0,3}`?\/testwarden[ \t]+accept[ \t]+(`?\w{1,20}\b`?(?:,[ \t]*`?[a-z]\w{5}\b`?)*)(.*)$/i;
const FENCE = /^ {0,3}(`{3,}|~{3,})/;

/** A command opens its line. One that is quoted, fenced or hidden in an HTML comment was not given. */
export function parseAcceptCommands(body: string): AcceptCommand[] {
  const visible = body.replace(/<!--[\s\S]*?(?:-->|$)/g, "").replaceAll("\u200b", "");
  const commands: AcceptCommand[] = [];
  let openFence: string | undefined;
  for (const line of visible.split(/\r\n?|\n/)) {
    const fence = FENCE.exec(line)?.[1];
    if (openFence === undefined) openFence = fence;
    else if (fence?.startsWith(openFence)) openFence = undefined;
    const [, ids = "", rest = ""] = (openFence === undefined && COMMAND.exec(line.replaceAll("\u00a0", " "))) || [];
    const words = rest.replace(/^[\s:,.–—-]+/, "").trimEnd();
    // The whole command may stand in backticks, as it does in our own comment.
    const reason = clip(line.trimStart().startsWith("`") ? words.replace(/`$/, "") : words, MAX_REASON_CHARACTERS);
    for (const id of ids.toLowerCase().match(/\w+/g) ?? []) commands.push({ id, reason });
  }
  return commands;
}

/** Asks GitHub only if there is a finding to accept. If it does not answer, no comment counts. */
export async function readAcceptances(
  api: Api | null,
  pullNumber: number,
  { findings = [], passed }: Pick<Result, "findings" | "passed">,
): Promise<CommentedAcceptances> {
  if (findings.length === 0) return { acceptances: new Map(), notices: [] };
  const unanswered = (question: string, cause: string, level: Notice["level"]): CommentedAcceptances => {
    const message = `Comments that accept findings were ignored, because GitHub did not say ${question} (${cause}). Check \`github-token\`, and run the job again.`;
    return { acceptances: new Map(), notices: [{ id: "accept-unverified", level, message }] };
  };
  // Perhaps nobody tried to accept anything, so this is worth a reader's time only if the run blocks.
  const levelIfUnread = passed ? "info" : "warning";
  if (!api) return unanswered("what the comments are", "there is no token", levelIfUnread);
  api.limitTo(DEADLINE_MS);
  let commands: SignedCommand[];
  try {
    commands = await listCommands(api, pullNumber);
  } catch (error) {
    return unanswered("what the comments are", causeOf(error), levelIfUnread);
  }
  return keepPermitted(api, commands, findings).catch((error: unknown) =>
    unanswered("who has write permission", causeOf(error), "warning"),
  );
}

interface SignedCommand extends AcceptCommand {
  by: string;
}

async function listCommands(api: Api, pullNumber: number): Promise<SignedCommand[]> {
  const comments = await api.retry(() => listComments(api, pullNumber));
  return comments.flatMap(({ user, body = "" }) =>
    // With a person's token, our own comment is that person's, and it quotes the pull request.
    user && user.type !== "Bot" && !body.startsWith("<!-- testwarden:")
      ? parseAcceptCommands(body).map((command) => ({ ...command, by: user.login }))
      : [],
  );
}

async function keepPermitted(
  api: Api,
  commands: readonly SignedCommand[],
  findings: readonly Finding[],
): Promise<CommentedAcceptances> {
  const ids = new Set(findings.map(({ id }) => id));
  const matching = commands.filter(({ id }) => ids.has(id));
  const writers = new Set<string>();
  for (const login of new Set(matching.map(({ by }) => by))) if (await mayWrite(api, login)) writers.add(login);
  const acceptances = new Map(
    matching.filter(({ by }) => writers.has(by)).map(({ id, by, reason }) => [id, { by, reason }]),
  );

  const notices: Notice[] = [];
  const refused = matching.filter(({ id }) => !acceptances.has(id));
  if (refused.length > 0) {
    const [names, people] = [codeList(refused.map(({ id }) => id)), codeList(refused.map(({ by }) => by))];
    const message = `Only someone with write permission can accept ${names}, and GitHub does not list that permission for ${people}.`;
    notices.push({ id: "accept-refused", level: "warning", message });
  }
  // These may be fixed by now, or belong to a step with another label, so the note is folded away.
  const unknown = commands.filter(({ id }) => !ids.has(id)).map(({ id }) => id);
  if (unknown.length > 0) notices.push(unmatchedNotice(unknown, "info"));
  return { acceptances, notices };
}

/** A comment's `author_association` cannot tell: a member of the organisation, or a collaborator, may only read. */
async function mayWrite({ octokit, repo, retry }: Api, username: string): Promise<boolean> {
  try {
    const { data } = await retry(() => octokit.rest.repos.getCollaboratorPermissionLevel({ ...repo, username }));
    return WRITE_PERMISSIONS.includes(data.permission);
  } catch (error) {
    // The account is gone.
    if (statusOf(error) === 404) return false;
    throw error;
  }
}

/** A fork's report can claim that anyone accepted a finding. A name stays only if that person's comment says so. */
export async function withConfirmedNames(api: Api | null, pullNumber: number, result: Result): Promise<Result> {
  const claimed = result.findings?.filter(({ accepted }) => accepted !== null && accepted.by !== null) ?? [];
  const { acceptances } = await readAcceptances(api, pullNumber, { findings: claimed, passed: true });
  const confirm = (finding: Finding): Finding =>
    finding.accepted ? { ...finding, accepted: acceptances.get(finding.id) ?? { by: null, reason: "" } } : finding;
  return { ...result, findings: result.findings?.map(confirm) };
}
