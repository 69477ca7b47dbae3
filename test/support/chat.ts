// A stand-in for a chat-completions endpoint, on the loopback interface.
import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

export interface ChatRequest {
  url: string;
  headers: IncomingHttpHeaders;
  raw: string;
  body: { model: string; stream?: boolean; messages: { role: string; content: string }[] } & Record<string, unknown>;
  /** All messages as one text. */
  prompt: string;
  /** The sources that the prompt asks about. */
  paths: string[];
  receivedAt: number;
}

export type Respond = (request: ChatRequest, response: ServerResponse) => void;

/** Answers each request with the next of `script`, and with the last from then on. */
export async function startChat(...script: Respond[]) {
  const requests: ChatRequest[] = [];
  const server = createServer(async (incoming, response) => {
    const raw = await text(incoming);
    if (incoming.method !== "POST") return void response.writeHead(404).end();
    const body = JSON.parse(raw);
    const textOf = (content) => (Array.isArray(content) ? content.map((part) => part.text).join("") : content);
    const prompt = body.messages.map(({ content }) => textOf(content)).join("\n");
    const paths = [...prompt.matchAll(/^SOURCE (".*") \(\w+\)$/gm)].map(([, path]) => JSON.parse(path));
    const { url = "", headers } = incoming;
    const request = { url, headers, raw, body, prompt, paths, receivedAt: performance.now() };
    requests.push(request);
    script[Math.min(requests.length, script.length) - 1](request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => {
    server.closeAllConnections();
    return new Promise<void>((resolve) => server.close(() => resolve()));
  };
  onTestFinished(stop);
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`, requests, stop };
}

export function responds(status: number, body: unknown = "", headers: Record<string, string> = {}): Respond {
  const content = typeof body === "string" ? body : JSON.stringify(body);
  return (_, response) => response.writeHead(status, { "content-type": "application/json", ...headers }).end(content);
}

/** A completion with this message, streamed if the client asks for that. */
function completes(message: object, finishReason: string): Respond {
  return (request, response) => {
    const envelope = { id: "chat-1", created: 0, model: request.body.model };
    const choice = { index: 0, finish_reason: finishReason };
    const whole = { role: "assistant", ...message };
    if (!request.body.stream) {
      const completion = { ...envelope, object: "chat.completion", choices: [{ ...choice, message: whole }] };
      return responds(200, completion)(request, response);
    }
    const chunk = { ...envelope, object: "chat.completion.chunk", choices: [{ ...choice, delta: whole }] };
    const events = `data: ${JSON.stringify(chunk)}\n\ndata: [DONE]\n\n`;
    responds(200, events, { "content-type": "text/event-stream" })(request, response);
  };
}

export const says = (content: unknown, finishReason = "stop") => completes({ content }, finishReason);

export function callsTool(name: string, input: object) {
  const call = { index: 0, id: "call-1", type: "function", function: { name, arguments: JSON.stringify(input) } };
  return completes({ content: null, tool_calls: [call] }, "tool_calls");
}

export function judgementOf(path: string, rest: object = {}) {
  return { path, reason: "A test asserts on it.", verdict: "pass", confidence: 0.9, missingTest: "", ...rest };
}

/** What a model that follows the prompt would write, given these entries. */
export function answerTo(prompt: string, files: unknown[]) {
  return JSON.stringify({ receipt: /The receipt for this request is "(\w+)"/.exec(prompt)?.[1], files });
}

/** Gives every source in the prompt the same judgement, or answers with exactly the entries listed. */
export function judges(judgement: object | unknown[] = {}): Respond {
  return (request, response) => {
    const files = Array.isArray(judgement) ? judgement : request.paths.map((path) => judgementOf(path, judgement));
    says(answerTo(request.prompt, files))(request, response);
  };
}

export const hangs: Respond = () => {};
