// Phrases as GitHub Markdown in which untrusted text stays text, in a paragraph, a list item or a table cell alike.
import type { LineRange } from "../../model/ranges.js";
import { logSafe } from "../../util/terminal.js";
import { clip } from "../../util/text.js";
import { atLength, type Phrase, type Span } from "../wording/phrase.js";

export interface Links {
  /** The address of a file, or of lines in it; null if it has none. */
  lines(path: string, range?: LineRange): string | null;
}

/** One absurd name or message must not use up the space of the whole report. */
const MAX_CHARACTERS = 1000;

/** Names that need no escaping between backticks. */
const PLAIN_NAME = /^(?! )[\p{L}\p{N}\p{M} _.,:;/@#+=*~%!?'"(){}-]+(?<! )$/u;

/** What Markdown or HTML acts on anywhere, and what opens a block at the start of a line. */
const MARKUP = /[\\`*_~[\]<>&|]|^[-+=#]|!$|(?<=^\d+)[.)](?!\d)/g;

/**
 * GitHub finds mentions, references, addresses and emoji in the rendered text, where escapes are already gone.
 * Only a character in between stops it: a zero-width space.
 */
const AUTOLINK = /[@#](?!\s)|:(?=\/\/|[\w+-]+:)|www(?=\.)|gh-(?=\d)/gi;

/** @param fullReportUrl Where long lists can be read. Without it, they are written whole. */
export function toMarkdown(phrase: Phrase, links?: Links, fullReportUrl?: string): string {
  return atLength(phrase, fullReportUrl ? "brief" : "full")
    .map((span, index) => {
      const text = styled(index === 0 ? { ...span, text: span.text.trimStart() } : span);
      const { place } = span;
      const address = span.leadsToRest
        ? fullReportUrl
        : place && !place.absent && links?.lines(place.path, place.range);
      return address ? `[${text}](${escapeAddress(address)})` : text;
    })
    .join("");
}

function styled({ text, style }: Span): string {
  const line = clip(logSafe(text), MAX_CHARACTERS);
  if (style === "strong") return `**${escapeText(line)}**`;
  if (style === "small") return `<sub>${escapeText(line).replaceAll(" ", "&nbsp;")}</sub>`;
  if (style !== "code") return escapeText(line);
  // Parsers disagree on pipes and backslashes between backticks, and a comment marker would survive there.
  return PLAIN_NAME.test(line) ? `\`${line}\`` : `<code>${escapeText(line)}</code>`;
}

function escapeText(text: string): string {
  return (
    text
      .replace(AUTOLINK, "$&\u200b")
      .replace(MARKUP, (character) => `&#${character.charCodeAt(0)};`)
      .replaceAll("\u200b", "&#8203;")
      // GitHub's own advice for a dollar sign that opens no formula.
      .replaceAll("$", () => "<span>$</span>")
  );
}

function escapeAddress(address: string): string {
  return address.replace(/[^!-\uffff]|[()<>|\\`"]/g, (character) => {
    return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  });
}
