// One worker within one budget. Every run of the tests goes through here.
import type { RunResult, Selection } from "../runners/runner.js";
import type { Budget } from "./budget.js";
import { NoAnswer } from "./variant.js";
import type { Trial, Worker } from "./worker.js";

export type Request = Pick<Trial, "harness" | "way" | "tests"> & Partial<Trial>;

const DEFAULTS = {
  edits: [],
  setAside: [],
  bails: false,
  switches: [],
  hitLimit: 0,
  records: false,
  maxMemoryBytes: Number.POSITIVE_INFINITY,
};

export class Bench {
  constructor(
    readonly worker: Worker,
    readonly budget: Budget,
  ) {}

  /** Throws `NoAnswer` if the budget ends first, or if someone else ends the run. */
  async run(request: Request): Promise<RunResult> {
    const leftMs = this.budget.leftMs();
    if (leftMs < 1) throw new NoAnswer({ cause: "out-of-time" });
    const limitMs = Math.ceil(Math.min(leftMs, request.limitMs ?? leftMs));
    const result = await this.worker.run({ ...DEFAULTS, ...request, limitMs, startLimitMs: leftMs });
    if (result.status === "killed") throw new NoAnswer({ cause: "killed" });
    // A timer may fire a moment early.
    if (result.status === "timeout" && this.budget.leftMs() < 20) throw new NoAnswer({ cause: "out-of-time" });
    return result;
  }
}

export const selectionKey = (tests: Selection): string => (tests === "all" ? tests : JSON.stringify([...tests].sort()));
