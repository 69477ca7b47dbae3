// Codecov's JSON, as cargo-llvm-cov and others write it.
import * as z from "zod";
import { readJson, shaped } from "../input/json.js";
import type { Reader } from "./format.js";

/** Hits, or branches as `taken/all`. `true` is a line that ran in part. */
const entry = z.union([z.number(), z.string().regex(/^\d+(?:\/\d+)?$/), z.boolean(), z.null()]);
/** A file's entries by line number. In the array form, index 0 is unused. */
const fileSchema = z.union([z.record(z.string().regex(/^\d+$/), entry), z.array(entry)]);

export const read: Reader = (chunks, recorder) =>
  readJson(chunks, {
    enters: (path) => path.length === 1 && path[0] === "coverage",
    take([, path], value) {
      if (path === undefined) return;
      for (const [line, hits] of Object.entries(shaped(fileSchema, value, path))) {
        if (hits === null) continue;
        const [taken = 0, all = 0] = hits === true ? [1, 2] : String(hits).split("/").map(Number);
        recorder.line(Number(line), taken > 0);
        if (all > 1) recorder.branchCounts(Number(line), taken, all);
      }
      recorder.endFile({ path });
    },
  });
