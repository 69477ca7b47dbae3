import { expect, test } from "vitest";
import { progressOn } from "../../../src/cli/status-line.js";
import { Progress } from "../../../src/stages/progress.js";

function openStream(isTTY: boolean, columns = 80) {
  const written: string[] = [];
  return { written, isTTY, columns, write: (text: string) => written.push(text) > 0 };
}

test("on a terminal, progress is one line that is written over and erased at the end", () => {
  const stream = openStream(true);
  const progress = new Progress(progressOn(stream, {}).status);
  progress.begin("Mutation", { leftMs: () => 61_500 });
  progress.count(3, 1200);
  progress.end();
  expect(stream.written).toEqual(["\r\x1b[KMutation: 3 judged, at least 1,200 to go, 62 s left", "\r\x1b[K"]);
});

test("the line never wraps, since it could then not be erased", () => {
  const stream = openStream(true, 10);
  progressOn(stream, {}).status("Revert check: running");
  expect(stream.written[0].replace("\r\x1b[K", "")).toHaveLength(9);
});

test.each([
  [false, "xterm"],
  [true, "dumb"],
])("with isTTY %s and TERM %s, nothing is written over", (isTTY, TERM) => {
  expect(progressOn(openStream(isTTY), { TERM }).status).toBeUndefined();
});
