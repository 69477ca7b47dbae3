// A script stands in for the Copilot CLI here; copilot-cli.test.ts runs the real one.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { shellWord } from "../../../../src/process/shell.js";
import { INSTRUCTIONS } from "../../../../src/stages/ai/prompt.js";
import { ask, pathWithCopilot } from "../../../support/ai.js";
import { answerTo, judgementOf } from "../../../support/chat.js";
import { tempFolder } from "../../../support/repo.js";

afterEach(() => vi.unstubAllEnvs());

const askCopilot = (options = {}) => ask({ url: null }, { aiProvider: "copilot", aiModel: [], ...options });

/** Installs a `copilot` that records how it was started, runs `script`, and then passes the file. */
function installCopilot(script = "") {
  const folder = tempFolder();
  writeFileSync(join(folder, "answer"), `${answerTo(INSTRUCTIONS, [judgementOf("src/a.ts")])}\n\n`);
  const record = `R=${shellWord(folder)}
    printf '%s\\n' "$@" > "$R/args"; env > "$R/env"; pwd > "$R/cwd"; cat > "$R/input"; echo call >> "$R/calls"
    { ls -A; ls -A "$COPILOT_HOME"; } > "$R/found" 2>&1`;
  vi.stubEnv("PATH", pathWithCopilot(`${record}\n${script}\ncat "$R/answer"`));
  for (const name of ["COPILOT_GITHUB_TOKEN", "COPILOT_PROVIDER_BASE_URL"]) vi.stubEnv(name, undefined);
  return (name) => readFileSync(join(folder, name), "utf8").trim();
}

test("a missing CLI is not installed; the notice says how to add it", async () => {
  vi.stubEnv("PATH", tempFolder());
  const { verdicts, said } = await askCopilot();
  expect(verdicts).toEqual(["warning"]);
  expect(said).toContain("`npm install --global @github/copilot@");
});

describe.skipIf(process.platform === "win32")("the Copilot CLI", () => {
  test("gets the prompt on standard input, no tools, and no model unless one is named", async () => {
    const recorded = installCopilot();
    expect((await askCopilot()).results[0]).toMatchObject({ verdict: "pass", ai: { model: null } });
    expect(recorded("input")).toContain('SOURCE "src/a.ts"');
    expect(recorded("args").split("\n")).toEqual(
      expect.arrayContaining(["--available-tools=none", "--no-custom-instructions", "--disable-builtin-mcps"]),
    );
    expect(recorded("args")).not.toMatch(/^(-p|--model)/m);
  });

  test("runs in empty folders that are gone afterwards", async () => {
    const recorded = installCopilot();
    await askCopilot();
    expect(recorded("found")).toBe("");
    expect(existsSync(recorded("cwd"))).toBe(false);
  });

  test("gets the job's token and the proxy, and none of the job's other variables", async () => {
    const recorded = installCopilot();
    const others = ["COPILOT_ALLOW_ALL", "COPILOT_HOME", "COPILOT_CUSTOM_INSTRUCTIONS_DIRS", "NPM_TOKEN", "GH_TOKEN"];
    for (const name of others) vi.stubEnv(name, "withheld");
    vi.stubEnv("no_proxy", "passed");
    await askCopilot({ githubToken: "job-token", aiApiKey: "withheld" });
    expect(recorded("env").split("\n")).toEqual(
      expect.arrayContaining(["COPILOT_GITHUB_TOKEN=job-token", "no_proxy=passed"]),
    );
    expect(recorded("env")).not.toContain("withheld");
  });

  test("gets a token of its own in place of the job's", async () => {
    const recorded = installCopilot();
    vi.stubEnv("COPILOT_GITHUB_TOKEN", "own-token");
    await askCopilot({ githubToken: "job-token" });
    expect(recorded("env")).toContain("COPILOT_GITHUB_TOKEN=own-token");
  });

  test("gets no GitHub token when it is pointed at another provider", async () => {
    const recorded = installCopilot();
    vi.stubEnv("COPILOT_PROVIDER_BASE_URL", "http://127.0.0.1/v1");
    await askCopilot({ githubToken: "job-token" });
    expect(recorded("env")).toContain("COPILOT_PROVIDER_BASE_URL=");
    expect(recorded("env")).not.toContain("job-token");
  });

  test("cannot be handed a flag as a model id", async () => {
    const recorded = installCopilot();
    await askCopilot({ aiModel: ["--allow-all-tools"] });
    expect(recorded("args").split("\n").at(-1)).toBe("--model=--allow-all-tools");
  });

  test("is run with the next model when one is not available", async () => {
    installCopilot(`case "$*" in *=old) echo 'Model "old" is not available.' >&2; exit 1;; esac`);
    expect((await askCopilot({ aiModel: ["old", "new"] })).results[0].ai.model).toBe("new");
  });

  test.each([
    [`echo "Request exceeds the model's prompt budget" >&2`, 2, "prompt budget"],
    [`echo "Authentication failed for $COPILOT_GITHUB_TOKEN" >&2`, 1, "for ***); it needs `copilot-requests: write`"],
    ["", 1, "it gave no reason"],
  ])("that fails after `%s` is run %i time(s)", async (script, calls, cause) => {
    const recorded = installCopilot(`${script}\nexit 1`);
    expect((await askCopilot({ githubToken: "job-token" })).said).toContain(cause);
    expect(recorded("calls").split("\n")).toHaveLength(calls);
  });

  test("is ended when it hangs", async () => {
    installCopilot("sleep 600");
    expect((await askCopilot({ aiTimeout: 0.3 })).said).toContain("`ai-timeout`");
  });

  test("costs no verdict when there is no temporary folder for it", async () => {
    installCopilot();
    vi.stubEnv("TMPDIR", join(tempFolder(), "absent"));
    expect((await askCopilot()).said).toContain("no folder to run in");
  });
});
