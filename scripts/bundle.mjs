// Builds dist/: the Action, the command line and the library, which share lazy chunks.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licencesOf } from "./licences.mjs";

/** The declarations that the library's users need. They import nothing else. */
const PUBLIC_TYPES = ["index.d.ts", "check-options.d.ts", "errors.d.ts", "result.d.ts"];

mkdirSync("dist", { recursive: true });
// Compressing the grammars is slow, so grammars.mjs keeps those that are up to date.
for (const name of readdirSync("dist")) if (name !== "grammars") rmSync(`dist/${name}`, { recursive: true });

const COMMON = {
  outdir: "dist",
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  minify: true,
  legalComments: "none",
  metafile: true,
  preserveSymlinks: true,
  define: {
    DIST_FOLDER: JSON.stringify("./"),
    VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version),
  },
  // Bundled CommonJS dependencies call require() for Node's own modules, which ESM lacks.
  banner: {
    js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
  },
  logLevel: "warning",
};
const builds = await Promise.all([
  build({
    ...COMMON,
    splitting: true,
    entryPoints: {
      index: "src/action.ts",
      cli: "src/cli.ts",
      library: "src/index.ts",
      "change-parser": "src/patch/change-parser.ts",
    },
  }),
  // @actions/cache tells its errors apart by class name. Keeping names slows every closure, so it is built apart.
  build({ ...COMMON, keepNames: true, entryPoints: { "cache-client": "src/github/cache-client.ts" } }),
]);
writeFileSync("dist/LICENSES.txt", licencesOf(builds));

const declare = ["--noEmit", "false", "--noCheck", "--declaration", "--emitDeclarationOnly", "--newLine", "lf"];
execFileSync(process.execPath, [
  "node_modules/typescript/bin/tsc",
  ...declare,
  "--rootDir",
  "src",
  "--outDir",
  "dist/types",
]);
for (const name of readdirSync("dist/types"))
  if (!PUBLIC_TYPES.includes(name)) rmSync(`dist/types/${name}`, { recursive: true });

await import("./grammars.mjs");
