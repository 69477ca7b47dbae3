// The text that gcov writes: a source listing with `count:line:` before each line, and branches below it.
import { eachLine } from "../input/scan.js";
import type { FunctionCoverage } from "../model/coverage.js";
import { cutOff } from "../model/faults.js";
import { listing, type Reader } from "./format.js";

/** `-` is not executable, `#####` and `=====` did not run, `1.2k` is rounded and `3*` has a block that did not run. */
const SOURCE_LINE = /^(-|#+|=+|[\d.]+[kMGTPEZY]?)\*?:\s*(\d+):/;
const BRANCH = /^branch\s+(\d+)\s+(?:taken\s([\d.]+)|never)/;
const FUNCTION = /^function\s(.+)\scalled\s([\d.]+)/;
/** Matches a last line that is cut off within the count or the line number. */
const CUT_LINE = /^(-|#+|=+|[\d.]+)\*?(: *\d*)?$/;

export const read: Reader = async (chunks, recorder) => {
  let path: string | null = null;
  let functions: FunctionCoverage[] = [];
  let line = 0;
  let lastText = "";
  const endFile = (): void => {
    if (path !== null) recorder.endFile({ path, functions: listing(functions) });
    functions = [];
  };

  await eachLine(chunks, (text) => {
    lastText = text;
    const source = SOURCE_LINE.exec(text);
    if (source) {
      const [prefix, count = "-", number] = source;
      line = Number(number);
      if (line === 0 && text.startsWith("Source:", prefix.length)) {
        endFile();
        path = text.slice(prefix.length + "Source:".length);
      }
      if (count !== "-") recorder.line(line, Number.parseFloat(count) > 0);
      // A function is announced above its first line.
      for (let index = functions.length - 1; functions[index]?.line === null; index--)
        (functions[index] as FunctionCoverage).line = line;
      return;
    }
    const branch = BRANCH.exec(text);
    if (branch) recorder.branch(line, Number(branch[1]), Number(branch[2]) > 0);
    const [, name, calls] = FUNCTION.exec(text) ?? [];
    if (name !== undefined) functions.push({ name, line: null, ran: Number(calls) > 0 });
  });
  if (CUT_LINE.test(lastText)) throw cutOff("its last line is incomplete");
  endFile();
};
