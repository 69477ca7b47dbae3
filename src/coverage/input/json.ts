// Reads a large JSON document entry by entry, since parsing it whole takes four times its size in memory.
import type * as z from "zod";
import { cutOff, LIMITS, malformed, tooDeep } from "../model/faults.js";
import { BACKSLASH, CLOSE_LIST, CLOSE_OBJECT, COLON, COMMA, OPEN_LIST, OPEN_OBJECT, QUOTE, SPACE } from "./ascii.js";
import type { Chunks } from "./chunks.js";
import { scan, textOf, UNFINISHED } from "./scan.js";

/** The keys that lead to a value. An item of a list has the key "". */
export type JsonPath = readonly string[];

export interface JsonVisitor {
  /** Whether to go into an object or list. What is not entered is parsed whole and handed to `take`. */
  enters(path: JsonPath): boolean;
  /** Whether to pass over a value without parsing it. */
  skips?(path: JsonPath): boolean;
  take(path: JsonPath, value: unknown): void;
  /** Called at the end of each object or list that was entered. */
  leave?(path: JsonPath): void;
  /** A file may hold several documents in a row. */
  endDocument?(): void;
}

export async function readJson(chunks: Chunks, visitor: JsonVisitor): Promise<void> {
  const walker = new JsonWalker(visitor);
  await scan(chunks, (bytes, isLast) => {
    const used = walker.walk(bytes);
    if (isLast && (walker.isInDocument || used < bytes.length)) throw cutOff("its JSON does not end");
    return used;
  });
}

/** Validates a value against its format's schema. `whose` names the entry in the error message. */
export function shaped<Schema extends z.ZodType>(schema: Schema, value: unknown, whose: string): z.output<Schema> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const field = parsed.error.issues[0]?.path.join(".");
  throw malformed(`the entry \`${whose}\` ${field ? `has no valid \`${field}\`` : "does not fit the format"}`);
}

class JsonWalker {
  /** For each open object or list, the byte that closes it. */
  private readonly closers: number[] = [];
  private readonly path: string[] = [];
  /** The key whose value comes next. */
  private key: string | null = null;

  constructor(private readonly visitor: JsonVisitor) {}

  get isInDocument(): boolean {
    return this.closers.length > 0;
  }

  walk(bytes: Buffer): number {
    let at = 0;
    while (at < bytes.length) {
      const next = this.isInDocument ? this.step(bytes, at) : this.seekDocument(bytes, at);
      if (next === UNFINISHED) break;
      at = next;
    }
    return at;
  }

  /** Passes over whatever a tool printed around its documents. */
  private seekDocument(bytes: Buffer, at: number): number {
    const start = bytes.indexOf(OPEN_OBJECT, at);
    if (start < 0) return bytes.length;
    let first = start + 1;
    while (first < bytes.length && (bytes[first] as number) <= SPACE) first++;
    if (first === bytes.length) return start === at ? UNFINISHED : start;
    if (bytes[first] === QUOTE) this.closers.push(CLOSE_OBJECT);
    return start + 1;
  }

  private step(bytes: Buffer, at: number): number {
    const byte = bytes[at] as number;
    if (byte <= SPACE || byte === COMMA || byte === COLON) return at + 1;
    const closer = this.closers.at(-1);
    if (byte === closer && this.key === null) {
      this.closers.pop();
      this.visitor.leave?.(this.path);
      if (this.path.pop() === undefined) this.visitor.endDocument?.();
      return at + 1;
    }
    if (closer === CLOSE_OBJECT && this.key === null) {
      if (byte !== QUOTE) throw malformed("its JSON has a value without a key");
      const end = endOfString(bytes, at);
      if (end !== UNFINISHED) this.key = String(parse(bytes, at, end));
      return end;
    }
    const path = [...this.path, this.key ?? ""];
    const enters = (byte === OPEN_OBJECT || byte === OPEN_LIST) && this.visitor.enters(path);
    const end = enters ? at + 1 : endOfValue(bytes, at);
    if (end === UNFINISHED) return end;
    if (enters) {
      this.closers.push(byte === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_LIST);
      this.path.push(this.key ?? "");
    } else if (!this.visitor.skips?.(path)) this.visitor.take(path, parse(bytes, at, end));
    this.key = null;
    return end;
  }
}

function parse(bytes: Buffer, start: number, end: number): unknown {
  try {
    return JSON.parse(textOf(bytes, start, end));
  } catch {
    throw malformed("it is not valid JSON");
  }
}

function endOfString(bytes: Buffer, start: number): number {
  for (let at = start + 1; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) return at + 1;
    if (byte === BACKSLASH) at++;
  }
  return UNFINISHED;
}

function endOfValue(bytes: Buffer, start: number): number {
  let depth = 0;
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    if (byte === QUOTE) {
      at = endOfString(bytes, at) - 1;
      if (at < 0) break;
    } else if (byte < OPEN_LIST) {
      if (depth === 0 && byte === COMMA) return at;
    } else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
      if (++depth > LIMITS.nesting) throw tooDeep();
    } else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) {
      if (depth === 0) return at;
      if (--depth === 0) return at + 1;
    }
  }
  return UNFINISHED;
}
