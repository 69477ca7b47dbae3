// Says which stage is at work, what it has done and what is left.
import type { Budget } from "../experiments/budget.js";
import { formatCount } from "../util/text.js";

export class Progress {
  private stage: { title: string; budget: Budget } | null = null;

  /** @param show Each line replaces the one before, and an empty one ends them. */
  constructor(private readonly show: (line: string) => void) {}

  begin(title: string, budget: Budget): void {
    this.stage = { title, budget };
  }

  /** Without counts, the stage is running tests that it cannot count in advance. */
  count(done?: number, left?: number): void {
    if (!this.stage) return;
    const work =
      done === undefined || left === undefined
        ? "running"
        : `${formatCount(done)} judged, at least ${formatCount(left)} to go`;
    this.show(`${this.stage.title}: ${work}, ${Math.ceil(this.stage.budget.leftMs() / 1000)} s left`);
  }

  end(): void {
    this.show("");
  }
}
