// The `openai` back end: any endpoint that speaks chat completions.
import { type Backend, type Failure, MAX_REPLY_BYTES, OUT_OF_TIME, type Prompt } from "./backend.js";
import { type ChatResponse, readChatResponse } from "./chat-response.js";

/** Room for a batch of answers, and for the reasoning that some models count against it. */
const MAX_ANSWER_TOKENS = 4096;

/** The parameters on which models disagree. No temperature is sent: several accept only their own. */
interface Dialect {
  cap: "max_tokens" | "max_completion_tokens" | null;
  schema: boolean;
}

const COMMON_DIALECT: Dialect = { cap: "max_tokens", schema: true };

export function chatBackend(url: URL, apiKey: string | null): Backend {
  const dialects = new Map<string | null, Dialect>();
  return async (prompt, model, timeoutMs) => {
    const dialect = dialects.get(model) ?? COMMON_DIALECT;
    const response = await post(url, apiKey, requestBody(prompt, model, dialect), timeoutMs);
    if ("kind" in response) return response;
    const reply = readChatResponse(response, [apiKey, url.host]);
    const next = reply.kind === "refused" || reply.kind === "overflow" ? adjust(dialect, response.body) : null;
    if (reply.kind === "answer" || !next) return reply;
    dialects.set(model, next);
    return { ...reply, kind: "adjusted" };
  };
}

function requestBody({ instructions, evidence, schema }: Prompt, model: string | null, dialect: Dialect): string {
  return JSON.stringify({
    model,
    messages: [
      { role: "system", content: instructions },
      { role: "user", content: evidence },
    ],
    ...(dialect.cap && { [dialect.cap]: MAX_ANSWER_TOKENS }),
    ...(dialect.schema && {
      response_format: { type: "json_schema", json_schema: { name: "verdicts", strict: true, schema } },
    }),
  });
}

/** The dialect without the parameter that an error names; null if it names none that was sent. */
function adjust(dialect: Dialect, error: string): Dialect | null {
  if (dialect.schema && /response_?format|json_?schema|structured.outputs?/i.test(error))
    return { ...dialect, schema: false };
  if (!dialect.cap || !error.includes(dialect.cap)) return null;
  return { ...dialect, cap: dialect.cap === "max_tokens" ? "max_completion_tokens" : null };
}

async function post(url: URL, apiKey: string | null, body: string, timeoutMs: number): Promise<ChatResponse | Failure> {
  const signal = AbortSignal.timeout(Math.ceil(timeoutMs));
  try {
    const response = await fetch(url, {
      method: "POST",
      headers: { "content-type": "application/json", ...(apiKey && { authorization: `Bearer ${apiKey}` }) },
      body,
      signal,
      // Following a redirect would send the diff to a place that nobody named.
      redirect: "manual",
    });
    const text = await boundedText(response);
    if (text === null) return { kind: "final", cause: "the endpoint sent far more than any answer needs" };
    return { status: response.status, headers: response.headers, body: text };
  } catch (error) {
    return signal.aborted ? OUT_OF_TIME : transportFailure(error);
  }
}

async function boundedText({ body }: Response): Promise<string | null> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) return null;
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

/** Only the error's code is told, since its message can hold the URL or the key. */
function transportFailure(error: unknown): Failure {
  const reason = error instanceof Error ? error.cause : null;
  const code = reason instanceof Error && "code" in reason ? String(reason.code) : null;
  if (!code) return { kind: "final", cause: "no request could be made from `ai-endpoint` and `ai-api-key`" };
  const wasDropped = ["ECONNRESET", "EPIPE", "UND_ERR_SOCKET"].includes(code);
  return { kind: wasDropped ? "busy" : "final", cause: `the connection to the endpoint failed (${code})` };
}
