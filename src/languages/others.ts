// Languages without a grammar or rules of their own. Their files are judged if a report measures that kind.

import type { Language } from "./language.js";
import { BARE_METHOD, PUBLIC_METHOD, TYPED_FUNCTION } from "./language.js";

const EXTENSIONS = {
  ada: ".adb .ads",
  apex: ".cls .trigger",
  clojure: ".clj .cljs .cljc",
  coffeescript: ".coffee",
  crystal: ".cr",
  cuda: ".cu .cuh",
  cython: ".pyx",
  d: ".d",
  elm: ".elm",
  erlang: ".erl .hrl",
  fortran: ".f .f90 .f95 .f03",
  fsharp: ".fs .fsx",
  gleam: ".gleam",
  haskell: ".hs",
  julia: ".jl",
  nim: ".nim",
  ocaml: ".ml .mli",
  pascal: ".pas",
  perl: ".pl .pm",
  r: ".r",
  razor: ".razor .cshtml",
  solidity: ".sol",
  tcl: ".tcl",
  vala: ".vala",
  "visual-basic": ".vb",
  vyper: ".vy",
  zig: ".zig",
};

export const others: Language[] = Object.entries(EXTENSIONS).map(([id, extensions]) => ({
  id,
  extensions: extensions.split(" "),
  family: { id, declarations: [BARE_METHOD, PUBLIC_METHOD, TYPED_FUNCTION], files: {}, tests: {} },
}));
