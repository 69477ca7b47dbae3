// What a chat-completions response means, in the shapes that the various providers give it.
import * as z from "zod";
import { parseJson } from "../../util/json.js";
import { type Failure, type Reply, speaksOfOverflow } from "./backend.js";
import { quote } from "./quote.js";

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

export function readChatResponse({ status, headers, body }: ChatResponse, secrets: (string | null)[]): Reply {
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
  if (first.finish_reason === "length") return { kind: "unusable", cause: "the answer was cut off" };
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
