// The tables of docs/options.md. The prose above the marker is written by hand.
import { describeOption, OPTION_GROUPS, OPTIONS, type OptionKey, type Surface } from "../../src/options/schema.js";

const MARKER = "<!-- The rest is written by `npm run generate` from src/options/schema.ts. -->";
const SURFACES: Record<Surface, string> = { action: "input", cli: "flag", file: "file" };

function row(key: OptionKey): string {
  const { name, defaultValue, words } = describeOption(key);
  const { help, surfaces } = OPTIONS[key];
  const meaning = words ? `${help} One of ${words.map((word) => `\`${word}\``).join(", ")}.` : help;
  const where = surfaces.map((surface) => SURFACES[surface]).join(", ");
  return `| \`${name}\` | ${defaultValue === null ? "" : `\`${defaultValue}\``} | ${where} | ${meaning} |`;
}

export function optionsPage(current: string): string {
  const sections = Object.entries(OPTION_GROUPS).map(([group, options]) => {
    const rows = (Object.keys(options) as OptionKey[]).map(row);
    return [`## ${group}`, "", "| Option | Default | Set as | Meaning |", "|---|---|---|---|", ...rows].join("\n");
  });
  return `${current.split(MARKER)[0]}${[MARKER, ...sections].join("\n\n")}\n`;
}
