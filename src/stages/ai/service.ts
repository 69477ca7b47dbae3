// Which service the options name, and whether anything may be sent to it.
import { InputError } from "../../model/errors.js";
import type { Notice } from "../../model/result.js";
import type { Options } from "../../options/schema.js";

export type Service =
  { provider: "openai"; url: URL; apiKey: string | null } | { provider: "copilot"; token: string | null };

const OPENAI = "https://api.openai.com/v1";
const GITHUB_MODELS_HOSTS = ["models.github.ai", "models.inference.ai.azure.com"];
const GITHUB_TOKEN = /\b(gh[opsur]|github_pat)_\w/;
const RETIRED = "GitHub Models was retired on 2026-07-30.";

/** The service to ask, or the reason to ask none. */
export function serviceOf(options: Options): Service | Notice {
  const { aiProvider, aiEndpoint, aiApiKey, githubToken } = options;
  if (aiProvider === "copilot") {
    if (!aiEndpoint) return { provider: "copilot", token: githubToken };
    throw new InputError(
      "ai-conflict",
      "`ai-provider: copilot` and `ai-endpoint` name two different services.",
      "Remove one of them.",
    );
  }
  if (!aiProvider && !aiEndpoint) {
    const message = `No model was asked, because no provider is named. ${RETIRED} Set \`ai-provider\` or \`ai-endpoint\`, or remove the other \`ai-\` options.`;
    return { id: "ai-no-provider", level: "info", message };
  }
  const url = completionsUrl(aiEndpoint ?? OPENAI);
  return objectionTo(url, options) ?? { provider: "openai", url, apiKey: aiApiKey };
}

function objectionTo(url: URL, { aiApiKey, aiModel, githubToken }: Options): Notice | null {
  if (GITHUB_MODELS_HOSTS.includes(url.hostname)) {
    const message = `No model was asked. ${RETIRED} Set \`ai-provider: copilot\`, or another \`ai-endpoint\`.`;
    return { id: "ai-retired", level: "warning", message };
  }
  const holdsToken = (text: string): boolean => GITHUB_TOKEN.test(text) || text === githubToken;
  if ([aiApiKey ?? "", ...url.searchParams.values()].some(holdsToken)) {
    const message =
      "No model was asked, because the key is a GitHub token, which is never sent to a chat endpoint. Set `ai-api-key` to the endpoint's own key.";
    return { id: "ai-github-token", level: "warning", message };
  }
  if (!aiApiKey && url.origin === new URL(OPENAI).origin) {
    const message = "No model was asked, because `ai-api-key` is empty. Pull requests from forks get no secrets.";
    return { id: "ai-no-key", level: "info", message };
  }
  if (aiModel.length === 0) {
    const message = "No model was asked, because none is named. Set `ai-model` to one that the endpoint serves.";
    return { id: "ai-no-model", level: "warning", message };
  }
  return null;
}

/** Keeps the query, where Azure's older routes name their version. */
function completionsUrl(endpoint: string): URL {
  const url = URL.canParse(endpoint) ? new URL(endpoint) : null;
  // The value may be a secret, so the message does not repeat it.
  if (!url || !["http:", "https:"].includes(url.protocol) || url.username || url.password)
    throw new InputError(
      "ai-bad-endpoint",
      "`ai-endpoint` must be an http or https URL without a user name or password.",
      "Write it like `http://localhost:11434/v1`, and put any key in `ai-api-key`.",
    );
  url.pathname = url.pathname.replace(/(\/chat\/completions)?\/*$/, "/chat/completions");
  return url;
}
