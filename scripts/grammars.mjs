// Writes dist/grammars: the parser's runtime, each grammar under Brotli, and their licences.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";

const FOLDER = "dist/grammars";
const installed = (path) => readFileSync(`node_modules/${path}`);

/** The package of prebuilt grammars omits their licences. Each is MIT, under these copyrights. */
const PREBUILT = {
  c: "2014 Max Brunsfeld",
  c_sharp: "2014-2023 Max Brunsfeld, Damien Guard, Amaan Qureshi, and contributors",
  cpp: "2014 Max Brunsfeld",
  dart: "2020-2023 UserNobody14 and others",
  go: "2014 Max Brunsfeld",
  java: "2017 Ayman Nadeem",
  javascript: "2014 Max Brunsfeld",
  php: "2017 Josh Vera, GitHub; 2019 Max Brunsfeld, Amaan Qureshi, Christian Frøystad, Caleb White",
  python: "2016 Max Brunsfeld",
  ruby: "2016 Rob Rix",
  rust: "2017 Maxim Sokolov",
  swift: "2021 alex-pinkus",
  tsx: "2017 Max Brunsfeld",
  typescript: "2017 Max Brunsfeld",
};
const PACKAGED = {
  elixir: "tree-sitter-elixir",
  kotlin: "@tree-sitter-grammars/tree-sitter-kotlin",
  lua: "@tree-sitter-grammars/tree-sitter-lua",
  scala: "tree-sitter-scala",
};

function licenceOf(folder) {
  const name = readdirSync(`node_modules/${folder}`).find((file) => file.startsWith("LICENSE"));
  return installed(`${folder}/${name}`).toString().replaceAll("\r\n", "\n").trim();
}

function licences() {
  const runtime = licenceOf("web-tree-sitter");
  const mitUnder = (copyright) => runtime.replace(/^Copyright .*/m, `Copyright (c) ${copyright}`);
  return [
    ["runtime.wasm", runtime],
    ...Object.entries(PREBUILT).map(([name, copyright]) => [`${name}.wasm.br`, mitUnder(copyright)]),
    ...Object.entries(PACKAGED).map(([name, folder]) => [`${name}.wasm.br`, licenceOf(folder)]),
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
for (const name of Object.keys({ ...PREBUILT, ...PACKAGED })) {
  const folder = PACKAGED[name] ?? "@repomix/tree-sitter-wasms/out";
  writeCompressed(`${FOLDER}/${name}.wasm.br`, installed(`${folder}/tree-sitter-${name}.wasm`));
  written.add(`${name}.wasm.br`);
}
for (const name of readdirSync(FOLDER)) if (!written.has(name)) rmSync(`${FOLDER}/${name}`, { recursive: true });
