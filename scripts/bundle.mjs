// Builds dist/: the Action, the command line and the library, sharing lazy chunks.
import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { build } from "esbuild";

mkdirSync("dist", { recursive: true });
for (const name of readdirSync("dist")) if (name !== "grammars") rmSync(`dist/${name}`, { recursive: true });

const entryPoints = { index: "src/action.ts", cli: "src/cli.ts", library: "src/index.ts" };

await build({
  entryPoints: Object.fromEntries(Object.entries(entryPoints).filter(([, path]) => existsSync(path))),
  outdir: "dist",
  bundle: true,
  splitting: true,
  platform: "node",
  format: "esm",
  target: "node20",
  minify: true,
  // @actions/cache tells its errors apart by class name.
  keepNames: true,
  legalComments: "none",
  define: { DIST_FOLDER: JSON.stringify("./") },
  // Bundled CommonJS dependencies call require() for Node's own modules, which ESM lacks.
  banner: {
    js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
  },
  logLevel: "warning",
});

if (existsSync("scripts/grammars.mjs")) await import("./grammars.mjs");
