// The identifiers that tests use, and TF-IDF cosine over the words in them. Tests go by their number.
import { countEach } from "../util/collections.js";
import { identifiersOf } from "../util/text.js";
import { wordsOf } from "./names.js";

/** A word in more tests than this tells none of them apart, and skipping it bounds the work for one source. */
export const MAX_TESTS_PER_WORD = 250;

interface Word {
  tests: number[];
  /** One for each of `tests`. */
  weights: number[];
}

interface Identifier {
  words: Word[];
  tests: number[];
}

export class Vocabulary {
  private readonly words = new Map<string, Word>();
  private readonly identifiers = new Map<string, Identifier>();
  private size = 0;
  /** Each test's vector length, and scratch space for its dot product. */
  private measures: { lengths: Float64Array; products: Float64Array } | undefined;

  /** Adds the next test. All tests come before the first comparison. */
  add(text: string): void {
    const test = this.size++;
    this.countWords(text, test, (word, weight) => {
      word.tests.push(test);
      word.weights.push(weight);
    });
  }

  /** The tests that hold this exact identifier, ascending. */
  testsUsing(identifier: string): readonly number[] {
    return this.identifiers.get(identifier)?.tests ?? [];
  }

  /** From 0 to 1: how well something that `uses` tests share singles them out. */
  rarity(uses: number): number {
    return 1 - Math.log(Math.max(uses, 1)) / Math.log(this.size + 2);
  }

  /** The cosine between a text and each test that shares a telling word with it. */
  compare(text: string): Map<number, number> {
    this.measures ??= { lengths: this.lengths(), products: new Float64Array(this.size) };
    const { lengths, products } = this.measures;
    const touched: number[] = [];
    let squares = 0;
    this.countWords(text, null, ({ tests, weights }, weight) => {
      const rarity = this.rarity(tests.length);
      squares += (weight * rarity) ** 2;
      if (tests.length > MAX_TESTS_PER_WORD) return;
      tests.forEach((test, index) => {
        if (!products[test]) touched.push(test);
        products[test] = (products[test] ?? 0) + weight * (weights[index] ?? 0) * rarity ** 2;
      });
    });
    const cosines = new Map<number, number>();
    for (const test of touched) {
      cosines.set(test, (products[test] ?? 0) / (Math.sqrt(squares) * (lengths[test] ?? 1)));
      products[test] = 0;
    }
    return cosines;
  }

  private lengths(): Float64Array {
    const squares = new Float64Array(this.size);
    for (const { tests, weights } of this.words.values()) {
      const rarity = this.rarity(tests.length);
      tests.forEach((test, index) => {
        squares[test] = (squares[test] ?? 0) + ((weights[index] ?? 0) * rarity) ** 2;
      });
    }
    return squares.map(Math.sqrt);
  }

  private countWords(text: string, test: number | null, visit: (word: Word, weight: number) => void): void {
    const counts = new Map<Word, number>();
    for (const [name, count] of countEach(identifiersOf(text))) {
      const identifier = this.identifiers.get(name) ?? this.learn(name);
      if (test !== null) identifier.tests.push(test);
      for (const word of identifier.words) counts.set(word, (counts.get(word) ?? 0) + count);
    }
    for (const [word, count] of counts) visit(word, 1 + Math.log(count));
  }

  private learn(name: string): Identifier {
    const parts = wordsOf(name);
    // The whole of a compound name says more than its parts, and a number in it says nothing alone.
    const spellings = parts.length > 1 ? [...parts.filter((part) => !/^\d/.test(part)), parts.join("")] : parts;
    const words = spellings.map((spelling) => {
      const word = this.words.get(spelling) ?? { tests: [], weights: [] };
      this.words.set(spelling, word);
      return word;
    });
    const identifier = { words, tests: [] };
    // A copy, since a slice would keep its whole file in memory.
    this.identifiers.set(Buffer.from(name).toString(), identifier);
    return identifier;
  }
}
