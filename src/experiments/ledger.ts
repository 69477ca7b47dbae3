// What one lab has learnt about its variants so far. A stage may ask about the same variant again, and nothing runs twice.
import { memoize } from "../util/collections.js";
import type { Budget } from "./budget.js";
import type { Candidate } from "./confirm.js";
import type { Outcome, Variant } from "./variant.js";
import { variantKey } from "./variant.js";

export class Ledger {
  /** The sources that some test has been shown to load. */
  readonly loaded = new Set<string>();
  /** For a source, how many of its variants each test file has killed. */
  readonly killsIn = memoize((_path: string) => new Map<string, number>());
  private readonly entries = new Map<string, Outcome | Candidate>();
  private readonly unconfirmed = new Set<Candidate>();
  private readonly reserves = new Map<Budget, number>();

  /** A variant's outcome or, if it has only passed its screening, what is left to do. */
  get(variant: Variant): Outcome | Candidate | undefined {
    return this.entries.get(variantKey(variant));
  }

  set(variant: Variant, entry: Outcome | Candidate): void {
    this.entries.set(variantKey(variant), entry);
    if (!("status" in entry)) return;
    const { path } = variant.subject.file;
    if (["killed", "timeout", "dismissed"].includes(entry.status)) this.loaded.add(path);
    const [kills, killer] = [this.killsIn(path), entry.status === "killed" && entry.test?.file];
    if (killer) kills.set(killer, (kills.get(killer) ?? 0) + 1);
  }

  forget(variant: Variant): void {
    this.entries.delete(variantKey(variant));
  }

  /** The time that screening must leave of a budget, so that its survivors can still be confirmed. */
  reserveOf(budget: Budget): number {
    return this.reserves.get(budget) ?? 0;
  }

  reserve(budget: Budget, ms: number): void {
    this.reserves.set(budget, Math.max(this.reserveOf(budget), ms));
  }

  /** A stage has been told that this one survives, so that has to be confirmed. */
  presumeSurvivor(candidate: Candidate): void {
    this.unconfirmed.add(candidate);
  }

  /** Hands over the presumed survivors, and frees the time that was kept for them. */
  takeUnconfirmed(): Candidate[] {
    const candidates = [...this.unconfirmed];
    this.unconfirmed.clear();
    this.reserves.clear();
    return candidates;
  }
}
