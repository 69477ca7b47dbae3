// Cobertura XML, as coverage.py, Istanbul, Coverlet, gcovr, PHPUnit and many converters write it.
import { malformed } from "../faults.js";
import { readXml, type XmlElement, type XmlShape } from "../input/xml.js";
import type { LineRecord } from "../input/xml-lines.js";
import type { FunctionCoverage } from "../model.js";
import type { Recorder } from "../records.js";
import type { Reader } from "./format.js";

const lines = { tags: ["line"], fields: ["number", "hits", "condition-coverage"] };
const REPORT: XmlShape = { root: "coverage", units: ["class"], texts: ["source"], lines, deferred: "methods" };
const METHODS: XmlShape = { root: "methods", units: ["method"], lines };

export const read: Reader = (chunks, recorder) => {
  // Shared by all files, so it is complete for each of them wherever `<sources>` stands.
  const roots: string[] = [];
  return readXml(chunks, REPORT, (coverage) => {
    // scoverage writes a flag among its folders.
    for (const { text } of coverage.children("source")) if (!text.startsWith("--")) roots.push(text || ".");
    for (const element of coverage.children("class")) {
      const path = element.attribute("filename");
      if (path === undefined) throw malformed("a `<class>` has no `filename`");
      const methods = element.deferred(METHODS);
      // Istanbul lists declarations under the methods, so those lines count only where a class has no others.
      const own = element.lines.length > 0;
      addLines(recorder, own ? element.lines : methodsOf(methods()).flatMap((method) => method.lines));
      recorder.endFile({ path, roots, functions: functionsOf(methods) });
    }
  });
};

const methodsOf = (lists: XmlElement[]): XmlElement[] => lists.flatMap((list) => list.children("method"));

function addLines(recorder: Recorder, records: readonly LineRecord[]): void {
  for (const record of records) {
    const line = Number(record[0]);
    recorder.line(line, Number(record[1]) > 0);
    // As in `50% (1/2)`.
    const counts = typeof record[2] === "string" && /\((\d+)\s*\/\s*(\d+)\)/.exec(record[2]);
    if (counts) recorder.branchCounts(line, Number(counts[1]), Number(counts[2]));
  }
}

function functionsOf(methods: () => XmlElement[]): () => FunctionCoverage[] {
  return () =>
    methodsOf(methods()).map((method) => ({
      name: method.attribute("name") ?? "",
      line: Number(method.lines[0]?.[0]) || null,
      ran: Number(method.attribute("hits")) > 0 || method.lines.some(([, hits]) => Number(hits) > 0),
    }));
}
