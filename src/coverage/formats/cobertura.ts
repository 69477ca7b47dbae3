// Cobertura XML, as coverage.py, Istanbul, Coverlet, gcovr, PHPUnit and many converters write it.
import { readXml, type XmlElement, type XmlShape } from "../input/xml.js";
import { numberIn } from "../input/xml-lines.js";
import type { LineRecord } from "../input/xml-records.js";
import type { FunctionCoverage } from "../model/coverage.js";
import { malformed } from "../model/faults.js";
import type { Recorder } from "../model/records.js";
import type { Reader } from "./format.js";

const lines = { tags: ["line"], fields: ["number", "hits", "condition-coverage"] };
const REPORT: XmlShape = { root: "coverage", units: ["class"], texts: ["source"], lines, deferred: "methods" };
const METHODS: XmlShape = { root: "methods", units: ["method"], lines };

export const read: Reader = (chunks, recorder) => {
  // Shared by all files, so it is complete for each of them wherever `<sources>` stands.
  const roots: string[] = [];
  const addLine = lineAdder(recorder);
  return readXml(chunks, REPORT, (coverage) => {
    // scoverage writes a flag among its folders.
    for (const { text } of coverage.children("source")) if (!text.startsWith("--")) roots.push(text || ".");
    for (const element of coverage.children("class")) {
      const path = element.attribute("filename");
      if (path === undefined) throw malformed("a `<class>` has no `filename`");
      const methods = element.deferred(METHODS);
      for (const holder of element.hasLines ? [element] : methodsOf(methods()).filter(holdsLines))
        holder.eachLine(addLine);
      recorder.endFile({ path, roots, functions: functionsOf(methods) });
    }
  });
};

const methodsOf = (lists: XmlElement[]): XmlElement[] => lists.flatMap((list) => list.children("method"));

/** One Swift converter has lines nowhere else. Istanbul, whose methods have `hits`, lists only declarations there. */
const holdsLines = (method: XmlElement): boolean => method.attribute("hits") === undefined;

function lineAdder(recorder: Recorder): (record: Readonly<LineRecord>) => void {
  let conditions: LineRecord[number];
  let taken = 0;
  let total = 0;
  return (record) => {
    const line = numberIn(record[0]);
    recorder.line(line, numberIn(record[1]) > 0);
    if (record[2] === undefined) return;
    // As in `50% (1/2)`, and mostly the same as the last time.
    if (record[2] !== conditions) {
      conditions = record[2];
      const counts = /\((\d+)\s*\/\s*(\d+)\)/.exec(String(conditions));
      taken = Number(counts?.[1] ?? 0);
      total = Number(counts?.[2] ?? 0);
    }
    recorder.branchCounts(line, taken, total);
  };
}

function functionsOf(methods: () => XmlElement[]): () => FunctionCoverage[] {
  return () =>
    methodsOf(methods()).map((method) => ({
      name: method.attribute("name") ?? "",
      line: Number(method.lines()[0]?.[0]) || null,
      ran: Number(method.attribute("hits")) > 0 || method.lines().some(([, hits]) => Number(hits) > 0),
    }));
}
