// Clover XML, as PHPUnit, Istanbul and OpenClover write it.
import { readXml, type XmlElement, type XmlShape } from "../input/xml.js";
import { numberIn } from "../input/xml-lines.js";
import type { FunctionCoverage } from "../model/coverage.js";
import { malformed } from "../model/faults.js";
import type { Recorder } from "../model/records.js";
import { listing, type Reader } from "./format.js";

const REPORT: XmlShape = {
  root: "coverage",
  units: ["file"],
  lines: { tags: ["line"], fields: ["num", "type", "count", "truecount", "falsecount", "name", "signature"] },
};

export const read: Reader = (chunks, recorder) =>
  readXml(chunks, REPORT, (coverage) => {
    const isIstanbul = coverage.attribute("clover") === "3.2.0";
    for (const file of coverage.children("file")) addFile(recorder, file, isIstanbul);
  });

function addFile(recorder: Recorder, file: XmlElement, isIstanbul: boolean): void {
  const path = file.attribute("path") || file.attribute("name");
  if (path === undefined) throw malformed("a `<file>` has no `path` or `name`");
  const functions: FunctionCoverage[] = [];
  let conditions = 0;
  for (const [num, type, count, trueCount, falseCount, name, signature] of file.lines) {
    const line = numberIn(num);
    const ran = numberIn(count) > 0;
    const [first, second] = [numberIn(trueCount), numberIn(falseCount)];
    if (type === "method") functions.push({ name: String(name ?? signature ?? ""), line: line || null, ran });
    else if (trueCount === undefined) recorder.line(line, ran);
    else if (isIstanbul && count !== undefined) {
      // Istanbul counts the branches that were taken and missed.
      recorder.line(line, ran);
      recorder.branchCounts(line, first, first + second);
    } else {
      // OpenClover counts how often the condition was true and false.
      recorder.line(line, ran || first + second > 0);
      recorder.branch(line, conditions++, first > 0);
      recorder.branch(line, conditions++, second > 0);
    }
  }
  recorder.endFile({ path, functions: listing(functions) });
}
