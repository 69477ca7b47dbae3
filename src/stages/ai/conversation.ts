// The requests of one run: retries and fallback models, under a cap on their number and their time.
import { setTimeout as sleep } from "node:timers/promises";
import { type Backend, type Failure, OUT_OF_TIME, type Prompt, quote } from "./backend.js";
import { type Answer, readAnswer } from "./prompt.js";

/** Retries count too. */
const MAX_REQUESTS = 20;
/** The waits before each retry, when the service names none. */
const BACKOFF_MS = [1000, 4000];

export class Conversation {
  private requests = 0;
  private readonly deadline: number;
  /** Those not yet given up on, in order. */
  private readonly models: (string | null)[];

  constructor(
    private readonly backend: Backend,
    models: readonly string[],
    timeoutMs: number,
    private readonly signal: AbortSignal,
  ) {
    this.models = models.length > 0 ? [...models] : [null];
    this.deadline = performance.now() + timeoutMs;
  }

  /** A model that is refused, stays busy or never finishes its answer gives way to the next for the rest of the run. */
  async ask(prompt: Prompt): Promise<Answer | Failure> {
    const model = this.models[0] ?? null;
    const outcome = await this.askWithRetry(prompt, model);
    if (outcome.kind !== "refused" && outcome.kind !== "busy" && outcome.kind !== "cut-off") return outcome;
    if (this.models.length === 1)
      return { kind: outcome.kind === "cut-off" ? "unusable" : "final", cause: outcome.cause };
    this.models.shift();
    return this.ask(prompt);
  }

  private async askWithRetry(prompt: Prompt, model: string | null): Promise<Answer | Failure> {
    const waits = [...BACKOFF_MS];
    for (;;) {
      if (this.timeLeft() <= 0) return OUT_OF_TIME;
      if (++this.requests > MAX_REQUESTS)
        return { kind: "final", cause: `a run makes at most ${MAX_REQUESTS} requests` };
      const reply = await this.backend(prompt, model, this.timeLeft());
      this.signal.throwIfAborted();
      if (reply.kind === "answer") return readAnswer(reply.text, model && quote(model));
      if (reply.kind === "adjusted") continue;
      const backoff = waits.shift();
      if (reply.kind !== "busy" || backoff === undefined) return reply;
      const wait = reply.retryAfterMs ?? backoff;
      if (wait >= this.timeLeft()) return reply;
      await sleep(wait, null, { signal: this.signal });
    }
  }

  private timeLeft(): number {
    return this.deadline - performance.now();
  }
}
