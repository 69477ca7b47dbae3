// The settings of Jest, Vitest, nyc and c8.
import * as z from "zod";
import { languageOf } from "../../languages/registry.js";
import { withTrees } from "../../syntax/parser.js";
import { parseJsonc } from "../../util/jsonc.js";
import { allStrings, glob, numbersIn, regex, someStrings, type Tool, type ToolSettings } from "./tool.js";

export const record = z.record(z.string(), z.unknown()).catch({});

/** A config file that is code is parsed and never run, so only its literal values are known. */
async function literalsIn(text: string, name: string): Promise<Record<string, unknown>> {
  const syntax = languageOf(name)?.syntax;
  return (syntax && (await withTrees(syntax, [text], ([root]) => syntax.literalSettingsIn?.(root)))) ?? {};
}

/** @param key Where `package.json` keeps the tool's settings. */
export async function dataIn(text: string, name: string, key = ""): Promise<Record<string, unknown>> {
  if (/\.[cm]?[jt]s$/.test(name)) return literalsIn(text, name);
  const data = record.parse(/\.ya?ml$/.test(name) ? (await import("yaml")).default.parse(text) : parseJsonc(text));
  return name === "package.json" ? record.parse(data[key]) : data;
}

const isNegated = (pattern: string): boolean => pattern.startsWith("!");
const negatedIn = (patterns: string[]): string[] => patterns.filter(isNegated).map((pattern) => pattern.slice(1));
const plainIn = (patterns: string[]): string[] => patterns.filter((pattern) => !isNegated(pattern));

const jest: Tool = {
  family: "javascript",
  files: /^(?:jest\.config\.(?:[cm]?[jt]s|json)|package\.json)$/,
  mentions: /collectCoverageFrom|coveragePathIgnorePatterns|coverageThreshold/,
  async read(text, name) {
    const data = await dataIn(text, name, "jest");
    const root = z
      .string()
      .catch(".")
      .parse(data.rootDir)
      .replace(/^\.(?:\/|$)|\/$/g, "");
    const floors = numbersIn(data.coverageThreshold, "coverageThreshold");
    // With `rootDir` above the config file's folder, Jest's patterns cannot be matched against our relative paths.
    if (root.startsWith("..")) return { include: [], exclude: [], floors };
    const fromRoot = (pattern: string) => ({
      ...glob([".", root, pattern.replace(/^(?:<rootDir>|\.)\//, "")].filter(Boolean).join("/")),
      text: pattern,
    });
    const ignored = someStrings
      .parse(data.coveragePathIgnorePatterns)
      .map((pattern) => regex(pattern, pattern.replace("<rootDir>", root ? `^/${root}` : "^"), "/"));
    return {
      include: plainIn(allStrings.parse(data.collectCoverageFrom)).map(fromRoot),
      exclude: [...negatedIn(someStrings.parse(data.collectCoverageFrom)).map(fromRoot), ...ignored],
      floors,
    };
  },
};

/** Vitest, nyc and c8 use the same names for their settings. */
function fromGlobs({
  include,
  exclude,
  thresholds,
  lines,
  branches,
  functions,
  statements,
}: Record<string, unknown>): ToolSettings {
  const takenBack = negatedIn(someStrings.parse(exclude)).map(glob);
  const excluded = [...plainIn(someStrings.parse(exclude)), ...negatedIn(someStrings.parse(include))].map(glob);
  return {
    include: plainIn(allStrings.parse(include)).map(glob),
    exclude: excluded.map(({ text, fits }) => ({
      text,
      fits: (path) => fits(path) && !takenBack.some((back) => back.fits(path)),
    })),
    floors: numbersIn({ thresholds, lines, branches, functions, statements }, ""),
  };
}

const vitest: Tool = {
  family: "javascript",
  files: /^vite(?:st)?\.config\.[cm]?[jt]s$/,
  mentions: /coverage/,
  read: async (text, name) => fromGlobs(record.parse((await dataIn(text, name)).coverage)),
};

const istanbul = (tool: string): Tool => ({
  family: "javascript",
  files: new RegExp(`^(?:\\.${tool}rc(?:\\.(?:json|ya?ml))?|${tool}\\.config\\.[cm]?js|package\\.json)$`),
  mentions: /include|exclude|lines|branches|functions|statements/,
  read: async (text, name) => fromGlobs(await dataIn(text, name, tool)),
});

export const JAVASCRIPT_TOOLS = [jest, vitest, istanbul("nyc"), istanbul("c8")];
