// The project that the Action's tests judge, and the Action run inside the test's own process.
import { vi } from "vitest";
import { runStep } from "../../src/github/step.js";
import { prepareStep, type Step } from "./action.js";
import type { WorkflowEvent } from "./github-events.js";
import { startGitHub } from "./github-stand-in.js";
import { createBranch, type Files, lcov } from "./repo.js";

export const CART = "src/cart.js";

/** `count` statements, one a line, each unlike any other. */
export const calls = (name: string, count: number) =>
  Array.from({ length: count }, (_, index) => `${name}(${index});\n`).join("");

/** Hits for `count` lines, all run except those in `missed`. */
export const hits = (count: number, missed: number[] = []) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [index + 1, missed.includes(index + 1) ? 0 : 1]));

/** `feature` adds lines 11 to 15 to the ten of the cart. */
export const openShop = (base: Files = {}, change: Files = {}) =>
  startGitHub(
    createBranch({ [CART]: calls("add", 10), ...base }, { [CART]: calls("add", 10) + calls("discount", 5), ...change }),
  );

/** Commits on a branch other than the checked-out one. */
export function commitOn({ origin }, branch: string, files: Files) {
  const current = origin.git("branch", "--show-current");
  origin.git("switch", "--quiet", branch);
  const commit = origin.commit(files);
  origin.git("switch", "--quiet", current);
  return commit;
}

/** A step that reads this coverage. No cache service runs, so the cache is off. */
export const covering = (report: Record<string, Record<number, number>>, inputs = {}): Step => ({
  files: { "lcov.info": lcov(report) },
  inputs: { "coverage-file": "lcov.info", cache: "false", ...inputs },
});

export const passing = (inputs = {}) => covering({ [CART]: hits(15) }, inputs);
export const failing = (inputs = {}) => covering({ [CART]: hits(15, [11, 12, 13, 14, 15]) }, inputs);

export const pathsOf = ({ report }) => report.files.map(({ path }) => path);
export const titled = ({ commands }, id: string) => commands.filter(({ title }) => title === `testwarden: ${id}`);

/** Like runAction, but without waiting: `pauses` lists what the step would have slept, and `onPause` runs instead. */
export async function runInProcess(event: WorkflowEvent, step: Step = {}, onPause = () => {}) {
  const { cwd, env, collect } = prepareStep(event, step);
  for (const name of Object.keys(process.env))
    if (/^(GITHUB_|INPUT_|ACTIONS_|RUNNER_|(https?|all)_proxy$)/i.test(name)) vi.stubEnv(name, undefined);
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  let stdout = "";
  const write = vi.spyOn(process.stdout, "write").mockImplementation((text) => {
    stdout += text;
    return true;
  });
  const pauses: number[] = [];
  try {
    const status = await runStep({ cwd, env: process.env }, async (milliseconds) => {
      pauses.push(milliseconds);
      onPause();
    });
    return { ...collect({ status, stdout, stderr: "" }), pauses };
  } finally {
    write.mockRestore();
    vi.unstubAllEnvs();
  }
}
