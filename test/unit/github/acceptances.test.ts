import { expect, test } from "vitest";
import { parseAcceptCommands } from "../../../src/github/acceptances.js";

const parsed = (body: string) => parseAcceptCommands(body).map(({ id, reason }) => `${id}: ${reason}`);

test.each([
  ["/testwarden accept k3f9qa covered by the smoke test", ["k3f9qa: covered by the smoke test"]],
  ["Thanks!\r\n  /Testwarden  accept  K3F9QA: see `main`\r\nBye", ["k3f9qa: see `main`"]],
  ["/testwarden accept `k3f9qa` – generated", ["k3f9qa: generated"]],
  ["`/testwarden accept k3f9qa generated`", ["k3f9qa: generated"]],
  ["/testwarden accept k3f9qa", ["k3f9qa: "]],
  ["/testwarden accept k3f9qa, generated code", ["k3f9qa: generated code"]],
  ["/testwarden accept k3f9qa,b7c2de generated", ["k3f9qa: generated", "b7c2de: generated"]],
  ["/testwarden accept k3f9qa, b7c2de generated", ["k3f9qa: generated", "b7c2de: generated"]],
  ["/testwarden accept k3f9qa one\n/testwarden accept b7c2de two", ["k3f9qa: one", "b7c2de: two"]],
  ["```\nlog\n```\n/testwarden\u00a0accept k3f9qa fine", ["k3f9qa: fine"]],
])("%j is a command", (body, commands) => {
  expect(parsed(body)).toEqual(commands);
});

test.each([
  "> /testwarden accept k3f9qa please\n\nNo.",
  "Do not write /testwarden accept k3f9qa here",
  "```\n/testwarden accept k3f9qa example\n```",
  "````md\n```\n/testwarden accept k3f9qa example\n```\n````",
  "    /testwarden accept k3f9qa example",
  "<!--\n/testwarden accept k3f9qa hidden\n-->",
  "/testwarden accept",
  "/testwarden accepted k3f9qa",
])("%j is none", (body) => {
  expect(parsed(body)).toEqual([]);
});
