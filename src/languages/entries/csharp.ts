// C#.
import type { Language } from "../language.js";

export const csharp: Language = { id: "csharp", name: "C#", family: "csharp", extensions: [".cs"] };
