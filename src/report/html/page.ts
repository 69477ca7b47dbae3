// The frame of every page that we write. It has no script and loads nothing.
import { STYLE } from "./style.js";
import { escapeHtml } from "./text.js";

/** A second line of defence behind the escaping. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

/** @param body Pieces of HTML. Empty ones are left out. */
export function pageOf(title: string, body: readonly string[]): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)} · testwarden</title>
<style>${STYLE}</style>
${body.filter((part) => part !== "").join("\n")}
</html>
`;
}
