// One file of the folder that PHPUnit's `--coverage-xml` writes.
import type { Chunks } from "../input/chunks.js";
import { readXml, type XmlElement, type XmlShape } from "../input/xml.js";
import type { Reader, TestSink } from "./format.js";

const REPORT: XmlShape = {
  root: "phpunit",
  containers: ["project"],
  units: ["file", "line"],
  lines: { tags: ["covered"], fields: ["by"] },
};

/** The folder's index has its files inside `project`, and so yields none. */
function eachFile(chunks: Chunks, visit: (path: string, file: XmlElement) => void): Promise<void> {
  return readXml(chunks, REPORT, (root) => {
    for (const file of root.children("file"))
      visit(`${file.attribute("path") ?? ""}/${file.attribute("name")}`.replace(/^[\\/]+/, ""), file);
  });
}

export const read: Reader = (chunks, recorder) =>
  eachFile(chunks, (path) => {
    recorder.contexts = "whole";
    recorder.endFile({ path });
  });

export function readTests(chunks: Chunks, sink: TestSink): Promise<void> {
  return eachFile(chunks, (path, file) => {
    const add = sink(path);
    for (const line of add ? file.children("line") : [])
      for (const [test] of line.lines) add?.(Number(line.attribute("nr")), String(test));
  });
}
