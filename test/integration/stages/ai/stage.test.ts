import { describe, expect, test } from "vitest";
import { ask, linesLike, sourceFile, sourceFiles } from "../../../support/ai.js";
import { answerTo, judgementOf, judges, responds, says, startChat } from "../../../support/chat.js";

const big = linesLike(600, (number) => `const value${number} = compute(${number});`);
const overflows = responds(400, { error: { code: "context_length_exceeded", message: "Too long." } });
const wraps = (wrap) => (request, response) =>
  says(wrap(answerTo(request.prompt, [judgementOf("src/a.ts")])))(request, response);

describe("what is sent", () => {
  test("nothing, when the model is off, no file is open, or the key is the GitHub token", async () => {
    const chat = await startChat(judges());
    expect((await ask(chat, { aiEnabled: false })).notices).toEqual([]);
    expect((await ask(chat, {}, [sourceFile("a.ts", { gate: "covered", verdict: "pass" })])).notices).toEqual([]);
    const { notices } = await ask(chat, { aiApiKey: "t0ken", githubToken: "t0ken" });
    expect(notices).toMatchObject([{ id: "ai-github-token" }]);
    expect(chat.requests).toEqual([]);
  });

  test("only the open files, and never the GitHub token", async () => {
    const chat = await startChat(judges());
    const decided = sourceFile("src/decided.ts", { gate: "untested", verdict: "fail" });
    await ask(chat, { githubToken: "t0ken" }, [decided, sourceFile("src/a.ts")]);
    expect(chat.requests.map(({ paths }) => paths)).toEqual([["src/a.ts"]]);
    expect(JSON.stringify(chat.requests)).not.toMatch(/t0ken|authorization|decided/);
  });
});

describe("the answer", () => {
  test("is kept beside the verdict, under the model's name", async () => {
    const chat = await startChat(judges({ verdict: "fail", reason: "Nothing calls it.", missingTest: "Call f." }));
    const { results, notices } = await ask(chat);
    expect(results[0]).toMatchObject({
      verdict: "fail",
      ai: { model: "first", verdict: "fail", confidence: 0.9, reason: "Nothing calls it.", missingTest: "Call f." },
    });
    expect(notices).toEqual([]);
  });

  test("only warns when its fail is under `ai-confidence-threshold`", async () => {
    const chat = await startChat(judges({ verdict: "fail" }));
    expect((await ask(chat, { aiConfidenceThreshold: 0.95 })).verdicts).toEqual(["warning"]);
  });

  test("cannot touch a file that the gates decided, or one in another batch", async () => {
    const files = [sourceFile("src/decided.ts", { gate: "untested", verdict: "fail" }), ...sourceFiles(9)];
    const chat = await startChat(judges(files.map(({ change }) => judgementOf(change.path))), judges([]));
    const { results, verdicts } = await ask(chat, {}, files);
    expect(results[0]).toMatchObject({ verdict: files[0].verdict, reason: files[0].reason, ai: null });
    expect(verdicts.slice(1)).toEqual([...Array(8).fill("pass"), "warning"]);
  });

  test.each([
    ["left out", []],
    ["given an unknown verdict", [judgementOf("src/f1.ts", { verdict: "skip" })]],
    ["given a confidence of 95", [judgementOf("src/f1.ts", { confidence: 95 })]],
    ["answered twice", [judgementOf("src/f1.ts", { verdict: "fail" }), judgementOf("src/f1.ts")]],
    ["answered with a string", ["src/f1.ts"]],
  ])("still counts for the others when one file is %s", async (_, entries) => {
    const chat = await startChat(judges([judgementOf("src/f0.ts"), ...entries]));
    const { verdicts, results, said } = await ask(chat, {}, sourceFiles(2));
    expect(verdicts).toEqual(["pass", "warning"]);
    expect(results[1].ai).toBeNull();
    expect(said).toBe("Judged 1 file without the model (`src/f1.ts`): the answer held no valid verdict.");
  });

  test.each([
    ["in a code fence", (json) => `Here it is:\n\`\`\`json\n${json}\n\`\`\`\n`],
    ["after reasoning", (json) => `<think>if (a) { b }</think>\n${json}`],
    ["in a fence among remarks on code", (json) => `On {a}:\n\`\`\`json\n${json}\n\`\`\`\nSee {b}.`],
    ["in parts", (json) => [{ type: "thinking" }, { type: "text", text: json }]],
  ])("is found %s", async (_, wrap) => {
    expect((await ask(await startChat(wraps(wrap)))).verdicts).toEqual(["pass"]);
  });

  test.each([
    ["prose", says("Looks fine to me."), "not the JSON"],
    ["JSON of another shape", says('{"verdict":"pass"}'), "not the JSON"],
    ["half of the JSON", wraps((json) => json.slice(0, -10)), "not the JSON"],
    ["empty", says(null), "empty"],
  ])("costs only its own batch when it is %s", async (_, first, cause) => {
    const { verdicts, said } = await ask(await startChat(first, judges()), {}, sourceFiles(9));
    expect(verdicts).toEqual([...Array(8).fill("warning"), "pass"]);
    expect(said).toContain(cause);
  });

  test("is cut to one short line that no runner takes for a command", async () => {
    const reason = `::error::a\n##[group]b\u001b[31m\u202e${"c".repeat(5000)}`;
    const { ai } = (await ask(await startChat(judges({ reason, missingTest: reason })))).results[0];
    for (const text of [ai.reason, ai.missingTest]) {
      expect(text).toHaveLength(240);
      expect(text).not.toMatch(/^::|##\[|\p{Cc}|\u202e/u);
    }
  });
});

describe("the budget", () => {
  test("puts eight small files in a request, and fewer large ones", async () => {
    const chat = await startChat(judges());
    await ask(chat, {}, sourceFiles(10));
    await ask(chat, {}, sourceFiles(2, { code: big }));
    expect(chat.requests.map(({ paths }) => paths.length)).toEqual([8, 2, 1, 1]);
  });

  test("ends at 20 requests, with one notice for the rest", async () => {
    const chat = await startChat(judges());
    const { verdicts, notices } = await ask(chat, {}, sourceFiles(2000));
    expect(chat.requests).toHaveLength(20);
    expect(verdicts.lastIndexOf("pass")).toBe(159);
    expect(notices).toMatchObject([
      { message: expect.stringMatching(/^Judged 1,840 files.{0,99}at most 20 requests/) },
    ]);
  });

  test("shrinks on overflow, so that the files go again in smaller batches", async () => {
    const chat = await startChat(overflows, judges());
    const { verdicts } = await ask(chat, {}, sourceFiles(6, { code: big.slice(0, 3000) }));
    expect(verdicts).toEqual(Array(6).fill("pass"));
    const [first, ...rest] = chat.requests.map(({ prompt }) => prompt.length);
    expect(Math.max(...rest)).toBeLessThan(first / 2);
  });

  test("gives a file up at its second overflow", async () => {
    const chat = await startChat(overflows);
    const { said } = await ask(chat, {}, sourceFiles(1, { code: big }));
    expect(chat.requests).toHaveLength(2);
    expect(said).toContain("400 (Too long.)");
  });

  test("shrinks when a server drops the start of the prompt in silence", async () => {
    const chat = await startChat((request, response) =>
      judges({ verdict: "fail" })({ ...request, prompt: request.prompt.slice(-4096 * 3) }, response),
    );
    const { results } = await ask(chat, {}, sourceFiles(1, { code: big }));
    expect(chat.requests).toHaveLength(2);
    // The model saw only part of the change, so its fail cannot block.
    expect(results[0]).toMatchObject({ verdict: "warning", ai: { verdict: "fail" } });
  });
});
