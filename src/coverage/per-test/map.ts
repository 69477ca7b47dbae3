// Which tests ran which lines.
import type { Notice } from "../../model/result.js";
import { addTo } from "../../util/collections.js";

export class TestMap {
  /** The tests' names, as the runner gives them. `files` refers to a test by its index in this list. */
  readonly ids: string[] = [];
  /** The indexes of the tests, by repository path and line. A line's list may hold a test twice. */
  readonly files = new Map<string, Map<number, number[]>>();
  /** Files that have changed since they were measured, so that only their tests are known and not the lines. */
  readonly outdated = new Set<string>();
  readonly notices: Notice[] = [];
  private readonly numbers = new Map<string, number>();

  /** Returns a function that records that a test ran a line of the file. */
  adder(path: string): (line: number, id: string) => void {
    const lines = this.files.get(path) ?? new Map<number, number[]>();
    this.files.set(path, lines);
    return (line, id) => addTo(lines, line, this.numberOf(id));
  }

  /** The tests that ran the wanted lines of a file (by default, any line), each with how many of them it ran. */
  testsOf(path: string, wanted?: readonly number[]): Map<string, number> {
    const lines = this.files.get(path);
    const counts = new Map<string, number>();
    for (const line of wanted ?? lines?.keys() ?? [])
      for (const number of new Set(lines?.get(line))) {
        const id = this.ids[number] as string;
        counts.set(id, (counts.get(id) ?? 0) + 1);
      }
    return counts;
  }

  private numberOf(id: string): number {
    const number = this.numbers.get(id) ?? this.ids.push(id) - 1;
    if (number === this.numbers.size) this.numbers.set(id, number);
    return number;
  }
}
