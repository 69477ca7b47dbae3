// The `openai` back end: any endpoint that speaks chat completions.
import * as z from "zod";
import { parseJson } from "../../util/text.js";
import type { Reply } from "./backend.js";
import {
  type Backend,
  type Failure,
  MAX_REPLY_BYTES,
  OUT_OF_TIME,
  type Prompt,
  quote,
  speaksOfOverflow,
} from "./backend.js";

/** Some models refuse a higher cap than the first. Others count their reasoning against it, and need the second. */
const [USUAL_TOKENS, MAX_TOKENS] = [4096, 32_768];

/** The parameters on which models disagree. No temperature is sent: several accept only their own. */
interface Dialect {
  cap: "max_tokens" | "max_completion_tokens" | null;
  tokens: number;
  schema: boolean;
}

const COMMON_DIALECT: Dialect = { cap: "max_tokens", tokens: USUAL_TOKENS, schema: true };

export function chatBackend(url: URL, apiKey: string | null, signal: AbortSignal): Backend {
  const dialects = new Map<string | null, Dialect>();
  return async (prompt, model, timeoutMs) => {
    const dialect = dialects.get(model) ?? COMMON_DIALECT;
    // Named, since `AbortSignal.any` alone would not keep the timer from being collected.
    const timeout = AbortSignal.timeout(Math.ceil(timeoutMs));
    const response = await post(url, apiKey, requestBody(prompt, model, dialect), AbortSignal.any([signal, timeout]));
    if ("kind" in response && timeout.aborted) return OUT_OF_TIME;
    if ("kind" in response) return response;
    const reply = readChatResponse(response, [apiKey, url.host]);
    const mayGrow = reply.kind === "cut-off" && dialect.cap !== null && dialect.tokens < MAX_TOKENS;
    const isRefused = reply.kind === "refused" || reply.kind === "overflow";
    const next = mayGrow ? { ...dialect, tokens: MAX_TOKENS } : isRefused ? adjust(dialect, response.body) : null;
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
    ...(dialect.cap && { [dialect.cap]: dialect.tokens }),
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

async function post(
  url: URL,
  apiKey: string | null,
  body: string,
  signal: AbortSignal,
): Promise<ChatResponse | Failure> {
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
    return transportFailure(error);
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

export interface ChatResponse {
  status: number;
  headers: Headers;
  body: string;
}

const problem = z.union([
  z.string().transform((message) => ({ message, code: null })),
  z.object({ message: z.string().catch(""), code: z.union([z.string(), z.number()]).nullish() }),
]);
const errorBody = z.object({ error: problem });
/** Gemini wraps its errors in a list, and OpenRouter can put one in a choice. */
const reportedProblem = z.union([
  errorBody.transform(({ error }) => error),
  z.tuple([errorBody], z.unknown()).transform(([{ error }]) => error),
  z.object({ choices: z.tuple([errorBody], z.unknown()) }).transform(({ choices }) => choices[0].error),
]);

const content = z.union([
  z.string(),
  z.array(z.object({ text: z.string().catch("") })).transform((parts) => parts.map(({ text }) => text).join("")),
]);
const choice = z.object({ finish_reason: z.string().nullish(), message: z.object({ content: content.nullish() }) });
const completion = z.object({ choices: z.tuple([choice], z.unknown()) });

function readChatResponse({ status, headers, body }: ChatResponse, secrets: (string | null)[]): Reply {
  const json = parseJson(body);
  const error = reportedProblem.safeParse(json).data;
  if (status < 300 && !error) return answerIn(json);
  // OpenRouter reports a late failure in a 200, with the real status as the code.
  const realStatus = status < 300 && typeof error?.code === "number" ? error.code : status;
  // A 410 from GitHub Models calls itself temporary, which would mislead.
  const said = realStatus === 410 ? "the service is gone for good" : quote(error?.message ?? "", secrets);
  return {
    kind: kindOf(realStatus, body),
    cause: `the endpoint answered ${realStatus}${said && ` (${said})`}`,
    retryAfterMs: retryAfterMs(headers),
  };
}

function answerIn(json: unknown): Reply {
  const first = completion.safeParse(json).data?.choices[0];
  if (!first) return { kind: "final", cause: "the endpoint does not answer with chat completions" };
  if (first.finish_reason === "length") return { kind: "cut-off", cause: "the answer was cut off" };
  if (!first.message.content) return { kind: "unusable", cause: "the answer was empty" };
  return { kind: "answer", text: first.message.content };
}

function kindOf(status: number, body: string): Failure["kind"] {
  const isRedirect = status >= 300 && status < 400;
  if (isRedirect || [401, 402, 410].includes(status) || body.includes("insufficient_quota")) return "final";
  if (status === 413 || speaksOfOverflow(body)) return "overflow";
  if (status === 408 || status === 429 || status >= 500) return "busy";
  // Azure's filter objects to the text of one request, not to the model.
  return body.includes("content_filter") ? "unusable" : "refused";
}

/** `retry-after` holds seconds or a date. Azure adds the finer `retry-after-ms`. */
function retryAfterMs(headers: Headers): number | undefined {
  const after = headers.get("retry-after") ?? "";
  const readings = [
    Number.parseFloat(headers.get("retry-after-ms") ?? ""),
    /^[\d.]+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now(),
  ];
  const wait = readings.find(Number.isFinite);
  return wait === undefined ? undefined : Math.max(0, wait);
}
