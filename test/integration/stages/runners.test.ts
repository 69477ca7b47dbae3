import { describe, expect, test } from "vitest";
import { revertCheck } from "../../support/revert.js";
import { cartChange, lacks, RUNNERS } from "../../support/runners.js";

describe.each(RUNNERS)("$name", (runner) => {
  test.skipIf(lacks(runner.probe))("names the functions that no test notices", async () => {
    const { files, checks } = await revertCheck(cartChange(runner), { "test-command": runner.command });
    expect(files).toMatchObject([{ revert: "noticed", verdict: "warning" }]);
    expect(files[0].unnoticedFunctions.map(({ name }) => name.replace("M.", ""))).toEqual(["shipping", "tip"]);
    expect(files[0].revertDetail).not.toContain("no answer");
    expect(checks).toEqual([]);
  });
});
