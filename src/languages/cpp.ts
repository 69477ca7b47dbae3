// C++.
import { cFamily } from "./c.js";
import type { Language } from "./language.js";

export const cpp: Language = {
  id: "cpp",
  name: "C++",
  family: "c",
  extensions: [".cpp", ".cc", ".cxx", ".c++", ".hpp", ".hh", ".hxx", ".h++", ".ipp", ".inl", ".tpp"],
  syntax: cFamily,
};
