// Elixir.
import type { Language } from "../language.js";

export const elixir: Language = { id: "elixir", name: "Elixir", family: "elixir", extensions: [".ex", ".exs"] };
