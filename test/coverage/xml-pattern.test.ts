import { describe, expect, it } from "vitest";
import { LinePattern, NO_MATCH } from "../../src/coverage/input/xml-pattern.js";

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const LENGTHS = Array.from(LETTERS, (_, index) => index + 1);

/** A pattern learnt from `<text>7<text>`, as a function from bytes to the end of the match and its records. */
function matcherFor(text: string) {
  const learnt = Buffer.from(`${text}7${text}`);
  const number = { start: text.length, end: text.length + 1, field: 0 };
  const pattern = new LinePattern(learnt, 0, learnt.length, [number], [7, "kept"]);
  return (written: string, slack = 32) => {
    const bytes = Buffer.from(written + "#".repeat(slack));
    const records = [];
    const end = pattern.match(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), bytes.length, 0, records);
    return { end, records };
  };
}

describe.each(LENGTHS)("a pattern whose texts have %i bytes", (length) => {
  const text = LETTERS.slice(0, length);
  const match = matcherFor(text);
  const like = `${text}123456789${text}`;

  it("takes a record that differs in its number alone", () => {
    expect(match(like)).toEqual({ end: like.length, records: [[123456789, "kept"]] });
  });

  it("refuses one that differs in any other byte", () => {
    for (let at = 0; at < like.length; at++)
      expect(match(`${like.slice(0, at)}_${like.slice(at + 1)}`)).toEqual({ end: NO_MATCH, records: [] });
  });

  it("never reads past the end of the bytes", () => {
    for (let slack = 0; slack < 16; slack++) expect([NO_MATCH, like.length]).toContain(match(like, slack).end);
  });
});
