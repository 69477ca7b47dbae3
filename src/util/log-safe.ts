/**
 * Untrusted text as one harmless line for a terminal or a CI log. Control and bidirectional characters go, and so do
 * the openers of runner commands: `::` counts at the start of a line, even indented, and `##[` or `##vso[` anywhere.
 */
export function logSafe(text: string): string {
  return text
    .replace(/[\r\n\t\u2028\u2029]+/g, " ")
    .replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd")
    .replace(/##(?=(vso)?\[)/gi, "# #")
    .replace(/^([\s\u0085]*):(?=:)/, "$1: ");
}
