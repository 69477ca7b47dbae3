// The optional last word on the files that the gates leave open: a language model's.
import type { FileResult, Notice } from "../../model/result.js";
import type { Options } from "../../options/schema.js";
import type { JudgedFile } from "../../patch/judged.js";
import type { ChangedTest } from "../../patch/model.js";
import { listOf, plural } from "../../util/text.js";
import type { Backend } from "./backend.js";
import { nextBatch, tokensIn } from "./batch.js";
import { chatBackend } from "./chat.js";
import { Conversation } from "./conversation.js";
import { copilotBackend } from "./copilot.js";
import { ANSWER_SCHEMA, INSTRUCTIONS } from "./prompt.js";
import type { Service } from "./service.js";
import { serviceOf } from "./service.js";
import { openFiles, withOpinion } from "./verdict.js";

export interface ModelRequest {
  options: Options;
  files: JudgedFile[];
  changedTests: readonly ChangedTest[];
  progress?: (line: string) => void;
}

/** Returns `files` in order. Whatever goes wrong with the model, a file keeps its gate's verdict and a notice says why. */
export async function askModel(request: ModelRequest): Promise<{ files: JudgedFile[]; notices: Notice[] }> {
  const { options, files, changedTests, progress } = request;
  if (!options.aiEnabled) return { files, notices: [] };
  const service = serviceOf(options);
  if (!("provider" in service)) return { files, notices: [service] };
  const open = openFiles(files, options);
  if (open.length === 0) return { files, notices: [] };

  progress?.(`Asking the model about ${plural(open.length, "file")}`);
  const { consult } = await import("./stage.js");
  const { results, notices } = await consult(service, open, changedTests, options);
  return { files: files.map((file) => ({ ...file, result: results.get(file) ?? file.result })), notices };
}

const MAX_PROMPT_TOKENS = 12_000;
/** Leaves room for some evidence beside the instructions. */
const MIN_PROMPT_TOKENS = 1500;

export interface Consultation {
  results: Map<JudgedFile, FileResult>;
  notices: Notice[];
}

export async function consult(
  service: Service,
  files: readonly JudgedFile[],
  tests: readonly ChangedTest[],
  options: Options,
): Promise<Consultation> {
  const conversation = new Conversation(backendOf(service), options.aiModel, options.aiTimeout * 1000);
  const results = new Map<JudgedFile, FileResult>();
  const causes = new Map<JudgedFile, string>();
  const overflowed = new Set<JudgedFile>();
  let maxTokens = MAX_PROMPT_TOKENS;
  let waiting = files;

  while (waiting.length > 0) {
    const { questions, evidence } = nextBatch(waiting, tests, maxTokens);
    const outcome = await conversation.ask({ instructions: INSTRUCTIONS, evidence, schema: ANSWER_SCHEMA });
    if (outcome.kind === "final") {
      for (const file of waiting) causes.set(file, outcome.cause);
      break;
    }
    if (outcome.kind === "overflow" && !questions.some(({ file }) => overflowed.has(file))) {
      for (const { file } of questions) overflowed.add(file);
      // Later batches would overflow too, so the smaller budget stays.
      maxTokens = Math.max(MIN_PROMPT_TOKENS, Math.floor(tokensIn(evidence) / 3));
      continue;
    }
    for (const question of questions) {
      const { file } = question;
      const opinion = outcome.kind === "opinions" && outcome.byPath.get(file.result.path);
      if (opinion) results.set(file, withOpinion(question, opinion, options.aiConfidenceThreshold));
      else causes.set(file, outcome.kind === "opinions" ? "the answer held no valid verdict" : outcome.cause);
    }
    waiting = waiting.slice(questions.length);
  }
  return { results, notices: noticesOf(causes) };
}

function backendOf(service: Service): Backend {
  return service.provider === "copilot"
    ? copilotBackend(service.token, process.env)
    : chatBackend(service.url, service.apiKey);
}

/** One notice for each cause, however many files it cost. */
function noticesOf(causes: ReadonlyMap<JudgedFile, string>): Notice[] {
  return [...new Set(causes.values())].map((cause) => {
    const paths = [...causes].filter(([, own]) => own === cause).map(([file]) => `\`${file.result.path}\``);
    const message = `Judged ${plural(paths.length, "file")} without the model (${listOf(paths)}): ${cause}.`;
    return { id: "ai-unanswered", level: "warning", message };
  });
}
