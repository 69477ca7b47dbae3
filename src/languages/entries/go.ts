// Go.
import type { Language } from "../language.js";

export const go: Language = { id: "go", name: "Go", family: "go", extensions: [".go"] };
