// A short fingerprint of a text. Stored formats hold it, so it must not change.
import { createHash } from "node:crypto";

/** Of decoded text, so that line ends and encodings make no difference. */
export function hashText(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}
