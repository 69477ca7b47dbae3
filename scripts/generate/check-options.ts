// The library's option type, spelled out so that its users need no zod.
import { describeOption, keysOn, OPTIONS, type OptionKey } from "../../src/options/schema.js";

function typeOf(key: OptionKey): string {
  const { kind, words } = describeOption(key);
  if (words) return words.map((word) => `"${word}"`).join(" | ");
  const { schema } = OPTIONS[key];
  if (kind === "list") return `${schema.safeParse(1).success ? "number | " : ""}string | readonly string[]`;
  if (kind === "number") return schema.safeParse("off").success ? 'number | "off"' : "number";
  return kind === "text" ? "string" : kind;
}

export function checkOptionsType(): string {
  const fields = keysOn("cli").map((key) => `  /** ${describeOption(key).help} */\n  ${key}?: ${typeOf(key)};`);
  return `// Written by \`npm run generate\` from options/schema.ts.

/** The flags of \`testwarden check\`, in camel case. They beat the config file. */
export interface CheckOptions {
  /** Run as if started in this folder. */
  cwd?: string;
  /** Stops the call, which rejects with its reason once any edited files are restored. */
  signal?: AbortSignal;
${fields.join("\n")}
}
`;
}
