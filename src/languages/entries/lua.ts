// Lua.
import type { Language } from "../language.js";

export const lua: Language = { id: "lua", name: "Lua", family: "lua", extensions: [".lua"] };
