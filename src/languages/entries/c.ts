// C.
import type { Language } from "../language.js";

export const c: Language = { id: "c", name: "C", family: "c", extensions: [".c", ".h"] };
