// TypeScript and TSX.
import type { Language } from "../language.js";

export const typescript: Language = {
  id: "typescript",
  name: "TypeScript",
  family: "javascript",
  extensions: [".ts", ".mts", ".cts"],
};

export const tsx: Language = { id: "tsx", name: "TSX", family: "javascript", extensions: [".tsx"] };
