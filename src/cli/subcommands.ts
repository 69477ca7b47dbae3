// The subcommands: what each takes, and where its code is. Only the one that runs is loaded.
import { keysOn, type OptionKey } from "../options/schema.js";
import type { View } from "./output.js";

export interface Subcommand {
  /** Its name and arguments. */
  usage: string;
  summary: string;
  options: readonly OptionKey[];
  /** Flags that are no options, with their help. */
  flags: Record<string, string>;
  examples: Record<string, string>;
  load(): Promise<{ show: View }>;
}

const PLACE: OptionKey[] = ["workingDirectory", "configFile"];
const ROLES: OptionKey[] = ["includePatterns", "excludePatterns", "testPatterns"];
const JSON_FLAG = { "--json": "Print JSON alone." };

export const SUBCOMMANDS: readonly Subcommand[] = [
  {
    usage: "check",
    summary: "Judge the working tree against its base. This is the default.",
    options: keysOn("cli"),
    flags: { ...JSON_FLAG, "--verbose": "Show why each file got its role, its report path and its gate." },
    examples: {
      "": "Find the base and the report, and judge",
      "--base origin/release --coverage-file coverage/lcov.info": "Name them",
      '--test-command "pytest {tests}"': "Would a test fail without this change?",
      "--html-file report.html": "See the diff with its coverage",
    },
    load: () => import("./views/check.js"),
  },
  {
    usage: "coverage [paths...]",
    summary: "Show what the reports say, and how each of their paths was resolved.",
    options: ["coverageFile", "expectedReports", "pathMap", ...PLACE],
    flags: { ...JSON_FLAG, "--verbose": "Show the missed lines and the origin of every file." },
    examples: { "coverage src/cart.ts": "Which lines did not run, and which report says so?" },
    load: () => import("./views/coverage.js"),
  },
  {
    usage: "tests <paths...>",
    summary: "Show each path's role, and the tests that belong to a source.",
    options: [...ROLES, "coverageFile", "pathMap", ...PLACE],
    flags: { ...JSON_FLAG, "--verbose": "Show every candidate." },
    examples: { "tests src/cart.ts": "Which tests belong to this file, and why?" },
    load: () => import("./views/tests.js"),
  },
  {
    usage: "rank [paths...]",
    summary: "List the sources where a test would add most.",
    options: ["coverageFile", "expectedReports", "pathMap", ...ROLES, ...PLACE],
    flags: {
      "--top <n>": "How many files to list. Default: 10.",
      "--min-lines <n>": "Leave out files with fewer measured lines. Default: 1.",
      "--weights <b,f,l>": "Weights of the branch, function and line gaps. Default: 0.5,0.3,0.2.",
      ...JSON_FLAG,
      "--verbose": "Shorten no list of names.",
    },
    examples: {
      rank: "Where to test next",
      "rank src/billing --top 3 --min-lines 20": "The same in one folder, without small files",
    },
    load: () => import("./views/rank.js"),
  },
  {
    usage: "init",
    summary: "Write a GitHub workflow for this project's stack. Overwrites nothing.",
    options: ["workingDirectory"],
    flags: { "--uses <action>": "The action to name in the workflow, as OWNER/testwarden@REF." },
    examples: { "init --uses OWNER/testwarden@v1": "Set up the Action" },
    load: () => import("./views/init.js"),
  },
];
