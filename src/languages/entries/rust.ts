// Rust.
import type { Language } from "../language.js";

export const rust: Language = { id: "rust", name: "Rust", family: "rust", extensions: [".rs"] };
