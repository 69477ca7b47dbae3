// The time that a stage may take. It runs only while the stage is at work.

export type Clock = () => number;

export interface Budget {
  leftMs(): number;
  spendOn<Value>(work: () => Promise<Value>): Promise<Value>;
}

export class StageBudget implements Budget {
  private spentMs = 0;
  private since: number | null = null;

  constructor(
    readonly totalMs: number,
    private readonly now: Clock,
    /** When all stages must have ended, by the clock. */
    private readonly deadline = Number.POSITIVE_INFINITY,
  ) {}

  leftMs(): number {
    const spentMs = this.spentMs + (this.since === null ? 0 : this.now() - this.since);
    return Math.max(0, Math.min(this.totalMs - spentMs, this.deadline - this.now()));
  }

  async spendOn<Value>(work: () => Promise<Value>): Promise<Value> {
    if (this.since !== null) return work();
    const since = this.now();
    this.since = since;
    try {
      return await work();
    } finally {
      this.spentMs += this.now() - since;
      this.since = null;
    }
  }
}

/** A budget that ends early enough to leave some time over. */
export function keeping(budget: Budget, reserveMs: () => number): Budget {
  return { leftMs: () => Math.max(0, budget.leftMs() - reserveMs()), spendOn: (work) => budget.spendOn(work) };
}

/** For work that serves two stages. It costs each the whole time, as it would have alone. */
export function jointly(first: Budget, second: Budget): Budget {
  return {
    leftMs: () => Math.min(first.leftMs(), second.leftMs()),
    spendOn: (work) => first.spendOn(() => second.spendOn(work)),
  };
}

/** So much of what is left now. */
export function shareOf(budget: Budget, share: number): Budget {
  const restMs = budget.leftMs() * (1 - share);
  return keeping(budget, () => restMs);
}
