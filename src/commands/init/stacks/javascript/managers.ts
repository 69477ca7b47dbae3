// npm, pnpm, Yarn and Bun: how each is set up, installs, and starts a program.
import * as z from "zod";
import { shellWord } from "../../../../process/shell.js";
import { parseJson } from "../../../../util/text.js";
import type { Folder, SetupStep } from "../../stack.js";
import { cacheStep } from "../../stack.js";

const names = z.record(z.string(), z.string().catch("")).catch({});
const manifestSchema = z.object({
  scripts: names,
  dependencies: names,
  devDependencies: names,
  packageManager: z.string().catch(""),
  main: z.unknown().optional(),
  exports: z.unknown().optional(),
});

export type Manifest = z.output<typeof manifestSchema>;

export const readManifest = (folder: Folder, subfolder = "."): Manifest | undefined =>
  manifestSchema.safeParse(parseJson(folder.read(`${subfolder}/package.json`))).data;

export const dependenciesOf = (manifest: Manifest | undefined): string[] =>
  Object.keys({ ...manifest?.dependencies, ...manifest?.devDependencies });

export interface PackageManager {
  setup: SetupStep[];
  install: string;
  /** Command prefixes: `add` is followed by package names, and `run` by a script's name. */
  add: string;
  run: string;
  /** The prefix that starts a dependency's program. @param isOwn False if only the workspace's root has that dependency. */
  exec(isOwn: boolean): string;
  /** Runs a command as a script would, whether its program is a dependency's or the system's. */
  shell(command: string): string;
}

const SETUP_NODE = "actions/setup-node@v7";

/** `shell` uses `npx -c`, which downloads nothing. A plain `npx psql` would download an unrelated package of that name. */
const NPX = { exec: () => "npx", shell: (command: string) => `npx -c ${shellWord(command, "linux")}` };

export function packageManagerOf(folder: Folder, { packageManager, scripts }: Manifest): PackageManager {
  const versionFile = [".nvmrc", ".node-version"].find(folder.has);
  const version: Record<string, string> = versionFile
    ? { "node-version-file": folder.fromRoot(versionFile) }
    : { "node-version": "lts/*" };
  // Left to itself, setup-node turns npm's cache on for a `packageManager` field, and fails without a lock file.
  const node = { uses: SETUP_NODE, with: { ...version, "package-manager-cache": "false" } };
  const cacheBy = (cache: string, lockFile: string) => ({
    cache,
    "cache-dependency-path": folder.fromRoot(folder.has(lockFile) ? lockFile : "package.json"),
  });
  // setup-node asks the package manager for its cache folder, so it runs again after the manager is installed.
  const setUp = (name: string, program: string, lockFile: string): SetupStep[] => [
    node,
    { run: `npm install --global ${program}` },
    { uses: SETUP_NODE, with: cacheBy(name, lockFile) },
  ];
  const [pinned = "", pinnedName, pinnedMajor] = /^(\w+)@(\d+)[\w.-]*/.exec(packageManager) ?? [];

  if (pinnedName === "pnpm" || folder.has("pnpm-lock.yaml") || folder.has("pnpm-workspace.yaml"))
    return {
      setup: setUp("pnpm", pinnedName === "pnpm" ? pinned : "pnpm@10", "pnpm-lock.yaml"),
      install: "pnpm install",
      add: `pnpm add --save-dev${folder.has("pnpm-workspace.yaml") ? " --workspace-root" : ""}`,
      run: "pnpm run",
      exec: () => "pnpm exec",
      shell: (command) => `pnpm exec ${command}`,
    };
  if (pinnedName === "yarn" || folder.has("yarn.lock")) {
    const yarn = { setup: setUp("yarn", "corepack", "yarn.lock"), install: "yarn install", run: "yarn run" };
    const isClassic = !folder.has(".yarnrc.yml") && !(Number(pinnedMajor) > 1);
    if (isClassic)
      return {
        ...yarn,
        ...NPX,
        add: `yarn add --dev${folder.read("package.json").includes('"workspaces"') ? " -W" : ""}`,
      };
    return {
      ...yarn,
      add: "yarn add --dev",
      // Yarn runs only the programs of a package's own dependencies, unless it is given `--top-level`.
      exec: (isOwn) => (isOwn ? "yarn run" : "yarn run --top-level"),
      shell: (command) => `yarn exec ${command}`,
    };
  }
  if (["bun.lock", "bun.lockb"].some(folder.has) || /\bbun\b/.test(scripts.test ?? ""))
    return {
      ...NPX,
      setup: [node, { uses: "oven-sh/setup-bun@v2" }, cacheStep("bun", "~/.bun/install/cache", "**/bun.lock*")],
      install: "bun install",
      add: "bun add --dev",
      run: "bun run",
      exec: () => "bunx",
    };
  return {
    ...NPX,
    setup: [{ uses: SETUP_NODE, with: { ...version, ...cacheBy("npm", "package-lock.json") } }],
    install: folder.has("package-lock.json") ? "npm ci" : "npm install",
    add: "npm install --no-save",
    run: "npm run",
  };
}
