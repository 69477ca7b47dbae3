import { describe, expect, it } from "vitest";
import { LinePatterns } from "../../../src/coverage/input/xml-pattern.js";
import { eachRecord } from "../../../src/coverage/input/xml-records.js";

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const LENGTHS = Array.from(LETTERS, (_, index) => index + 1);

/**
 * Patterns learnt from texts whose each `7` fills field 0 and each `9` no field, with the text itself in field 1.
 * Gives a function from bytes to the end of the match and its records.
 */
function matcherFor(...texts: string[]) {
  const patterns = new LinePatterns();
  for (const text of texts) {
    const numbers = [...text.matchAll(/[79]/g)].map(({ 0: digit, index }) => ({
      start: index,
      end: index + 1,
      field: digit === "7" ? 0 : -1,
    }));
    patterns.learn(Buffer.from(text), 0, text.length, numbers, [7, text]);
  }
  return (written: string, slack = 64) => {
    const bytes = Buffer.from(written + "#".repeat(slack));
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const [list, records] = [[], []];
    let end = 0;
    for (let start = -1; end > start; end = patterns.matchRun(view, start, list)) start = end;
    eachRecord(list, (record) => records.push([...record]));
    return { end, records };
  };
}

describe.each(LENGTHS)("a pattern whose texts have %i bytes", (length) => {
  const text = LETTERS.slice(0, length);
  const learnt = `${text}7${text}`;
  const match = matcherFor(learnt);
  const like = `${text}123456789${text}`;

  it("takes a record that differs in its number alone", () => {
    expect(match(like)).toEqual({ end: like.length, records: [[123456789, learnt]] });
  });

  it("refuses one that differs in any other byte, or has too many digits or none", () => {
    const damaged = Array.from(like, (_, at) => `${like.slice(0, at)}_${like.slice(at + 1)}`);
    for (const unlike of [...damaged, `${text}1234567890${text}`, text + text])
      expect(match(unlike)).toEqual({ end: 0, records: [] });
  });

  it("never reads past the end of the bytes", () => {
    for (let slack = 0; slack < 16; slack++) expect([0, like.length]).toContain(match(like, slack).end);
    for (let cut = 0; cut < like.length; cut++) expect(match(like.slice(0, cut), 0).end).toBe(0);
  });
});

describe("patterns that begin alike", () => {
  const [plain, counted, other] = ["<a 7 plain>", "<a 7 count 9>", "<b 9 at 7>"];
  const match = matcherFor(plain, counted, other);

  it("are told apart, and a record that ends unlike all of them leaves no trace", () => {
    const known = "<b 1 at 2><a 3 count 4><a 5 plain>";
    const records = [
      [2, other],
      [3, counted],
      [5, plain],
    ];
    expect(match(`${known}<a 6 count x>`)).toEqual({ end: known.length, records });
    expect(match(known)).toEqual({ end: known.length, records });
  });

  it("keep every record of a run that fills many blocks", () => {
    const numbers = Array.from({ length: 40_000 }, (_, index) => index);
    const { records } = match(numbers.map((number) => `<a ${number} plain>`).join(""));
    expect(records.map(([number]) => number)).toEqual(numbers);
  });
});
