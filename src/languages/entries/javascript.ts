// JavaScript and JSX.
import type { Language } from "../language.js";

export const javascript: Language = {
  id: "javascript",
  name: "JavaScript",
  family: "javascript",
  extensions: [".js", ".mjs", ".cjs"],
};

export const jsx: Language = { id: "jsx", name: "JSX", family: "javascript", extensions: [".jsx"] };
