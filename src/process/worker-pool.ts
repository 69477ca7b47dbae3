// Both ends of a pool of worker threads. Jobs and answers must be plain data.
import { once } from "node:events";
import { parentPort, Worker } from "node:worker_threads";

export class WorkerPool<Job, Answer> {
  private readonly workers: Worker[];
  /** A thread can fail before it has any job. */
  private readonly failure: Promise<never>;

  /** @param script A bundle that calls `serve`. */
  constructor(script: URL, size: number) {
    this.workers = Array.from({ length: size }, () => new Worker(script));
    this.failure = new Promise((_, reject) => {
      for (const worker of this.workers) worker.on("error", reject);
    });
    this.failure.catch(() => {});
  }

  /** The answers to all jobs, in order. The jobs are dealt out to the threads in turn, so calls must not overlap. */
  async map(jobs: readonly Job[]): Promise<Answer[]> {
    const { length: size } = this.workers;
    const shares = await Promise.all(
      this.workers.map(async (worker, thread): Promise<Answer[]> => {
        worker.postMessage(jobs.filter((_, index) => index % size === thread));
        const [answers] = await Promise.race([once(worker, "message"), this.failure]);
        return answers;
      }),
    );
    return jobs.map((_, index) => shares[index % size]?.[Math.floor(index / size)] as Answer);
  }

  close(): void {
    for (const worker of this.workers) void worker.terminate();
  }
}

export function serve<Job, Answer>(answerTo: (job: Job) => Promise<Answer>): void {
  parentPort?.on("message", async (jobs: Job[]) => {
    const answers: Answer[] = [];
    for (const job of jobs) answers.push(await answerTo(job));
    parentPort?.postMessage(answers);
  });
}
