// serviceOf only decides; nothing here opens a connection.
import { expect, test } from "vitest";
import { serviceOf } from "../../../../src/stages/ai/service.js";
import { optionsWith } from "../../../support/model.js";

const serviceWith = (given) => serviceOf(optionsWith({ aiModel: ["m"], ...given }));
const LOCAL = "http://127.0.0.1:8000/v1";

test("a key and a model id alone name no service, and the notice says what to set", () => {
  const notice = serviceWith({ aiModel: ["openai/gpt-4.1-mini"], aiApiKey: "key", githubToken: "token" });
  expect(notice).toMatchObject({ id: "ai-no-provider", message: expect.stringMatching(/retired.*`ai-provider`/) });
});

test("`openai` without an endpoint means OpenAI", () => {
  expect(serviceWith({ aiProvider: "openai", aiApiKey: "key" }).url.href).toBe(
    "https://api.openai.com/v1/chat/completions",
  );
});

test.each([
  [LOCAL, `${LOCAL}/chat/completions`],
  [`${LOCAL}/`, `${LOCAL}/chat/completions`],
  [`${LOCAL}/chat/completions`, `${LOCAL}/chat/completions`],
  [`${LOCAL}/chat/completions/`, `${LOCAL}/chat/completions`],
  ["http://127.0.0.1:8000", "http://127.0.0.1:8000/chat/completions"],
  [`${LOCAL}?api-version=1`, `${LOCAL}/chat/completions?api-version=1`],
])("the endpoint %s is asked at %s", (aiEndpoint, url) => {
  expect(serviceWith({ aiEndpoint }).url.href).toBe(url);
});

test.each([
  ["OpenAI without a key, as on a fork", { aiProvider: "openai" }, "ai-no-key"],
  ["an endpoint without a model", { aiEndpoint: LOCAL, aiModel: [] }, "ai-no-model"],
  ["GitHub Models", { aiEndpoint: "https://models.github.ai/inference" }, "ai-retired"],
  ["GitHub Models at its older address", { aiEndpoint: "https://models.inference.ai.azure.com" }, "ai-retired"],
  ["the job's token as the key", { aiEndpoint: LOCAL, aiApiKey: "t0ken", githubToken: "t0ken" }, "ai-github-token"],
  ["another GitHub token as the key", { aiEndpoint: LOCAL, aiApiKey: "github_pat_abc" }, "ai-github-token"],
  ["a GitHub token in the URL", { aiEndpoint: `${LOCAL}?key=ghs_abc` }, "ai-github-token"],
])("%s gets a notice in place of a service", (_, given, id) => {
  expect(serviceWith(given)).toMatchObject({ id });
});

test.each(["localhost:11434", "not a url", "file:///v1", "http://me:hunter2@127.0.0.1/v1"])(
  "the endpoint %s is an error that does not repeat it",
  (aiEndpoint) => {
    const message = expect.not.stringContaining(` ${aiEndpoint}`);
    expect(() => serviceWith({ aiEndpoint })).toThrow(expect.objectContaining({ id: "ai-bad-endpoint", message }));
  },
);

test("Copilot together with an endpoint is an error, since the diff could go to either", () => {
  expect(() => serviceWith({ aiProvider: "copilot", aiEndpoint: LOCAL })).toThrow(
    expect.objectContaining({ id: "ai-conflict" }),
  );
});
