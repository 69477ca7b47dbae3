// Tries again after rate limits and server errors, within one allowance of time for the whole step.
// It repeats operations and not requests: a write that timed out may have landed, so its caller must look first.
import * as z from "zod";

/** Waits for so many milliseconds. */
export type Pause = (milliseconds: number) => Promise<unknown>;

/** Runs an operation until it succeeds or the time allowed runs out. `isRepeat` tells it that an earlier try may have landed. */
export type Retry = <Value>(operation: (isRepeat: boolean) => Promise<Value>) => Promise<Value>;

const ALLOWANCE_MS = 90_000;
const MAX_TRIES = 4;
/** What GitHub asks for when a rate limit names no time. */
const RATE_LIMIT_MS = 60_000;

const failureSchema = z.object({
  status: z.number(),
  message: z.string(),
  response: z.object({ headers: z.record(z.string(), z.unknown()) }).optional(),
});

export function statusOf(error: unknown): number | null {
  return failureSchema.safeParse(error).data?.status ?? null;
}

/** How long to wait after the nth failure; null if waiting will not help. Octokit gives network faults status 500. */
function delayAfter(error: unknown, failures: number): number | null {
  const failure = failureSchema.safeParse(error).data;
  if (!failure || (failure.status < 500 && failure.status !== 403 && failure.status !== 429)) return null;
  const header = (name: string): number => Number(failure.response?.headers[name]);
  if (header("retry-after") >= 0) return header("retry-after") * 1000;
  if (failure.status >= 500) return 1000 * 2 ** (failures - 1);
  if (header("x-ratelimit-remaining") === 0 && header("x-ratelimit-reset") > 0)
    return Math.max(0, header("x-ratelimit-reset") * 1000 - Date.now()) + 1000;
  return failure.status === 429 || /rate limit/i.test(failure.message) ? RATE_LIMIT_MS : null;
}

/** Whether the token lacks a permission. Rate limits answer 403 too. */
export function isRefusal(error: unknown): boolean {
  return statusOf(error) === 403 && delayAfter(error, 1) === null;
}

export function createRetry(pause: Pause): Retry {
  let allowance = ALLOWANCE_MS;
  return async (operation) => {
    for (let tries = 1; ; tries++) {
      const started = Date.now();
      try {
        return await operation(tries > 1);
      } catch (error) {
        allowance -= Date.now() - started;
        const delay = delayAfter(error, tries);
        if (delay === null || delay > allowance || tries === MAX_TRIES) throw error;
        allowance -= delay;
        await pause(delay);
      }
    }
  };
}
