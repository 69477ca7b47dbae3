/** Where dist/ lies, seen from this module. The bundler and the test runner each define it. */
declare const DIST_FOLDER: string;

/** A file that ships in dist/, such as `grammars/go.wasm.br`. */
export function assetUrl(path: string): URL {
  return new URL(DIST_FOLDER + path, import.meta.url);
}
