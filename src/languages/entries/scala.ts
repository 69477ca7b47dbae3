// Scala.
import type { Language } from "../language.js";

export const scala: Language = { id: "scala", name: "Scala", family: "jvm", extensions: [".scala", ".sc"] };
