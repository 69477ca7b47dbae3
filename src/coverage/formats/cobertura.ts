// Cobertura XML, as coverage.py, Istanbul, Coverlet, gcovr, PHPUnit and many converters write it.
import { readXml, type XmlElement, type XmlShape } from "../input/xml.js";
import type { LineRecord } from "../input/xml-lines.js";
import { numberIn } from "../input/xml-lines.js";
import type { FunctionCoverage } from "../model/coverage.js";
import { malformed } from "../model/faults.js";
import type { Recorder } from "../model/records.js";
import type { Reader } from "./format.js";

const lines = { tags: ["line"], fields: ["number", "hits", "condition-coverage"] };
const REPORT: XmlShape = { root: "coverage", units: ["class"], texts: ["source"], lines, deferred: "methods" };
const METHODS: XmlShape = { root: "methods", units: ["method"], lines };

export const read: Reader = (chunks, recorder) => {
  // All files share this array, so `<sources>` may come before or after them.
  const roots: string[] = [];
  return readXml(chunks, REPORT, (coverage) => {
    // scoverage lists a command-line flag as a `<source>`.
    for (const { text } of coverage.children("source")) if (!text.startsWith("--")) roots.push(text || ".");
    for (const element of coverage.children("class")) {
      const path = element.attribute("filename");
      if (path === undefined) throw malformed("a `<class>` has no `filename`");
      const methods = element.deferred(METHODS);
      for (const holder of element.lines.length > 0 ? [element] : methodsOf(methods()).filter(holdsLines))
        for (const record of holder.lines) addLine(recorder, record);
      recorder.endFile({ path, roots, functions: functionsOf(methods) });
    }
  });
};

const methodsOf = (lists: XmlElement[]): XmlElement[] => lists.flatMap((list) => list.children("method"));

/** One Swift converter puts lines only inside `<method>`. Istanbul's methods, which have `hits`, hold only declarations. */
const holdsLines = (method: XmlElement): boolean => method.attribute("hits") === undefined;

function addLine(recorder: Recorder, [number, hits, conditions]: LineRecord): void {
  const line = numberIn(number);
  recorder.line(line, numberIn(hits) > 0);
  // As in `50% (1/2)`.
  const counts = conditions && /\((\d+)\s*\/\s*(\d+)\)/.exec(String(conditions));
  if (counts) recorder.branchCounts(line, Number(counts[1]), Number(counts[2]));
}

function functionsOf(methods: () => XmlElement[]): () => FunctionCoverage[] {
  return () =>
    methodsOf(methods()).map((method) => ({
      name: method.attribute("name") ?? "",
      line: Number(method.lines[0]?.[0]) || null,
      ran: Number(method.attribute("hits")) > 0 || method.lines.some(([, hits]) => Number(hits) > 0),
    }));
}
