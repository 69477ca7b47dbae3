// The optional last word on the files that the gates leave open: a language model's.
import type { Notice } from "../../model/result.js";
import type { Options } from "../../options/schema.js";
import type { JudgedFile } from "../../patch/judged.js";
import type { ChangedTest } from "../../patch/model.js";
import { plural } from "../../util/text.js";
import { serviceOf } from "./service.js";
import { openFiles } from "./verdict.js";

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
  const { consult } = await import("./consult.js");
  const { results, notices } = await consult(service, open, changedTests, options);
  return { files: files.map((file) => ({ ...file, result: results.get(file) ?? file.result })), notices };
}
