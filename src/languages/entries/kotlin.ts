// Kotlin.
import type { Language } from "../language.js";

export const kotlin: Language = { id: "kotlin", name: "Kotlin", family: "jvm", extensions: [".kt", ".kts"] };
