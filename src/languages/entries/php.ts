// PHP.
import type { Language } from "../language.js";

export const php: Language = { id: "php", name: "PHP", family: "php", extensions: [".php"] };
