// Dart.
import type { Language } from "../language.js";

export const dart: Language = { id: "dart", name: "Dart", family: "dart", extensions: [".dart"] };
