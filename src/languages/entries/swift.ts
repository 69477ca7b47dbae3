// Swift.
import type { Language } from "../language.js";

export const swift: Language = { id: "swift", name: "Swift", family: "swift", extensions: [".swift"] };
