// OpenCover XML, which Coverlet and AltCover write too. Points refer to files by an id that holds within a module.
import { groupBy } from "../../util/collections.js";
import { readXml, type XmlElement, type XmlShape } from "../input/xml.js";
import type { LineRecord } from "../input/xml-lines.js";
import { numberIn } from "../input/xml-lines.js";
import type { FunctionCoverage } from "../model/coverage.js";
import { malformed } from "../model/faults.js";
import { mixId, type Recorder } from "../model/records.js";
import { listing, type Reader } from "./format.js";

const REPORT: XmlShape = {
  root: "CoverageSession",
  units: ["File", "Class", "Method", "FileRef"],
  texts: ["Name"],
  lines: { tags: ["SequencePoint", "BranchPoint"], fields: ["sl", "vc", "fileid", "offset", "path"] },
};

interface Point {
  /** The file's id. */
  file: string;
  record: LineRecord;
  /** Set on a method's first point. */
  starts?: string;
}

export const read: Reader = (chunks, recorder) => {
  const paths = new Map<string, string>();
  return readXml(chunks, REPORT, (session) => {
    // In document order, since a later module may use an id again.
    for (const element of session.children()) {
      if (element.name === "File") paths.set(element.attribute("uid") ?? "", element.attribute("fullPath") ?? "");
      for (const [file, points] of groupBy(element.children("Method").flatMap(pointsOf), ({ file }) => file)) {
        const path = paths.get(file);
        if (path === undefined) throw malformed(`it has no \`<File>\` with the id ${file}`);
        addFile(recorder, path, points);
      }
    }
  });
};

function pointsOf(method: XmlElement): Point[] {
  const ownFile = method.children("FileRef")[0]?.attribute("uid");
  // As in `System.Void Shop.Cart::Add(System.Int32)`.
  const name = /::([^(]*)/.exec(method.children("Name")[0]?.text ?? "")?.[1] ?? "";
  return method.lines.flatMap((record, index) => {
    const file = record[2] || ownFile;
    // Compiler-generated code has points without a file.
    if (file === undefined || !record[0]) return [];
    return { file: String(file), record, ...(index === 0 && { starts: name }) };
  });
}

function addFile(recorder: Recorder, path: string, points: readonly Point[]): void {
  const functions: FunctionCoverage[] = [];
  for (const { record, starts } of points) {
    const [start, visits, , offset, way] = record;
    const line = numberIn(start);
    const ran = numberIn(visits) > 0;
    // Only a branch point has a `path`, which numbers the branch.
    if (way === undefined) recorder.line(line, ran);
    else recorder.branch(line, mixId(mixId(0, numberIn(offset)), numberIn(way)), ran);
    if (starts !== undefined) functions.push({ name: starts, line, ran });
  }
  recorder.endFile({ path, functions: listing(functions) });
}
