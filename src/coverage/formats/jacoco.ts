// JaCoCo XML, which Kover and Pester write too. Files are named by package, with no source root.
import { groupBy } from "../../util/collections.js";
import { readXml, type XmlElement, type XmlShape } from "../input/xml.js";
import { numberIn } from "../input/xml-lines.js";
import type { FunctionCoverage } from "../model/coverage.js";
import type { Recorder } from "../model/records.js";
import type { Reader } from "./format.js";

const REPORT: XmlShape = {
  root: "report",
  containers: ["group"],
  units: ["package", "class", "sourcefile"],
  lines: { tags: ["line"], fields: ["nr", "ci", "cb", "mb"] },
  deferred: "method",
};
const METHOD: XmlShape = { root: "method", units: [], lines: { tags: ["counter"], fields: ["covered"] } };

export const read: Reader = (chunks, recorder) => readXml(chunks, REPORT, (report) => addGroup(recorder, report, ""));

/** An aggregate report has a group for each module. */
function addGroup(recorder: Recorder, group: XmlElement, module: string): void {
  for (const inner of group.children("group")) addGroup(recorder, inner, inner.attribute("name") ?? module);
  for (const element of group.children("package")) addPackage(recorder, element, module);
}

function addPackage(recorder: Recorder, element: XmlElement, module: string): void {
  const folder = element.attribute("name") ?? "";
  const classes = groupBy(element.children("class"), (type) => type.attribute("sourcefilename"));
  for (const file of element.children("sourcefile")) {
    for (const [number, instructions, takenBranches, missedBranches] of file.lines) {
      const [line, taken] = [numberIn(number), numberIn(takenBranches)];
      recorder.line(line, numberIn(instructions) > 0);
      recorder.branchCounts(line, taken, taken + numberIn(missedBranches));
    }
    const written = file.attribute("name") ?? "";
    // Pester repeats part of the folder in the name.
    const path = folder === "" ? written : `${folder}/${written.replace(/^.*[\\/]/, "")}`;
    const methods = (classes.get(written) ?? []).map((type) => type.deferred(METHOD));
    recorder.endFile({ path, module, functions: functionsOf(methods) });
  }
}

function functionsOf(classes: readonly (() => XmlElement[])[]): () => FunctionCoverage[] {
  return () =>
    classes
      .flatMap((methods) => methods())
      .map((method) => ({
        name: method.attribute("name") ?? "",
        line: Number(method.attribute("line")) || null,
        ran: method.lines.some(([covered]) => Number(covered) > 0),
      }));
}
