// Builds dist/: the Action, the command line, the MCP server and the library.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { licencesOf } from "./licences.mjs";

const require = createRequire(import.meta.url);

/** The declarations that the library's users need. They import nothing else. */
const PUBLIC_TYPES = [
  "index.d.ts",
  "options/check-options.d.ts",
  "model/errors.d.ts",
  "model/queries.d.ts",
  "model/result.d.ts",
];

mkdirSync("dist", { recursive: true });
// Compressing the grammars is slow, so grammars.mjs keeps those that are up to date.
for (const name of readdirSync("dist")) if (name !== "grammars") rmSync(`dist/${name}`, { recursive: true });

const COMMON = {
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  minify: true,
  legalComments: "none",
  metafile: true,
  preserveSymlinks: true,
  define: {
    DIST_FOLDER: JSON.stringify("./"),
    VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version),
  },
  logLevel: "warning",
};

/** Node starts one CommonJS file faster than ES modules. What the source imports lazily is still run only on demand. */
const COMMONJS = {
  ...COMMON,
  format: "cjs",
  supported: { "dynamic-import": false },
  define: { ...COMMON.define, "import.meta.url": "__fileUrl" },
  banner: { js: '"use strict";const __fileUrl=require("node:url").pathToFileURL(__filename).href;' },
};

const ES_MODULE = {
  ...COMMON,
  format: "esm",
  outExtension: { ".js": ".mjs" },
  // Bundled CommonJS dependencies call require() for Node's own modules, which ESM lacks.
  banner: {
    js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
  },
};

/** Large packages that a main thread may never need. Each has a file of its own, so that Node need not even scan it. */
const SET_APART = ["yaml", "web-tree-sitter"];

const builds = await Promise.all([
  build({
    ...COMMONJS,
    entryPoints: { index: "src/action.ts", cli: "src/cli.ts", "parse-worker": "src/patch/worker.ts" },
    alias: Object.fromEntries(SET_APART.map((name) => [name, `./${name}.js`])),
    external: SET_APART.map((name) => `./${name}.js`),
  }),
  build({ ...COMMONJS, entryPoints: SET_APART.map((name) => ({ in: require.resolve(name), out: name })) }),
  build({ ...COMMONJS, entryPoints: { mcp: "src/agents/mcp/server.ts" } }),
  build({ ...ES_MODULE, entryPoints: { library: "src/index.ts" } }),
  // @actions/cache tells its errors apart by class name. Keeping names slows every closure, so it is built apart.
  build({ ...ES_MODULE, keepNames: true, entryPoints: { "cache-client": "src/github/cache-client.ts" } }),
]);
// These run inside the user's test processes, as they are written.
cpSync("probes", "dist/probes", { recursive: true, filter: (path) => !/go\.mod$|__pycache__/.test(path) });
writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
writeFileSync("dist/LICENSES.txt", licencesOf(builds));

const declarations = mkdtempSync(join(tmpdir(), "testwarden-types-"));
const declare = ["--noEmit", "false", "--noCheck", "--declaration", "--emitDeclarationOnly", "--newLine", "lf"];
execFileSync(process.execPath, [
  "node_modules/typescript/bin/tsc",
  ...declare,
  "--rootDir",
  "src",
  "--outDir",
  declarations,
]);
for (const name of PUBLIC_TYPES) cpSync(join(declarations, name), `dist/types/${name}`);
rmSync(declarations, { recursive: true });
writeFileSync("dist/types/package.json", '{ "type": "module" }\n');

await import("./grammars.mjs");
