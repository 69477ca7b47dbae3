// Istanbul's coverage-summary.json: totals for each file, and no line numbers.
import * as z from "zod";
import { readJson, shaped } from "../input/json.js";
import { NO_COUNT } from "../model/records.js";
import type { Reader } from "./format.js";

const whole = z.number().int().min(0);
const count = z.object({ covered: whole, total: whole }).refine(({ covered, total }) => covered <= total);
const optional = count.default(NO_COUNT);
const summarySchema = z.object({ lines: count, branches: optional, functions: optional });

export const read: Reader = (chunks, recorder) =>
  readJson(chunks, {
    enters: () => false,
    take([path = ""], value) {
      if (path !== "total") recorder.endFile({ path, summary: shaped(summarySchema, value, path) });
    },
  });
