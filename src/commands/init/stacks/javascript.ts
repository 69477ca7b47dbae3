// JavaScript and TypeScript projects.
import * as z from "zod";
import { parseJson } from "../../../util/text.js";
import type { Folder, SetupStep, Stack, Suite } from "../stack.js";
import { inSubfolder, packagesIn } from "../stack.js";
import { commandsOf } from "./scripts.js";

const names = z.record(z.string(), z.string().catch("")).catch({});
const manifestSchema = z.object({
  scripts: names,
  dependencies: names,
  devDependencies: names,
  packageManager: z.string().catch(""),
});

type Manifest = z.output<typeof manifestSchema>;

interface PackageManager {
  setup: SetupStep[];
  install: string[];
  /** Each of these three takes further words. */
  add: string;
  exec: string;
  run: string;
}

interface Runner {
  name: string;
  /** The words that start it. */
  starts: RegExp;
  /** Without a script that starts it, its package is a sign of it. */
  fallback?: [dependency: string, command: string];
  /** Its flags for coverage. Without them c8 measures it, which fits runners that execute files as Node loads them. */
  coverage?: string;
  results?: string;
}

const [REPORT, RESULTS] = ["coverage/lcov.info", "junit.xml"];
const JEST = {
  coverage: "--coverage --coverageReporters=lcovonly --coverageDirectory=coverage",
  results: "--reporters=default --reporters=jest-junit",
};

// biome-ignore format: one runner a line reads as a table
const RUNNERS: readonly Runner[] = [
  { name: "Vitest", starts: /vitest(?: (?:run|watch|dev))?/, fallback: ["vitest", "vitest"], coverage: "--coverage.enabled --coverage.reportOnFailure --coverage.reporter=lcovonly --coverage.reportsDirectory=coverage", results: `--reporter=default --reporter=junit --outputFile.junit=${RESULTS}` },
  { name: "Jest", starts: /jest(?:\.js)?|react-scripts test/, fallback: ["jest", "jest"], ...JEST },
  { name: "Bun", starts: /bun test/, coverage: "--coverage --coverage-reporter=lcov --coverage-dir=coverage", results: `--reporter=junit --reporter-outfile=${RESULTS}` },
  { name: "Mocha", starts: /_?mocha/, fallback: ["mocha", "mocha"], results: `--reporter=xunit --reporter-option=output=${RESULTS}` },
  { name: "node:test", starts: /(?:node|tsx)(?: \S+)*? --test/, results: `--test-reporter=spec --test-reporter-destination=stdout --test-reporter=junit --test-reporter-destination=${RESULTS}` },
  { name: "Node.js", starts: /ava|tape|uvu|jasmine|borp/, fallback: ["ava", "ava"] },
];

/** Flags that we set ourselves, or that would keep the runner from ending, with their values. */
const REPLACED_FLAG =
  / (?:(?:--reporters?|-R|--test-reporter\S*|--coverage(?:Reporters|Directory|Provider|\.(?:provider|reporter|reportsDirectory|include|exclude))|--collectCoverageFrom|--outputFile[\w.]*)(?:=| )\S+|--(?:coverage|watch|ui|typecheck|collectCoverage|experimental-test-coverage|outputFile)\S*)/g;
/** A path or glob that is no flag's value. */
const TEST_PATH =
  /(?<! (?:-[a-z]|--(?:require|config|import|loader|project|dir|root|file|ignore|exclude|rootDir|roots|selectProjects|testPathIgnorePatterns|setupFiles\w*|globalSetup))) ["']?(?:\.\/)?(?:(?:tests?|spec|src|lib)\b|[^\s-]\S*\*)\S*/g;
const MAX_PACKAGES = 20;

export const javascript: Stack = (folder) => {
  const manifestIn = (path: string) => manifestSchema.safeParse(parseJson(folder.read(`${path}/package.json`))).data;
  const root = manifestIn(".");
  if (!root) return null;
  const manager = packageManagerOf(folder, root);
  const members = packagesIn(folder, "package.json").flatMap((path) => {
    const manifest = manifestIn(path);
    const hasTests = folder.paths.some(
      (file) => file.startsWith(`${path}/`) && /\b(?:tests?|spec|__tests__)\b/.test(file.slice(path.length)),
    );
    const found = manifest && hasTests && byScripts(manifest);
    return found ? { ...found, folder: path, manifest } : [];
  });
  const own =
    byScripts(root) ??
    (members.length > 0 && members.length <= MAX_PACKAGES ? undefined : byDependencies(root, folder));
  const found = own ? [{ ...own, folder: undefined, manifest: root }] : members.slice(0, MAX_PACKAGES);
  // Many projects in other languages keep a package.json for their tools alone.
  if (found.length === 0 && /^$|no test specified/.test(root.scripts.test ?? "")) return null;
  if (found.length === 0)
    return { name: "JavaScript", advice: "No script or dependency names a known runner. Have it write LCOV." };

  const runs = found.map((each) => runOf(each, root, manager));
  // A task runner builds the packages that the tests import.
  const builds = own ? own.builds : root.scripts.build ? ["build"] : [];
  const additions = [...new Set(runs.flatMap(({ needs }) => needs))];
  return {
    name: [...new Set(found.map(({ runner }) => runner.name))].join(" and "),
    setup: manager.setup,
    commands: [
      ...manager.install,
      ...(additions.length > 0 ? [`${manager.add} ${additions.join(" ")}`] : []),
      ...builds.map((script) => `${manager.run} ${script}`),
      ...runs.map(({ command, suite }) => inSubfolder(suite.folder, command)),
    ],
    sources: "*.{js,jsx,mjs,cjs,ts,tsx,mts,cts,vue,svelte,astro}",
    suites: runs.map(({ suite }) => suite),
  };
};

interface Invocation {
  runner: Runner;
  /** Assignments to variables, each with a blank after it. */
  variables: string;
  /** The words that start the runner, and those after them. */
  start: string;
  flags: string;
  /** Scripts that must run first. */
  builds: string[];
}

function byScripts({ scripts }: Manifest): Invocation | undefined {
  const likely = Object.keys(scripts).filter(
    (name) => /^(?:test|unit|spec)/.test(name) && !/watch|e2e|browser|type|lint|update|debug|bench|:ui/.test(name),
  );
  for (const name of ["test", "test:unit", ...likely]) {
    const commands = commandsOf(scripts, name);
    for (const [index, { command }] of commands.entries())
      for (const runner of RUNNERS) {
        const found = new RegExp(`^(.*?(?:^| |/))(${runner.starts.source})( .*|$)`).exec(command);
        if (!found || command.includes("${{")) continue;
        const [, before = "", start = "", flags = ""] = found;
        const variables = before.match(/(?<=^| )[A-Z_]+=(?:"[^"]*"|'[^']*'|\S*) /g)?.join("") ?? "";
        // Node's own flags, such as the one for ES modules, must still reach it.
        const nodeFlags = /\bnode ((?:--\S+ )+)/.exec(before)?.[1]?.trim();
        const builds = [...new Set(commands.slice(0, index).map(({ script }) => script))].filter((script) =>
          /^(?:build|compile|pretest)/.test(script),
        );
        return {
          runner,
          variables: variables + (nodeFlags ? `NODE_OPTIONS='${nodeFlags}' ` : ""),
          start,
          flags,
          builds,
        };
      }
  }
  return undefined;
}

const uses = (manifest: Manifest, name: string): boolean =>
  name in manifest.dependencies || name in manifest.devDependencies;

function byDependencies(manifest: Manifest, { paths }: Folder): Invocation | undefined {
  const runner = RUNNERS.find(({ fallback }) => fallback && uses(manifest, fallback[0]));
  const hasTests = manifest.scripts.test || paths.some((path) => /\.(?:test|spec)\.[cm]?[jt]sx?$/.test(path));
  return runner?.fallback && hasTests
    ? { runner, variables: "", start: runner.fallback[1], flags: "", builds: [] }
    : undefined;
}

function runOf(
  {
    runner,
    variables,
    start,
    flags,
    folder,
    manifest,
  }: Invocation & { folder: string | undefined; manifest: Manifest },
  root: Manifest,
  { exec }: PackageManager,
): { command: string; needs: string[]; suite: Suite } {
  const has = (name: string): boolean => uses(manifest, name) || uses(root, name);
  const words = start
    .replace(/^vitest.*/, "vitest run")
    .replace(/^_|\.js$/, "")
    .replace(REPLACED_FLAG, "");
  const program = /^(?:node|bun) /.test(words) ? words : `${exec} ${words}`;
  const own = flags.replace(REPLACED_FLAG, "").replace(/ --run\b/, "");
  const provider = ["v8", "istanbul"].find((name) => has(`@vitest/coverage-${name}`));
  const isVitest = runner.name === "Vitest";
  const needs = [
    // A provider works only with the very same release of Vitest.
    ...(isVitest && !provider
      ? [`"@vitest/coverage-v8@$(${exec} vitest --version | tr ' /' '\\n\\n' | sed -n 2p)"`]
      : []),
    ...(runner.name === "Jest" && !has("jest-junit") ? ["jest-junit"] : []),
  ];
  const ours = [runner.coverage, isVitest && `--coverage.provider=${provider ?? "v8"}`, runner.results]
    .filter(Boolean)
    .join(" ");
  // Node takes its flags only before the paths, and Jest would take a path after its own for one more reporter.
  const whole = runner.name === "node:test" ? `${program} ${ours}${own}` : `${program}${own} ${ours}`.trim();
  return {
    command: `${variables}${runner.coverage ? "" : "npx --yes c8 --reporter=lcovonly "}${whole}`,
    needs,
    suite: {
      folder,
      report: REPORT,
      results: runner.results && RESULTS,
      testCommand: `${variables}${program}${own.replace(TEST_PATH, "")} {tests}`,
    },
  };
}

function packageManagerOf(folder: Folder, { packageManager, scripts }: Manifest): PackageManager {
  const versionFile = [".nvmrc", ".node-version"].find(folder.has);
  const version: SetupStep["with"] = versionFile
    ? { "node-version-file": folder.fromRoot(versionFile) }
    : { "node-version": "lts/*" };
  const setup = [{ uses: "actions/setup-node@v7", with: version }];
  const [pinned, pinnedName] = /^(\w+)@\d[\w.-]*/.exec(packageManager) ?? [];

  if (pinnedName === "pnpm" || folder.has("pnpm-lock.yaml")) {
    const install = [`npm install --global ${pinnedName === "pnpm" ? pinned : "pnpm@10"}`, "pnpm install"];
    const add = `pnpm add --save-dev${folder.has("pnpm-workspace.yaml") ? " --workspace-root" : ""}`;
    return { setup, install, add, exec: "pnpm exec", run: "pnpm run" };
  }
  if (pinnedName === "yarn" || folder.has("yarn.lock")) {
    const install = ["npm install --global corepack", "yarn install"];
    const isClassicWorkspace = !folder.has(".yarnrc.yml") && folder.read("package.json").includes('"workspaces"');
    return {
      setup,
      install,
      add: `yarn add --dev${isClassicWorkspace ? " -W" : ""}`,
      exec: folder.has(".yarnrc.yml") ? "yarn run" : "npx",
      run: "yarn run",
    };
  }
  if (["bun.lock", "bun.lockb"].some(folder.has) || /\bbun\b/.test(scripts.test ?? "")) {
    const withBun = [...setup, { uses: "oven-sh/setup-bun@v2" }];
    return { setup: withBun, install: ["bun install"], add: "bun add --dev", exec: "bunx", run: "bun run" };
  }
  const install = [folder.has("package-lock.json") ? "npm ci" : "npm install"];
  return { setup, install, add: "npm install --no-save", exec: "npx", run: "npm run" };
}
