import { expect, test } from "vitest";
import { FORMATS } from "../../../src/coverage/formats/registry.js";
import { LIMITS } from "../../../src/coverage/model/faults.js";
import { Recorder } from "../../../src/coverage/model/records.js";

test("coverage.py's classes, which each repeat their file's contexts, may together be past the limit of an entry", async () => {
  const region = Buffer.from(`"A":{"contexts":{"1":["${"t".repeat(2 ** 20)}"]}},`);
  async function* report() {
    yield Buffer.from('{"meta":{},"files":{"a.py":{"executed_lines":[1],"missing_lines":[],"classes":{');
    for (let size = 0; size <= LIMITS.entryBytes + 2 ** 22; size += region.length) yield region;
    yield Buffer.from('"":{}}}}}');
  }
  const recorder = new Recorder("coverage.py");
  await (await FORMATS.find(({ name }) => name === "coverage.py").load()).read(report(), recorder);
  expect(recorder.records.map(({ path }) => path)).toEqual(["a.py"]);
});
