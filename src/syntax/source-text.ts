// A file's text, addressed by line as well as by offset.
import { sortedIndex } from "../util/collections.js";

export class SourceText {
  private readonly lineStarts = [0];

  constructor(readonly text: string) {
    for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) this.lineStarts.push(at + 1);
  }

  /** The line, counted from 1, that holds an offset. */
  lineAt(offset: number): number {
    return sortedIndex(this.lineStarts, (start) => start > offset);
  }

  /** Where a line starts; the end of the text for a line past the last. */
  offsetOf(line: number): number {
    return this.lineStarts[line - 1] ?? this.text.length;
  }

  /** One line, without the blanks around it. */
  line(line: number): string {
    return this.text.slice(this.offsetOf(line), this.offsetOf(line + 1)).trim();
  }
}
