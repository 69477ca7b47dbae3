// SonarQube's generic coverage XML.
import { readXml, type XmlShape } from "../input/xml.js";
import { numberIn } from "../input/xml-lines.js";
import { malformed } from "../model/faults.js";
import type { Reader } from "./format.js";

const REPORT: XmlShape = {
  root: "coverage",
  units: ["file"],
  lines: { tags: ["lineToCover"], fields: ["lineNumber", "covered", "coveredBranches", "branchesToCover"] },
};

export const read: Reader = (chunks, recorder) =>
  readXml(chunks, REPORT, (coverage) => {
    for (const file of coverage.children("file")) {
      const path = file.attribute("path");
      if (path === undefined) throw malformed("a `<file>` has no `path`");
      for (const [line, covered, taken, branches] of file.lines) {
        recorder.line(numberIn(line), /^(true|1)$/i.test(String(covered)));
        recorder.branchCounts(numberIn(line), numberIn(taken), numberIn(branches));
      }
      recorder.endFile({ path });
    }
  });
