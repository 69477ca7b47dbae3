// What it takes to hand a word to the system's shell unchanged.
import { existsSync } from "node:fs";

/** Quotes one argument for `sh` or, on Windows, for `cmd.exe`. */
export function shellWord(text: string, platform: NodeJS.Platform = process.platform): string {
  if (/^[\w./-]+$/.test(text)) return text;
  if (platform !== "win32") return `'${text.replaceAll("'", "'\\''")}'`;
  // Between quotes cmd.exe still expands %NAME%, so each % stands outside them, escaped. It cannot pass a line break.
  const quoted = (part: string): string => `"${part.replace(/(\\+)(?="|$)/g, "$1$1").replaceAll('"', '""')}"`;
  return text
    .replace(/[\r\n]+/g, " ")
    .split("%")
    .map(quoted)
    .join("^%");
}

/** How to start a script. Several lines stop at the first failure, as a workflow's `run:` step does. */
export function scriptCall(script: string, platform = process.platform): { command: string; args?: string[] } {
  if (!script.includes("\n")) return { command: script };
  if (platform !== "win32")
    return { command: existsSync("/bin/bash") ? "/bin/bash" : "/bin/sh", args: ["-ec", script] };
  return { command: script.split(/\s*\n\s*/).join(" && ") };
}
