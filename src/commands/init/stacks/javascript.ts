// JavaScript and TypeScript projects.
import * as z from "zod";
import { parseJson } from "../../../util/text.js";
import type { Folder, Recipe, SetupStep, Stack } from "../stack.js";

const names = z.record(z.string(), z.unknown()).catch({});
const manifestSchema = z.object({
  scripts: z.object({ test: z.string().catch("") }).catch({ test: "" }),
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
  test: string;
}

const REPORT = "coverage/lcov.info";
/** Runners that execute files as Node loads them, so that V8's own coverage fits the sources. */
const PLAIN_RUNNER = /\b(mocha|ava|tape|uvu|jasmine)\b|\b(node|tsx)\b[^&|;]* --test\b/;

export const javascript: Stack = (folder) => {
  const manifest = manifestSchema.safeParse(parseJson(folder.textOf(/^package\.json$/))).data;
  // Many projects in other languages keep a package.json for their tools alone.
  if (!manifest || /^$|no test specified/.test(manifest.scripts.test)) return null;
  const manager = packageManagerOf(folder, manifest);
  const runner = runnerOf(manifest, manager);
  if (!runner) return { name: "JavaScript", advice: "The `test` script names no known runner. Have it write LCOV." };
  return { ...runner, setup: manager.setup, commands: [...manager.install, ...runner.commands], report: REPORT };
};

function runnerOf(manifest: Manifest, manager: PackageManager): Pick<Recipe, "name" | "commands"> | null {
  const script = manifest.scripts.test;
  const uses = (name: string): boolean => name in manifest.dependencies || name in manifest.devDependencies;
  // Flags given to a script reach its last command.
  const lastCommand = script.split(/&&|\|\||;/).at(-1) ?? "";
  const isLast = (runner: string): boolean => new RegExp(`(^|[\\s/])${runner}(\\.js)?(\\s|$)`).test(lastCommand);
  const isNamed = (runner: string): boolean => isLast(runner) || (uses(runner) && script.includes(runner));
  const start = (runner: string): string => (isLast(runner) ? manager.test : `${manager.exec} ${runner}`);

  if (isNamed("vitest")) {
    const provider = ["v8", "istanbul"].find((name) => uses(`@vitest/coverage-${name}`));
    // A provider works only with the very same release of Vitest.
    const addProvider = `${manager.add} "@vitest/coverage-v8@$(node -p 'require("vitest/package.json").version')"`;
    const flags = `--coverage.enabled --coverage.provider=${provider ?? "v8"} --coverage.reporter=lcovonly --coverage.reportsDirectory=coverage`;
    // Vitest refuses to be given `--coverage` twice.
    const command = script.includes("--coverage") ? `${manager.exec} vitest` : start("vitest");
    return { name: "Vitest", commands: [...(provider ? [] : [addProvider]), `${command} ${flags}`] };
  }
  if (isNamed("jest") || isLast("react-scripts test")) {
    const command = isLast("react-scripts test") ? manager.test : start("jest");
    return {
      name: "Jest",
      commands: [`${command} --coverage --coverageReporters=lcovonly --coverageDirectory=coverage`],
    };
  }
  if (isLast("bun test"))
    return { name: "Bun", commands: [`${manager.test} --coverage --coverage-reporter=lcov --coverage-dir=coverage`] };

  const plainTest = manager.test.replace(/ --$/, "");
  const wrapper = /\b(c8|nyc)\b/.exec(script)?.[1];
  if (wrapper) return { name: wrapper, commands: [plainTest, `${manager.exec} ${wrapper} report --reporter=lcovonly`] };
  if (!PLAIN_RUNNER.test(script)) return null;
  return { name: "Node.js, with c8", commands: [`npx --yes c8 --reporter=lcovonly ${plainTest}`] };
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
    return { setup, install, add, exec: "pnpm exec", test: "pnpm run test" };
  }
  if (pinnedName === "yarn" || folder.has("yarn.lock")) {
    const install = ["npm install --global corepack", "yarn install"];
    return { setup, install, add: "yarn add --dev", exec: "yarn run", test: "yarn run test" };
  }
  if (["bun.lock", "bun.lockb"].some(folder.has) || /\bbun\b/.test(scripts.test)) {
    const withBun = [...setup, { uses: "oven-sh/setup-bun@v2" }];
    return { setup: withBun, install: ["bun install"], add: "bun add --dev", exec: "bunx", test: "bun run test" };
  }
  const install = [folder.has("package-lock.json") ? "npm ci" : "npm install"];
  return { setup, install, add: "npm install --no-save", exec: "npx", test: "npm test --" };
}
