// Reads one report file, whatever its format.
import { InputError } from "../model/errors.js";
import type { Format } from "./formats/format.js";
import { detectFormat, FORMATS } from "./formats/registry.js";
import { skipping, withChunks } from "./input/chunks.js";
import type { ReportFile } from "./locate/report-file.js";
import { ReportFault } from "./model/faults.js";
import { type FileRecord, Recorder } from "./model/records.js";
import { unknownFormatError } from "./unreadable.js";

export interface Report extends ReportFile {
  format: Format;
  records: FileRecord[];
}

export async function readReport(file: ReportFile): Promise<Report> {
  try {
    return await withChunks(file.location, async (head, chunks) => {
      const detected = detectFormat(head);
      if (!detected) {
        // Istanbul writes `{}` when it measured nothing.
        if (/^\s*(\{\s*\}\s*)?$/.test(head.toString())) throw emptyReportError(file.path);
        const names = FORMATS.map(({ name }) => name);
        throw unknownFormatError(file.path, head, names);
      }
      const { format, start } = detected;
      const recorder = new Recorder(format.name);
      await (await format.load()).read(skipping(chunks, start), recorder);
      return { ...file, format, records: recorder.records };
    });
  } catch (error) {
    throw explained(error, file.path);
  }
}

export function emptyReportError(path: string): InputError {
  return new InputError(
    "report-empty",
    `The coverage report \`${path}\` is empty.`,
    "Check that the tests ran with coverage on, and that the tool's include patterns match your sources.",
  );
}

function explained(error: unknown, path: string): unknown {
  if (error instanceof ReportFault) {
    const problem = `The coverage report \`${path}\` ${error.detail}.`;
    if (error.kind === "cut-off")
      return new InputError("report-cut-off", problem, "Check that the test run and any upload of it finished.");
    if (error.kind === "too-large")
      return new InputError("report-too-large", problem, "Leave generated code out of it, or split it by package.");
    return new InputError("report-malformed", problem, "Write it again, and check that nothing else writes to it.");
  }
  const { syscall, code } = error as NodeJS.ErrnoException;
  if (!syscall) return error;
  return new InputError(
    "report-unreadable",
    `The coverage report \`${path}\` cannot be opened (${code}).`,
    "Check its permissions: a report written in a container may belong to another user.",
  );
}
