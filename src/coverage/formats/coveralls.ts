// Coveralls' JSON, as ExCoveralls, grcov, gcovr and others write it.
import * as z from "zod";
import { readJson, shaped } from "../input/json.js";
import { mixId } from "../model/records.js";
import type { Reader } from "./format.js";

/** `coverage` has an entry for each line, and `branches` four numbers for each: line, block, branch and hits. */
const fileSchema = z.object({
  name: z.string(),
  coverage: z.array(z.number().nullable()),
  branches: z.array(z.number()).nullish(),
});

export const read: Reader = (chunks, recorder) =>
  readJson(chunks, {
    enters: (path) => path.length === 1 && path[0] === "source_files",
    take(path, value) {
      if (path.length !== 2) return;
      const file = shaped(fileSchema, value, "source_files");
      for (const [index, hits] of file.coverage.entries()) if (hits !== null) recorder.line(index + 1, hits > 0);
      const branches = file.branches ?? [];
      for (let at = 0; at + 3 < branches.length; at += 4) {
        const [line = 0, block = 0, branch = 0, hits = 0] = branches.slice(at, at + 4);
        recorder.branch(line, mixId(mixId(0, block), branch), hits > 0);
      }
      recorder.endFile({ path: file.name });
    },
  });
