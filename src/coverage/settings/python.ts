// The settings of coverage.py.
import { parse as parseToml } from "smol-toml";
import * as z from "zod";
import { allStrings, glob, type Pattern, regex, type Tool } from "./tool.js";

const section = z
  .object({
    omit: allStrings,
    include: allStrings,
    exclude_lines: allStrings,
    exclude_also: allStrings,
    fail_under: z.coerce.number().optional().catch(undefined),
  })
  .catch({ omit: [], include: [], exclude_lines: [], exclude_also: [] });
const sections = z.object({ run: section, report: section });
const pyproject = z.object({ tool: z.object({ coverage: sections }) });

/** In Python's INI files, a value goes on in indented lines. */
export function readIniSection(text: string, names: readonly string[]): [key: string, value: string][] {
  const parts = text.replace(/^[ \t]*[#;].*\n/gm, "").split(/^\[(.*)\][ \t]*$/m);
  const at = parts.findIndex((part, index) => index % 2 === 1 && names.includes(part));
  const entries = (at < 0 ? "" : (parts[at + 1] ?? "")).matchAll(/^(\w+)[ \t]*[=:](.*(?:\n+[ \t]+\S.*)*)/gm);
  return Array.from(entries, ([, key = "", value = ""]) => [key, value]);
}

/** `setup.cfg` and `tox.ini` prefix the section's name. */
function parseIni(text: string, prefix: string): unknown {
  const named = (name: string): unknown =>
    Object.fromEntries(
      readIniSection(text, [prefix + name, `coverage:${name}`]).map(([key, value]) => {
        const items = value.split(key.startsWith("exclude") ? "\n" : /[\n,]/);
        return [key, items.map((item) => item.trim()).filter(Boolean)];
      }),
    );
  return { run: named("run"), report: named("report") };
}

/** In coverage.py's patterns, a star at the start or the end also matches across folders. */
const filePattern = (text: string): Pattern => ({ ...glob(text.replace(/^\*\//, "**/")), text });

export const coveragePy: Tool = {
  family: "python",
  files: /^(?:\.coveragerc(?:\.toml)?|pyproject\.toml|setup\.cfg|tox\.ini|pytest\.ini)$/,
  mentions: /coverage[.:\]]|^\[(?:run|report)\]|--cov-fail-under/m,
  async read(text, name) {
    const data = name.endsWith(".toml") ? parseToml(text) : parseIni(text, name === ".coveragerc" ? "" : "coverage:");
    const { run, report } = pyproject.safeParse(data).data?.tool.coverage ?? sections.parse(data);
    const flag = /^[^#\n]*--cov-fail-under[= "',]+([\d.]+)/m.exec(text)?.[1];
    return {
      include: [...run.include, ...report.include].map(filePattern),
      exclude: [...run.omit, ...report.omit].map(filePattern),
      excludeLines: [...report.exclude_lines, ...report.exclude_also].map((pattern) => regex(pattern)),
      floors: {
        ...(report.fail_under !== undefined && { fail_under: report.fail_under }),
        ...(flag && { "--cov-fail-under": Number(flag) }),
      },
    };
  },
};
