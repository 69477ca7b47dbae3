// Java.
import type { Language } from "../language.js";

export const java: Language = { id: "java", name: "Java", family: "jvm", extensions: [".java"] };
