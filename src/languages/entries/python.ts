// Python.
import type { Language } from "../language.js";

export const python: Language = { id: "python", name: "Python", family: "python", extensions: [".py", ".pyi", ".pyw"] };
