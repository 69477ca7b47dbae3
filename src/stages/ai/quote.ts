// Text that came back from a service, made fit to stand in a Result.
import { logSafe } from "../../util/log-safe.js";
import { clip } from "../../util/text.js";

const MAX_CHARACTERS = 240;

/** One short line without the secrets: services echo a key that they refuse, and comments are not masked as logs are. */
export function quote(text: string, secrets: readonly (string | null | undefined)[] = []): string {
  const hidden = secrets.reduce<string>((rest, secret) => (secret ? rest.replaceAll(secret, "***") : rest), text);
  return clip(logSafe(hidden.replace(/\s+/g, " ").trim()), MAX_CHARACTERS);
}
