import { expect, test, vi } from "vitest";
import { lcov } from "../../support/repo.js";
import { priceChange, revertCheck, scripted } from "../../support/revert.js";

const report = (hits: number) => lcov({ "src/price.js": { 2: hits } });
const check = (script: string) =>
  revertCheck(priceChange().write({ "coverage/lcov.info": report(1) }), {
    "test-command": "",
    "coverage-command": scripted(script),
  });

test("its report is believed, and an older one that lies about is not", async () => {
  const { files, reports } = await check(`fs.writeFileSync("lcov.info", ${JSON.stringify(report(0))})`);
  expect(reports).toEqual([{ path: "lcov.info", format: "lcov" }]);
  expect(files).toMatchObject([{ verdict: "fail" }]);
});

test("if it fails, so does the run, with the end of its output", async () => {
  await expect(check("for (let n = 1; n <= 99; n++) console.log(n); process.exitCode = 3")).rejects.toMatchObject({
    id: "coverage-command-failed",
    problem: expect.stringContaining("exit code 3"),
    output: { length: 20, 19: "99" },
  });
});

test("if it writes no report, the run fails too", async () => {
  await expect(check("")).rejects.toMatchObject({ id: "coverage-not-written" });
});

test("it gets no token, and does not run under a privileged event", async () => {
  vi.stubEnv("GITHUB_TOKEN", "made-up-token");
  await expect(check("console.log(process.env.GITHUB_TOKEN); process.exitCode = 1")).rejects.toMatchObject({
    output: ["undefined"],
  });
  vi.stubEnv("GITHUB_EVENT_NAME", "pull_request_target");
  expect((await check("process.exit(1)")).noticeIds).toContain("coverage-command-refused");
});
