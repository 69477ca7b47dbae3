// The two stages that may amend a gate's verdict. Each is loaded only when an option turns it on.
import type { Coverage } from "../coverage/model/coverage.js";
import type { Notice } from "../model/result.js";
import type { JudgedFile } from "../patch/judged.js";
import type { ChangedTest } from "../patch/model.js";
import type { Project } from "./context.js";

interface StageInput {
  files: JudgedFile[];
  changedTests: ChangedTest[];
}

interface Amended {
  files: JudgedFile[];
  notices: Notice[];
}

export async function revertStage(
  { git, cwd, options, progress }: Project,
  input: StageInput,
  coverage: Coverage | null,
): Promise<Amended> {
  if (options.testCommand === null) return { files: input.files, notices: [] };
  const { runRevertCheck } = await import("../stages/revert/stage.js");
  const reports = coverage?.reports.map(({ path }) => path) ?? [];
  return runRevertCheck({ git, cwd, options, reports, progress, ...input });
}

export async function modelStage({ options, given, progress }: Project, input: StageInput): Promise<Amended> {
  // Without a provider or an endpoint nothing is sent, but the other options earn a notice that says so.
  const isWanted =
    options.aiProvider ||
    options.aiEndpoint ||
    options.aiModel.length > 0 ||
    given.has("aiEnabled") ||
    given.has("aiApiKey");
  if (!options.aiEnabled || !isWanted) return { files: input.files, notices: [] };
  const { askModel } = await import("../stages/ai/stage.js");
  return askModel({ options, progress, ...input });
}
