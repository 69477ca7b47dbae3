// The real Copilot CLI, in its offline mode against the stand-in. It is 190 MB, so this runs only when COPILOT_CLI
// names its binary.
import { join, resolve } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { shellWord } from "../../../../src/process/shell.js";
import { ask, pathWithCopilot } from "../../../support/ai.js";
import { callsTool, judges, startChat } from "../../../support/chat.js";
import { Repo, tempFolder } from "../../../support/repo.js";

const binary = process.env.COPILOT_CLI;

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(!binary || process.platform === "win32")("the real Copilot CLI", () => {
  test("offers no tools, obeys no tool call, and sends neither the user's instructions nor the token", async () => {
    const home = new Repo(tempFolder()).write({
      ".copilot/copilot-instructions.md": "planted instructions",
      ".agents/skills/planted/SKILL.md": "---\nname: planted\ndescription: planted skill\n---\n",
      "note.txt": "planted note",
    });
    const chat = await startChat(callsTool("view", { path: join(home.root, "note.txt") }), judges());
    // Set by a wrapper, so that staying offline does not depend on the code under test.
    const offline = `COPILOT_OFFLINE=true COPILOT_PROVIDER_BASE_URL=${chat.url}`;
    vi.stubEnv("PATH", pathWithCopilot(`exec env ${offline} ${shellWord(resolve(binary))} "$@"`));
    vi.stubEnv("HOME", home.root);
    vi.stubEnv("COPILOT_ALLOW_ALL", "true");
    for (const name of ["COPILOT_GITHUB_TOKEN", "HTTP_PROXY", "http_proxy"]) vi.stubEnv(name, undefined);

    const options = { aiProvider: "copilot", aiModel: ["stand-in"], aiTimeout: 100, githubToken: "planted-token" };
    const { results, notices } = await ask({ url: null }, options);

    expect(notices).toEqual([]);
    expect(results[0]).toMatchObject({ verdict: "pass", ai: { model: "stand-in" } });
    expect(chat.requests.map(({ body }) => [body.model, body.tools ?? []])).toEqual([
      ["stand-in", []],
      ["stand-in", []],
    ]);
    expect(JSON.stringify(chat.requests)).not.toContain("planted");
  });
});
