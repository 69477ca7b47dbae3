// The user's test command, and what its text shows: which runners it starts, and where.
import { posix } from "node:path";
import * as z from "zod";
import { parsedFamilyOf } from "../../languages/registry.js";
import { inFolder } from "../../util/paths.js";
import { parseJson } from "../../util/text.js";
import type { KnownRunner } from "../known.js";
import { KNOWN_RUNNERS } from "../known.js";

export interface TestCommand {
  /** As the user wrote it, with `{package}` filled in. */
  script: string;
  /** Where the shell starts, from the repository's top folder. */
  folder: string;
  /** Where the runner starts, after a leading `cd`. */
  runnerFolder: string;
  /** The script, and the scripts of `package.json` that it runs. */
  fullText: string;
  /** Those that the text names. */
  runners: readonly KnownRunner[];
}

type ReadFile = (path: string) => string | null;

const PACKAGE_SCRIPT = /\b(?:npm|pnpm|yarn)(?: (?:run(?:-script)?|-s|--silent))* (?<name>[\w:.-]+)/g;
const manifestSchema = z.object({ scripts: z.record(z.string(), z.string()) });

export function readCommand(script: string, folder: string, read: ReadFile): TestCommand {
  const runnerFolder = posix.join("/", folder, enteredFolder(script)).replace(/^\/|\/$/g, "");
  const scripts = manifestSchema.safeParse(parseJson(read(inFolder(runnerFolder, "package.json")) ?? "")).data?.scripts;
  const texts = new Set([script]);
  // A Set's iterator also visits what is added on the way.
  for (const text of texts)
    for (const { groups } of text.matchAll(PACKAGE_SCRIPT))
      texts.add(new Map(Object.entries(scripts ?? {})).get(groups?.name ?? "") ?? script);
  const fullText = [...texts].join("\n");
  const runners = KNOWN_RUNNERS.filter(({ command }) => command?.test(fullText));
  return { script, folder, runnerFolder, fullText, runners };
}

/** The folder that a script enters before it does anything else. */
function enteredFolder(script: string): string {
  const { groups } = /^cd +(?:(["'])(?<quoted>.+?)\1|(?<plain>[\w./@-]+)) *(?:&&|;|\r?\n)/.exec(script) ?? {};
  const folder = groups?.quoted ?? groups?.plain ?? "";
  return /^\/|\$/.test(folder) ? "" : folder;
}

/** Handed another language's tests, a runner would fail or quietly pass. A command such as `make` could run any. */
export function servesLanguageOf({ runners }: TestCommand, path: string): boolean {
  const family = parsedFamilyOf(path);
  return runners.length === 0 || family === null || runners.some(({ families }) => families.includes(family.id));
}

/** Whether the command runs every test once its placeholder is left out. */
export function findsItsOwnTests({ runners, script }: TestCommand): boolean {
  return runners.length > 0 || /(?:-Dtest=|--tests[ =])["']?\{classes\}/.test(script);
}
