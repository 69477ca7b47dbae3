// An option as people read of it: in `--help`, in action.yml and in the docs.
import { kebabCase, OPTION_GROUPS, OPTIONS, type OptionKey } from "./schema.js";

export interface OptionDescription {
  name: string;
  group: string;
  kind: "boolean" | "number" | "list" | "text";
  /** The words that it takes, if it is a choice. */
  words: string[] | null;
  placeholder: string;
  /** Null if it is unset by default. */
  defaultValue: string | null;
  /** Its help, with its default. */
  help: string;
}

export function describeOption(key: OptionKey): OptionDescription {
  const { schema, default: fallback, help } = OPTIONS[key];
  const { examples, kind = "text" } = (schema.meta() ?? {}) as {
    examples?: string[];
    kind?: OptionDescription["kind"];
  };
  const defaultValue = fallback === null || Array.isArray(fallback) ? null : String(fallback);
  return {
    name: kebabCase(key),
    group: Object.entries(OPTION_GROUPS).find(([, options]) => key in options)?.[0] ?? "",
    kind,
    words: examples ?? null,
    placeholder: examples?.join("|") ?? (kind === "boolean" ? "true|false" : kind),
    defaultValue,
    help: defaultValue === null ? help : `${help} Default: \`${defaultValue}\`.`,
  };
}
