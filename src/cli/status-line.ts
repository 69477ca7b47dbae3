// On a terminal, the work in hand is one line that is written over.
import type { Host } from "../pipeline/context.js";
import { logSafe } from "../util/terminal.js";
import { clip } from "../util/text.js";

const ERASE_LINE = "\r\x1b[K";

type Stream = Pick<NodeJS.WriteStream, "write" | "isTTY" | "columns">;

export function progressOn(stream: Stream, env: NodeJS.ProcessEnv): Pick<Host, "progress" | "status"> {
  if (!stream.isTTY || env.TERM === "dumb") return { progress: (line) => stream.write(`${logSafe(line)}\n`) };
  return {
    progress: (line) => stream.write(`${ERASE_LINE}${logSafe(line)}\n`),
    // A line that wraps could not be erased.
    status: (line) => stream.write(ERASE_LINE + clip(logSafe(line), (stream.columns || 80) - 1)),
  };
}
