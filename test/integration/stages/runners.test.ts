import { describe, expect, test } from "vitest";
import { revertCheck } from "../../support/revert.js";
import { cartChange, lacks, RUNNERS } from "../../support/runners.js";

describe.each(RUNNERS)("$name", (runner) => {
  test.skipIf(lacks(runner.probe))(
    "shows which functions no test notices, and which mistakes none catches",
    async () => {
      const { files, checks } = await revertCheck(cartChange(runner), {
        "test-command": runner.command,
        mutation: "warn",
      });
      expect(files).toMatchObject([{ revert: "noticed", verdict: "warning" }]);
      const [{ unnoticedFunctions, revertDetail, mutants }] = files;
      expect(unnoticedFunctions.map(({ name }) => name.replace("M.", ""))).toEqual(["shipping", "tip"]);
      expect(revertDetail).not.toContain("no answer");
      expect(mutants.map(({ replacement, status }) => `${replacement.replace("$", "")} ${status}`)).toEqual([
        "n / 3 killed",
        "n / 5 survived",
        "n - 7 killed",
        "n + 9 survived",
      ]);
      expect(checks).toEqual([]);
    },
  );
});
