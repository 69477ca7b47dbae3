// Words with just enough structure for every renderer to style and escape them in its own way.
import type { LineRange } from "../../model/ranges.js";
import { plural } from "../../util/text.js";

/** A file, or lines of it, that a renderer may link to. */
export interface Place {
  path: string;
  range?: LineRange;
  /** The file does not exist at the head commit, so there is nothing to link to. */
  absent?: boolean;
}

export interface Span {
  /** Untrusted, like everything in a Result. */
  text: string;
  style?: "code" | "strong" | "small";
  place?: Place;
  /** It belongs to the rest of a long list, or is the count that stands for that rest in a brief view. */
  only?: "full" | "brief";
  /** A renderer links it to the view that cuts nothing. */
  leadsToRest?: boolean;
}

export type Phrase = Span[];

/** A template whose values are phrases or plain text. */
export function say(literals: TemplateStringsArray, ...values: (Phrase | string | number)[]): Phrase {
  return merged(
    literals.flatMap((text, index) => {
      const value = values[index] ?? "";
      return [{ text }, ...(Array.isArray(value) ? value : [{ text: String(value) }])];
    }),
  );
}

export function joined(phrases: readonly (Phrase | null)[], separator: string): Phrase {
  const present = phrases.filter((phrase) => phrase !== null).filter((phrase) => phrase.length > 0);
  return merged(present.flatMap((phrase, index) => (index === 0 ? phrase : [{ text: separator }, ...phrase])));
}

export function code(text: string): Phrase {
  return [{ text, style: "code" }];
}

export function strong(text: string): Phrase {
  return [{ text, style: "strong" }];
}

export function small(text: string): Phrase {
  return [{ text, style: "small" }];
}

/** The name of a file that exists at the head commit. */
export function fileAt(path: string, line?: number): Phrase {
  if (line === undefined) return [{ text: path, style: "code", place: { path } }];
  return [{ text: `${path}:${line}`, style: "code", place: { path, range: { start: line, end: line } } }];
}

/** The name of a file that is deleted, or is yet to be written. */
export function absentFile(path: string): Phrase {
  return [{ text: path, style: "code", place: { path, absent: true } }];
}

/** A Result's prose, which puts names in backticks. */
export function prose(text: string): Phrase {
  const pieces = text.split(/(?<!`)`([^`]+)`(?!`)/);
  return merged(pieces.flatMap((piece, index) => (index % 2 === 1 ? code(piece) : [{ text: piece }])));
}

/** A list in both its lengths: whole, and as its first `max` items with a count of the others. */
export function shortenable(items: readonly Phrase[], separator: string, max: number, noun: string): Phrase {
  if (items.length <= max) return joined(items, separator);
  const rest = say`${separator}${joined(items.slice(max), separator)}`;
  return [
    ...joined(items.slice(0, max), separator),
    ...rest.map((span): Span => ({ ...span, only: "full" })),
    { text: " and ", only: "brief" },
    { text: plural(items.length - max, `more ${noun}`), only: "brief", leadsToRest: true },
  ];
}

export type Length = NonNullable<Span["only"]>;

export function atLength(phrase: Phrase, length: Length): Phrase {
  return phrase.filter(({ only = length }) => only === length);
}

/** For places without styles. Names go back into backticks. */
export function plainText(phrase: Phrase, length: Length = "brief"): string {
  return atLength(phrase, length)
    .map(({ text, style }) => (style === "code" ? `\`${text}\`` : text))
    .join("");
}

/** Neighbouring plain spans become one, so that an escaper sees the characters on both sides of the seam. */
function merged(spans: readonly Span[]): Phrase {
  const isPlain = (span: Span): boolean => !span.style && !span.place && !span.only;
  const phrase: Phrase = [];
  for (const span of spans) {
    const last = phrase.at(-1);
    if (last && isPlain(last) && isPlain(span)) phrase[phrase.length - 1] = { text: last.text + span.text };
    else if (span.text !== "") phrase.push(span);
  }
  return phrase;
}
