// Text and phrases as HTML.
import { atLength, type Phrase, type Place } from "../wording/phrase.js";

/** The fragment that shows a place; null if the page does not have it. */
export type Anchors = (place: Place) => string | null;

/** For content and quoted attributes. Characters that hide or reorder text, or that XML forbids, are shown by their code. */
export function escapeHtml(text: string): string {
  return text
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/(?![\t\n])[\p{Cc}\p{Cs}\p{Bidi_Control}\ufffe\uffff]/gu, (character) => {
      return `‹U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}›`;
    });
}

export function toHtml(phrase: Phrase, anchors: Anchors): string {
  return atLength(phrase, "full")
    .map(({ text, style, place }) => {
      const content = style ? `<${style}>${escapeHtml(text)}</${style}>` : escapeHtml(text);
      const anchor = place && anchors(place);
      return anchor ? `<a href="#${anchor}">${content}</a>` : content;
    })
    .join("");
}
