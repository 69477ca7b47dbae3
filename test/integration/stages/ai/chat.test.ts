import { describe, expect, test } from "vitest";
import { ask, sourceFiles } from "../../../support/ai.js";
import { hangs, judges, responds, says, startChat } from "../../../support/chat.js";

const NOW = { "retry-after": "0" };
const fails = (status, error, headers = {}) => responds(status, { error }, headers);
const modelsOf = (chat) => chat.requests.map(({ body }) => body.model);

test("a request carries the key, a strict schema and one cap, and no temperature", async () => {
  const chat = await startChat(judges());
  await ask(chat, { aiApiKey: "key" });
  const [{ url, headers, body }] = chat.requests;
  expect([url, headers.authorization]).toEqual(["/v1/chat/completions", "Bearer key"]);
  expect(Object.keys(body)).toEqual(["model", "messages", "max_tokens", "response_format"]);
  const { strict, schema } = body.response_format.json_schema;
  expect(strict).toBe(true);
  for (const object of [schema, schema.properties.files.items])
    expect(object).toMatchObject({ required: Object.keys(object.properties), additionalProperties: false });
});

describe("a parameter that the model refuses", () => {
  const refusesCap = fails(400, { code: "unsupported_parameter", param: "max_tokens", message: "Not supported." });

  test("is swapped once, and stays swapped for later batches", async () => {
    const chat = await startChat(refusesCap, judges());
    expect((await ask(chat, {}, sourceFiles(9))).notices).toEqual([]);
    const caps = chat.requests.map(({ body }) => Object.keys(body).filter((key) => key.startsWith("max_")));
    expect(caps).toEqual([["max_tokens"], ["max_completion_tokens"], ["max_completion_tokens"]]);
  });

  test("is dropped if it is the schema", async () => {
    const chat = await startChat(fails(400, { message: "response_format.type: not allowed" }), judges());
    expect((await ask(chat)).verdicts).toEqual(["pass"]);
    expect(chat.requests[1].body).not.toHaveProperty("response_format");
  });

  test("is dropped if it is a cap that alone fills the context", async () => {
    const tooLarge = fails(400, { message: "'max_tokens' or 'max_completion_tokens' passes the context length." });
    const chat = await startChat(tooLarge, tooLarge, judges());
    expect((await ask(chat)).verdicts).toEqual(["pass"]);
    expect(chat.requests[2].raw).not.toContain("max_");
  });

  test("does not send us round in circles", async () => {
    const chat = await startChat(fails(400, { message: "max_tokens max_completion_tokens response_format" }));
    expect((await ask(chat)).verdicts).toEqual(["warning"]);
    expect(chat.requests).toHaveLength(4);
  });
});

test.each([
  ["OpenAI's rate limit", fails(429, { code: "rate_limit_exceeded", message: "Slow down." }, NOW)],
  ["Gemini's, in a list", responds(429, [{ error: { code: 429, status: "RESOURCE_EXHAUSTED" } }], NOW)],
  ["OpenRouter's error in a 200", fails(200, { code: 502, message: "Upstream failed." }, NOW)],
  ["OpenRouter's error in a choice", responds(200, { choices: [{ error: { code: 429, message: "Busy." } }] }, NOW)],
  ["a busy Ollama", fails(503, "server busy", NOW)],
  ["a gateway's page", responds(502, "<html>Bad gateway</html>", { "retry-after": new Date(0).toUTCString() })],
  ["a dropped connection", (_, response) => response.destroy()],
  ["OpenAI's overflow", fails(400, { message: "This model's maximum context length is 8192 tokens." })],
  ["Anthropic's overflow", fails(400, { type: "invalid_request_error", message: "prompt is too long: 9 > 8" })],
  ["Gemini's overflow", responds(400, [{ error: { status: "INVALID_ARGUMENT", message: "The input token count…" } }])],
  ["OpenRouter's overflow", fails(400, { code: 400, metadata: { error_type: "context_length_exceeded" } })],
  ["a proxy's size limit", responds(413)],
])("after %s, the same model is asked again", async (_, first) => {
  const chat = await startChat(first, judges());
  expect(await ask(chat, { aiModel: ["first", "second"] })).toMatchObject({ verdicts: ["pass"], notices: [] });
  expect(modelsOf(chat)).toEqual(["first", "first"]);
});

test.each([
  ["a 410", fails(410, { code: "github_models_retirement_brownout", message: "temporarily" }, NOW), "gone for good"],
  ["a bare OK", responds(200, "OK"), "does not answer with chat completions"],
  ["a wrong key", fails(401, { message: "Incorrect API key." }), "401 (Incorrect API key.)"],
  ["a spent quota", fails(429, { code: "insufficient_quota", message: "No quota." }, NOW), "429 (No quota.)"],
  ["no credit", fails(402, { code: 402, message: "No credit." }), "402 (No credit.)"],
  ["no credit, in a 200", fails(200, { code: 402, message: "No credit." }), "402 (No credit.)"],
  ["an endless body", responds(200, " ".repeat(2_000_000)), "far more than any answer needs"],
])("%s is final: no retry, no fallback, no further batch", async (_, first, cause) => {
  const chat = await startChat(first, judges());
  const { verdicts, notices } = await ask(chat, { aiModel: ["first", "second"] }, sourceFiles(9));
  expect(chat.requests).toHaveLength(1);
  expect(verdicts).toEqual(Array(9).fill("warning"));
  expect(notices).toEqual([{ id: "ai-unanswered", level: "warning", message: expect.stringContaining(cause) }]);
});

describe("fallback models", () => {
  test("are tried in order, and one that was refused is not asked again", async () => {
    const chat = await startChat(fails(403, { message: "No access." }), fails(404, "no such model"), judges());
    const { results } = await ask(chat, { aiModel: ["first", "second", "third"] }, sourceFiles(9));
    expect(modelsOf(chat)).toEqual(["first", "second", "third", "third"]);
    expect(results[0].ai.model).toBe("third");
  });

  test("take over from a model that stays busy", async () => {
    const chat = await startChat(fails(429, { message: "Slow down." }, NOW));
    expect((await ask(chat, { aiModel: ["first", "second"] })).said).toContain("429 (Slow down.)");
    expect(modelsOf(chat)).toEqual(["first", "first", "first", "second", "second", "second"]);
  });

  test("take over from a model that runs out of tokens, once it has had more", async () => {
    const chat = await startChat(says(null, "length"), says(null, "length"), judges());
    expect((await ask(chat, { aiModel: ["first", "second"] })).results[0].ai.model).toBe("second");
    expect(chat.requests.map(({ body }) => `${body.model} ${body.max_tokens}`)).toEqual([
      "first 4096",
      "first 32768",
      "second 4096",
    ]);
  });

  test("are not spent on one batch that a content filter stops", async () => {
    const chat = await startChat(fails(400, { code: "content_filter", message: "Filtered." }), judges());
    expect((await ask(chat, { aiModel: ["first", "second"] }, sourceFiles(9))).verdicts.at(-1)).toBe("pass");
    expect(modelsOf(chat)).toEqual(["first", "first"]);
  });
});

describe("retry-after", () => {
  test("is waited out", async () => {
    const chat = await startChat(responds(429, "", { "retry-after-ms": "1300", "retry-after": "9999" }), judges());
    await ask(chat);
    // Longer than our own first wait. Only a lower bound, which no slow machine can break.
    expect(chat.requests[1].receivedAt - chat.requests[0].receivedAt).toBeGreaterThan(1250);
  });

  test.each(["3600", new Date("2200-01-01").toUTCString()])(
    "of %s, past the time left, ends the asking",
    async (wait) => {
      const chat = await startChat(responds(429, "", { "retry-after": wait }));
      expect((await ask(chat)).said).toContain("answered 429.");
      expect(chat.requests).toHaveLength(1);
    },
  );
});

test.each([
  ["before the headers", hangs],
  ["in the body", (_, response) => response.writeHead(200).write("{")],
])("a hang %s ends with `ai-timeout`", async (_, respond) => {
  const { verdicts, said } = await ask(await startChat(respond), { aiTimeout: 0.3 });
  expect(verdicts).toEqual(["warning"]);
  expect(said).toContain("`ai-timeout`");
});

test("a redirect is not followed", async () => {
  const elsewhere = await startChat(judges());
  const chat = await startChat(responds(307, "", { location: `${elsewhere.url}/chat/completions` }));
  expect((await ask(chat)).said).toContain("answered 307");
  expect(elsewhere.requests).toEqual([]);
});

test("an endpoint that is down gives the error's code and not its address", async () => {
  const chat = await startChat(judges());
  await chat.stop();
  expect((await ask(chat)).said).toMatch(/: the connection to the endpoint failed \(ECONNREFUSED\)\.$/);
});

test.each(["s3cret", "s3\ncret"])("the key %j never reaches a notice", async (aiApiKey) => {
  const chat = await startChat(fails(401, { message: `Incorrect key: ${aiApiKey}` }));
  const { notices, said } = await ask(chat, { aiApiKey });
  expect(notices).toHaveLength(1);
  expect(said).not.toContain("cret");
});
