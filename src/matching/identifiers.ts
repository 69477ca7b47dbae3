// Finds the identifiers in a text of any language.

/** Letters, digits and `_`, and the letters of other scripts. */
const IS_WORD_CHARACTER = new Uint8Array(0x10000)
  .fill(1, 0x30, 0x3a)
  .fill(1, 0x41, 0x5b)
  .fill(1, 0x5f, 0x60)
  .fill(1, 0x61, 0x7b)
  .fill(1, 0xc0, 0x2000)
  .fill(1, 0x3040, 0xd800);
const LAST_DIGIT = 0x39;

export const HASHES = 1 << 16;

/** Visits each identifier's place and its hash, below `HASHES`. Making a string of each would cost far more. */
export function scanIdentifiers(text: string, visit: (start: number, end: number, hash: number) => void): void {
  const { length } = text;
  for (let end = 0; end < length; end++) {
    const first = text.charCodeAt(end);
    if (IS_WORD_CHARACTER[first] === 0) continue;
    const start = end;
    let hash = first;
    while (++end < length) {
      const code = text.charCodeAt(end);
      if (IS_WORD_CHARACTER[code] === 0) break;
      hash = (Math.imul(hash, 31) + code) | 0;
    }
    if (first > LAST_DIGIT) visit(start, end, hash & (HASHES - 1));
  }
}

export function isAt(name: string, text: string, start: number, end: number): boolean {
  if (name.length !== end - start) return false;
  for (let index = start; index < end; index++)
    if (text.charCodeAt(index) !== name.charCodeAt(index - start)) return false;
  return true;
}

export function identifiersOf(text: string): string[] {
  const names: string[] = [];
  scanIdentifiers(text, (start, end) => names.push(text.slice(start, end)));
  return names;
}

/** A symbol as a test spells it: `total` for `Cart.total`, `valid` for `valid?`. */
export function bareName(symbol: string): string {
  return identifiersOf(symbol).at(-1) ?? "";
}
