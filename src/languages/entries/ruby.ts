// Ruby.
import type { Language } from "../language.js";

export const ruby: Language = { id: "ruby", name: "Ruby", family: "ruby", extensions: [".rb", ".rake"] };
