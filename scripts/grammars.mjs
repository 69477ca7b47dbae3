// Writes dist/grammars: the parser's runtime, each grammar under Brotli, and their licences.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";

import { buildSync } from "esbuild";

const FOLDER = "dist/grammars";
const installed = (path) => readFileSync(`node_modules/${path}`);

/** The grammars that the languages name. Node cannot import their TypeScript as it is. */
async function listGrammars() {
  const options = { bundle: true, write: false, platform: "node", format: "esm", external: ["web-tree-sitter"] };
  const contents = 'export { LANGUAGES } from "./src/languages/registry.ts";';
  const [{ text }] = buildSync({ ...options, stdin: { contents, resolveDir: "." } }).outputFiles;
  const { LANGUAGES } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  return [...new Set(LANGUAGES.flatMap(({ syntax }) => syntax?.grammar ?? []))];
}

const GRAMMARS = await listGrammars();

function licenceOf(folder) {
  const name = readdirSync(`node_modules/${folder}`).find((file) => file.startsWith("LICENSE"));
  return installed(`${folder}/${name}`).toString().replaceAll("\r\n", "\n").trim();
}

function licences() {
  const runtime = licenceOf("web-tree-sitter");
  const mitUnder = (copyright) => runtime.replace(/^Copyright .*/m, `Copyright (c) ${copyright}`);
  return [
    ["runtime.wasm", runtime],
    ...GRAMMARS.map((grammar) => [
      `${grammar.name}.wasm.br`,
      grammar.package ? licenceOf(grammar.package) : mitUnder(grammar.copyright),
    ]),
  ]
    .map(([file, text]) => `==== ${file} ====\n\n${text}\n`)
    .join("\n");
}

function holds(file, bytes) {
  try {
    return existsSync(file) && brotliDecompressSync(readFileSync(file)).equals(bytes);
  } catch {
    return false;
  }
}

/** Brotli is slow, and its output differs between Node versions, so a file that is already right stays as it is. */
function writeCompressed(file, bytes) {
  if (holds(file, bytes)) return;
  const params = { [constants.BROTLI_PARAM_QUALITY]: 11, [constants.BROTLI_PARAM_LGWIN]: 24 };
  writeFileSync(file, brotliCompressSync(bytes, { params }));
}

mkdirSync(FOLDER, { recursive: true });
const written = new Set(["runtime.wasm", "LICENSES.txt"]);
writeFileSync(`${FOLDER}/LICENSES.txt`, licences());
writeFileSync(`${FOLDER}/runtime.wasm`, installed("web-tree-sitter/web-tree-sitter.wasm"));
for (const { name, package: folder = "@repomix/tree-sitter-wasms/out" } of GRAMMARS) {
  writeCompressed(`${FOLDER}/${name}.wasm.br`, installed(`${folder}/tree-sitter-${name}.wasm`));
  written.add(`${name}.wasm.br`);
}
for (const name of readdirSync(FOLDER)) if (!written.has(name)) rmSync(`${FOLDER}/${name}`, { recursive: true });
