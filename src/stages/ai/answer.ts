// The form that a model's answer must have.
import * as z from "zod";
import type { ModelOpinion } from "../../model/result.js";
import { parseJson } from "../../util/json.js";
import type { Failure } from "./backend.js";
import { quote } from "./quote.js";

/**
 * The prompt's first line asks for this word back. Ollama, for one, drops the start of a prompt that is too long
 * and answers as if nothing had happened; the missing word is the only sign.
 */
export const RECEIPT = "kestrel";

// The reason comes first, so that a model has written it before it commits to a verdict.
const judgement = z.object({
  path: z.string(),
  reason: z.string(),
  verdict: z.enum(["pass", "warning", "fail"]),
  confidence: z.number(),
  missingTest: z.string(),
});

// Providers each take their own subset of JSON Schema, so it names no draft and sets no bounds.
const { $schema: _draft, ...schema } = z.toJSONSchema(z.object({ receipt: z.string(), files: z.array(judgement) }));
export const ANSWER_SCHEMA: object = schema;

const envelope = z.object({ receipt: z.string().catch(""), files: z.array(z.unknown()) });
const validJudgement = judgement.extend({ confidence: z.number().min(0).max(1), missingTest: z.string().nullish() });

export interface Answer {
  kind: "opinions";
  byPath: Map<string, ModelOpinion>;
}

/** A faulty entry costs only its own file, and so do two entries for one file. */
export function readAnswer(text: string, model: string | null): Answer | Failure {
  const answer = envelope.safeParse(jsonIn(text)).data;
  if (!answer) return { kind: "unusable", cause: "the answer was not the JSON that was asked for" };
  if (answer.receipt.trim().toLowerCase() !== RECEIPT)
    return { kind: "overflow", cause: "the model did not read the prompt from its start" };
  const entries = answer.files.flatMap((entry) => validJudgement.safeParse(entry).data ?? []);
  const byPath = new Map<string, ModelOpinion>();
  const repeated = new Set<string>();
  for (const { path, verdict, confidence, reason, missingTest } of entries) {
    if (byPath.has(path)) repeated.add(path);
    byPath.set(path, {
      model,
      verdict,
      confidence,
      reason: quote(reason),
      missingTest: quote(missingTest ?? "") || null,
    });
  }
  for (const path of repeated) byPath.delete(path);
  return { kind: "opinions", byPath };
}

/** Without an enforced schema, models wrap the object in a code fence, a remark or their reasoning. */
function jsonIn(text: string): unknown {
  const objectIn = (part = ""): unknown => parseJson(part.slice(part.indexOf("{"), part.lastIndexOf("}") + 1));
  const afterReasoning = text.split("</think>").at(-1);
  return objectIn(text) ?? objectIn(afterReasoning) ?? objectIn(afterReasoning?.split("```json")[1]?.split("\n```")[0]);
}
