// What JavaScript, TypeScript and components have in common outside their grammars: files, tests and imports.
import * as z from "zod";
import { fileNameOf } from "../util/paths.js";
import { parseJson } from "../util/text.js";
import type { Family, RepositoryLayout } from "./language.js";
import { anyOf, BARE_METHOD, importsMatching, PUBLIC_METHOD, TYPED_FUNCTION } from "./language.js";
import { createAliases } from "./tsconfig.js";

const WELL_KNOWN_CONFIG =
  /^(?:babel|cypress|eslint|jest|karma|next|playwright|postcss|rollup|tailwind|vite|vitest|webpack)\.conf(?:ig)?\.(?:[\w-]+\.)?[cm]?[jt]s$/;

function isConfiguration(path: string, { hasManifest }: RepositoryLayout): boolean {
  const { folder, name } = fileNameOf(path);
  // Away from a manifest, `app.config.ts` is the application's own code.
  const isNamedSo = /[.-](?:config|conf|workspace)(?:\.[\w-]+)?\.[cm]?[jt]s$/.test(name);
  return isNamedSo && (hasManifest(folder) || WELL_KNOWN_CONFIG.test(name));
}

const entryPoints = z.object({
  main: z.string().catch(""),
  bin: z.union([z.string().transform((path) => ({ path })), z.record(z.string(), z.string())]).catch({}),
});

function entryPointsIn(packageJson: string): string[] {
  const { main = "", bin = {} } = entryPoints.safeParse(parseJson(packageJson)).data ?? {};
  return [main, ...Object.values(bin)].map((path) => path.replace(/^\.\//, ""));
}

/** `.min.js` is taken at its word unless the code is indented. `arg-min.js` has to look the part. */
function isMinified(path: string, readStart: () => string): boolean {
  const separator = /([.-])min\.[cm]?js$/.exec(path)?.[1];
  if (!separator) return false;
  const text = readStart();
  return /^.{200}/m.test(text) || (separator === "." && !/^[ \t]+[^\s*]/m.test(text));
}

const TOOL = "(?:istanbul|c8|v8|node:coverage) ignore";

export const javascriptFamily: Family = {
  id: "javascript",
  declaringKeywords: "class interface enum type module function function*",
  declarations: [
    /^(?:export (?:const|let|var) |(?:module\.)?exports\.)(\w+)/gm,
    BARE_METHOD,
    PUBLIC_METHOD,
    TYPED_FUNCTION,
  ],
  probesPlatform: anyOf(
    /\bprocess\.(?:platform|arch|versions?|env\.NODE_ENV)\b|\bos\.(?:platform|type)\(|\bnavigator\.\w|\bimport\.meta\.env\.(?:DEV|PROD|SSR)|\b__DEV__\b/,
    /\btypeof (?:window|document|globalThis|global|self|process|navigator|structuredClone|queueMicrotask|setImmediate|[A-Z][a-z]\w*)(?:\.\w+)* [!=]==?/,
    /["'] in (?:globalThis|window|self)\b|^(?:export )?(?:const|let|var) \w+ = ["']\w+["'] in \w+;?$/,
  ),
  ignoreMarkers: [
    [`${TOOL} start|node:coverage disable|deno-coverage-ignore-start`, "start"],
    [`${TOOL} (?:stop|end)|node:coverage enable|deno-coverage-ignore-stop`, "stop"],
    [`${TOOL} file|deno-coverage-ignore-file`, "file"],
    ["deno-coverage-ignore", "statement"],
    [`${TOOL} if`, "branch"],
    [`${TOOL} else`, "else"],
    [`${TOOL} next \\d+`, "next-lines"],
    [`${TOOL} next`, "statement"],
  ],
  memoises: /^@(?:\w+\.)*(?:cached?|[mM]emoized?|Cacheable)\b/,
  files: {
    manifest: /^(?:package\.json|deno\.jsonc?)$/,
    buildManifest: /^project\.json$/,
    entryPoints: { manifest: "package.json", in: entryPointsIn },
    header: /\.d\.ts$/,
    generated: /_pb\.(?:js|ts|d\.ts)$|\.gen\.[jt]sx?$|(?:^|\/)mockServiceWorker\.js$|-\d+\.\d+\.\d+(?:\.\w+)?\.js$/,
    route: /(?:^|\/)(?:app|routes)\/(?:.*\/)?\+?(?:page|layout|route|server)(?:\.server)?\.\w+$/,
    isMinified,
    benchmark: /[._]bench(?:mark)?\.[cm]?[jt]sx?$/,
    buildScript: /^(?:gulpfile|gruntfile)\./i,
    topBuildScript:
      /^(?:(?:es)?build|codegen|knexfile|wallaby|global-(?:setup|teardown)|(?:jest|vitest|mocha|karma|playwright)[._-].*)\.[cm]?[jt]s$/,
    isConfiguration,
  },
  tests: {
    name: /\.(?:test|spec|test-d|tst|e2e-spec)\.[cm]?[jt]sx?$/,
    content: /import\b.*node:test/,
    typeTest:
      /(?:[.-](?:test|spec)-d|\.tst|\.d\.test)\.[cm]?tsx?$|(?:^|\/)(?:test-d|test-dts|dts-test|(?:__)?type-?tests(?:__)?)\//,
    example: { source: "x.js", test: "x.test.js" },
  },
  imports: {
    // These look behind a rare word, which is several times faster than trying every line.
    readers: [
      importsMatching(
        /from ?["'](?<=^[ \t]*(?:import|export) (?!type )(?<names>[\w\s{},*$]{1,2000}?)from ?.)(?<module>[^"'\n]+)/gm,
      ),
      importsMatching(/require\(["'](?<=(?:\{(?<names>[\w\s,:]{1,500})\} = )?require..)(?<module>[^"'\n]+)/g),
      importsMatching(/import[( ]["'](?<module>[^"'\n]+)/g),
    ],
    aliases: createAliases,
    // Bundlers define `@/` and the like in code, which cannot be read.
    endings: (module) => (/^(?:[@~#]|\$lib)\//.test(module) ? [module.replace(/^(?:.\/|\$)/, "")] : []),
  },
};
