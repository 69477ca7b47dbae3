// An SVG badge of project coverage.
import { formatPercent } from "../model/percent.js";
import type { Result } from "../model/result.js";
import { clip } from "../util/text.js";
import { escapeHtml } from "./html/text.js";

/** The minimum percentage for each colour. All are dark enough under white text. */
const COLOURS: [min: number, colour: string][] = [
  [80, "#1f7a37"],
  [60, "#8f6200"],
  [0, "#c22a33"],
];
const NO_DATA_COLOUR = "#68717b";
const NAME_COLOUR = "#3f4750";

const PADDING = 6;
const MAX_LABEL_CHARACTERS = 40;

export function renderBadge({ project, label }: Result): string {
  const percent = project?.percent ?? null;
  const name = label === null ? "coverage" : `${clip(label, MAX_LABEL_CHARACTERS)} coverage`;
  const value = formatPercent(percent);
  const colour = COLOURS.find(([min]) => percent !== null && percent >= min)?.[1] ?? NO_DATA_COLOUR;
  const left = widthOf(name) + 2 * PADDING;
  const right = widthOf(value) + 2 * PADDING;
  const title = escapeHtml(`${name}: ${value}`);
  // `textLength` keeps the words inside their field, whichever font the viewer has.
  const words = (text: string, x: number): string =>
    `<text x="${x + PADDING}" y="14" textLength="${widthOf(text)}" lengthAdjust="spacingAndGlyphs">${escapeHtml(text)}</text>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${left + right}" height="20" role="img" aria-label="${title}">
<title>${title}</title>
<clipPath id="corners"><rect width="${left + right}" height="20" rx="3"/></clipPath>
<g clip-path="url(#corners)">
<rect width="${left}" height="20" fill="${NAME_COLOUR}"/>
<rect x="${left}" width="${right}" height="20" fill="${colour}"/>
</g>
<g fill="#fff" font-family="Verdana,DejaVu Sans,sans-serif" font-size="11">
${words(name, 0)}
${words(value, left)}
</g>
</svg>
`;
}

/** Roughly the pixels that 11-pixel Verdana takes. */
function widthOf(text: string): number {
  const widths = [...text].map((character) => {
    if (/[ .,:/fijlrt-]/.test(character)) return 4;
    return /[%mwMW\u2e80-\u{10ffff}]/u.test(character) ? 11 : 6.8;
  });
  return Math.round(widths.reduce((sum, width) => sum + width, 0));
}
