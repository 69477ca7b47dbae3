// The optional last word on the files that the gates leave open: a language model's.
import type { ModelFinding, StageFinding } from "../../gates/file/conclusion.js";
import type { JudgedFile } from "../../gates/file/judge.js";
import type { Gate, Notice, Verdict } from "../../model/result.js";
import type { Options } from "../../options/schema.js";
import type { ChangedTest } from "../../patch/tests/model.js";
import { codeList, plural } from "../../util/text.js";
import type { Stage, StageContext, StageOutput } from "../stage.js";
import type { Backend } from "./backend.js";
import { nextBatch, tokensIn } from "./batch.js";
import { chatBackend } from "./chat.js";
import { Conversation } from "./conversation.js";
import { copilotBackend } from "./copilot.js";
import { ANSWER_SCHEMA, INSTRUCTIONS } from "./prompt.js";
import type { Service } from "./service.js";
import { serviceOf } from "./service.js";

/** The gates that leave a file open, each with its own verdict, in the order in which an opinion is worth most. */
const OPEN_GATES: readonly [Gate, Verdict][] = [
  ["unlinked-low", "fail"],
  ["tests-unlinked", "warning"],
  ["tests-changed", "warning"],
  ["tests-changed", "pass"],
];

const MAX_PROMPT_TOKENS = 12_000;
/** Leaves room for some evidence beside the instructions. */
const MIN_PROMPT_TOKENS = 1500;

/** Whatever goes wrong with the model, a file keeps its gate's verdict and a notice says why. */
export const modelStage: Stage = async (context, { files, changedTests, findings }) => {
  const { options, progress } = context;
  if (!options.aiEnabled) return { findings: [], notices: [] };
  const service = serviceOf(options);
  if (!("provider" in service)) return { findings: [], notices: [service] };
  const open = openFiles(files, findings, options);
  if (open.length === 0) return { findings: [], notices: [] };
  progress(`Asking the model about ${plural(open.length, "file")}`);
  return askInBatches(context, service, open, changedTests);
};

/** Not open: a file whose verdict an option has set, or that the revert check has measured. */
export function openFiles(
  files: readonly JudgedFile[],
  findings: readonly StageFinding[],
  options: Options,
): JudgedFile[] {
  const measured = findings.filter((finding) => finding.stage === "revert" && finding.outcome !== "inconclusive");
  const measuredPaths = new Set(measured.map(({ path }) => path));
  const isSettled = ({ change, estimated }: JudgedFile): boolean =>
    measuredPaths.has(change.path) || (estimated && options.missingCoverage !== "auto");
  return OPEN_GATES.flatMap(([gate, verdict]) =>
    files.filter((file) => file.gate === gate && file.verdict === verdict && !isSettled(file)),
  );
}

async function askInBatches(
  context: StageContext,
  service: Service,
  files: readonly JudgedFile[],
  tests: readonly ChangedTest[],
): Promise<StageOutput> {
  const { options, signal } = context;
  const conversation = new Conversation(backendOf(service, context), options.aiModel, options.aiTimeout * 1000, signal);
  const findings: ModelFinding[] = [];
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
    for (const { file, isWhole } of questions) {
      const { path } = file.change;
      const opinion = outcome.kind === "opinions" && outcome.byPath.get(path);
      if (opinion) findings.push({ stage: "ai", path, opinion, sawEverything: isWhole });
      else causes.set(file, outcome.kind === "opinions" ? "the answer held no valid verdict" : outcome.cause);
    }
    waiting = waiting.slice(questions.length);
  }
  return { findings, notices: noticesOf(causes) };
}

function backendOf(service: Service, { env, signal }: StageContext): Backend {
  return service.provider === "copilot"
    ? copilotBackend(service.token, env, signal)
    : chatBackend(service.url, service.apiKey, signal);
}

/** One notice for each cause, however many files it cost. */
function noticesOf(causes: ReadonlyMap<JudgedFile, string>): Notice[] {
  return [...new Set(causes.values())].map((cause) => {
    const paths = [...causes].filter(([, own]) => own === cause).map(([file]) => file.change.path);
    const message = `Judged ${plural(paths.length, "file")} without the model (${codeList(paths)}): ${cause}.`;
    return { id: "ai-unanswered", level: "warning", message };
  });
}
