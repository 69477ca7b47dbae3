// The subcommands: what each takes, and where its code is. Only the one that runs is loaded.
import { keysOn, type OptionKey } from "../options/schema.js";
import type { Service, View } from "./output.js";

export interface Subcommand {
  /** Its name and arguments. */
  usage: string;
  summary: string;
  options: readonly OptionKey[];
  /** Flags that are no options, with their help. */
  flags: Record<string, string>;
  examples: Record<string, string>;
  /** It only reads, and does not wait for a check that is running. */
  isQuery?: true;
  load(): Promise<{ show: View } | { serve: Service }>;
}

const PLACE: OptionKey[] = ["workingDirectory", "configFile"];
const ROLES: OptionKey[] = ["includePatterns", "excludePatterns", "testPatterns"];
const WRITE_FILES: OptionKey[] = ["saveBaseline", "markdownFile", "htmlFile", "badgeFile", "mutationReportFile"];
const AGENT_OPTIONS: OptionKey[] = [
  "base",
  "coverageCommand",
  "coverageFile",
  "testCommand",
  "testCommands",
  "mutation",
];
const JSON_FLAG = { "--json": "Print JSON alone." };

/** An agent talks through standard input, so no diff can come that way. Its runs neither push nor accept a finding. */
const FOR_AGENTS = keysOn("cli").filter((key) => key !== "diff" && key !== "accept" && !key.startsWith("history"));

export const SUBCOMMANDS: readonly Subcommand[] = [
  {
    usage: "check",
    summary: "Judge the working tree against its base. This is the default.",
    options: keysOn("cli"),
    flags: {
      ...JSON_FLAG,
      "--verbose": "Show lists in full, and explain each file's role, report path and gate.",
    },
    examples: {
      "": "Find the base and the report, and judge",
      "--base origin/release --coverage-file coverage/lcov.info": "Name them",
      '--test-command "pytest {tests}"': "Would a test fail without this change?",
      "--accept k3f9qa": "Accept one finding, so that it does not block",
      "--html-file report.html": "See the diff with its coverage",
    },
    load: () => import("./views/check.js"),
  },
  {
    usage: "coverage [paths...]",
    summary: "Show what the reports say, and how each of their paths was resolved.",
    options: ["coverageFile", "expectedReports", "pathMap", ...ROLES, ...PLACE],
    flags: {
      "--format <lcov|cobertura>": "Print the merged coverage in this format, with repository paths.",
      "--corrected":
        "With --format, leave out what a check does not count: files that are not sources, ignored lines and lone braces.",
      ...JSON_FLAG,
      "--verbose": "Show lists in full, with each file's missed lines and the report that they come from.",
    },
    examples: { "coverage src/cart.ts": "Which lines did not run, and which report says so?" },
    isQuery: true,
    load: () => import("./views/coverage.js"),
  },
  {
    usage: "tests <paths...>",
    summary: "Show each path's role, and the tests that belong to a source.",
    options: [...ROLES, "coverageFile", "pathMap", "testMap", ...PLACE],
    flags: { ...JSON_FLAG, "--verbose": "Show every candidate." },
    examples: {
      "tests src/cart.ts": "Which tests belong to this file, and why?",
      "tests src/cart.ts:12": "Which tests run this line?",
    },
    isQuery: true,
    load: () => import("./views/tests.js"),
  },
  {
    usage: "rank [paths...]",
    summary: "List the sources where a new test would add the most coverage.",
    options: ["coverageFile", "expectedReports", "pathMap", ...ROLES, ...PLACE],
    flags: {
      "--top <n>": "How many files to list. Default: 10.",
      "--min-lines <n>": "Leave out files with fewer measured lines. Default: 1.",
      "--weights <b,f,l>": "Weights of the branch, function and line gaps. Default: 0.5,0.3,0.2.",
      ...JSON_FLAG,
      "--verbose": "Shorten no list. Without --top, list every file.",
    },
    examples: {
      rank: "Where to test next",
      "rank src/billing --top 3 --min-lines 20": "The same in one folder, without small files",
    },
    isQuery: true,
    load: () => import("./views/rank.js"),
  },
  {
    usage: "insights",
    summary: "Show which lines only one test runs, and which tests run the same lines.",
    options: ["coverageCommand", "coverageFile", "pathMap", "testMap", "htmlFile", ...ROLES, ...PLACE],
    flags: {
      "--save-map <file>": "Save which test ran which line to this file, for `test-map`.",
      ...JSON_FLAG,
      "--verbose": "Shorten no list.",
    },
    examples: {
      'insights --coverage-command "npx vitest run --coverage {tests}"': "Run each test file alone, and compare them",
    },
    load: () => import("./views/insights.js"),
  },
  {
    usage: "init",
    summary: "Write a GitHub workflow for this project's stack, or set up a coding agent. Overwrites nothing.",
    options: ["workingDirectory", ...AGENT_OPTIONS],
    flags: {
      "--uses <action>": "The action to name in the workflow, as OWNER/testwarden@REF.",
      "--agent <name>":
        "Register the MCP server and the stop hook with claude, codex, copilot, cursor or gemini. They get the flags below.",
    },
    examples: {
      "init --uses OWNER/testwarden@v1": "Set up the Action",
      "init --agent claude": "Set up a coding agent",
    },
    load: () => import("./views/init.js"),
  },
  {
    usage: "mcp",
    summary: "Serve a coding agent over the Model Context Protocol, on standard input and output.",
    options: FOR_AGENTS.filter((key) => !WRITE_FILES.includes(key)),
    flags: {},
    examples: {},
    load: () => import("./views/mcp.js"),
  },
  {
    usage: "hook",
    summary:
      "Run as a coding agent's stop hook: tell the agent to keep working if its change is not tested. Always exits with 0.",
    options: FOR_AGENTS,
    flags: {},
    examples: {},
    load: () => import("./views/hook.js"),
  },
];
