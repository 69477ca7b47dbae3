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

const pathOf = (file: XmlElement): string =>
  `${file.attribute("path") ?? ""}/${file.attribute("name")}`.replace(/^[\\/]+/, "");

/** In one source's report, `<file>` is a child of the root. In the folder's index, it is inside `<project>`. */
export const read: Reader = (chunks, recorder) =>
  readXml(chunks, REPORT, (root) => {
    for (const file of root.children("file")) {
      recorder.contexts = "whole";
      recorder.endFile({ path: pathOf(file) });
    }
    for (const project of root.children("project")) {
      recorder.index ??= { parts: [], root: project.attribute("source") };
      for (const file of project.children("file")) recorder.index.parts.push(file.attribute("href") ?? "");
    }
  });

export function readTests(chunks: Chunks, sink: TestSink): Promise<void> {
  return readXml(chunks, REPORT, (root) => {
    for (const file of root.children("file")) {
      const add = sink(pathOf(file));
      for (const line of add ? file.children("line") : [])
        for (const [test] of line.lines) add?.(Number(line.attribute("nr")), String(test));
    }
  });
}
