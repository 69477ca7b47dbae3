// SonarQube's generic coverage XML.
import { malformed } from "../faults.js";
import { readXml, type XmlShape } from "../input/xml.js";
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
      for (const [line, covered, taken = 0, branches = 0] of file.lines) {
        recorder.line(Number(line), /^(true|1)$/i.test(String(covered)));
        recorder.branchCounts(Number(line), Number(taken), Number(branches));
      }
      recorder.endFile({ path });
    }
  });
