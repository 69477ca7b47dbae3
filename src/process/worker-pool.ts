// Both ends of a worker thread that answers jobs in order. Jobs and answers must be plain data.
import { parentPort, Worker } from "node:worker_threads";
import { assetUrl } from "../util/assets.js";

export class Thread<Job, Answer> {
  private readonly worker: Worker;
  private readonly waiting: { resolve(answer: Answer): void; reject(error: unknown): void }[] = [];
  private failure: unknown;

  /** @param script A file in dist/ that calls `serve`. */
  constructor(script: string) {
    // A thread would inherit flags, such as `--input-type`, that are meant for the program which called the library.
    this.worker = new Worker(assetUrl(script), { execArgv: [] })
      .on("message", (answer: Answer) => {
        this.waiting.shift()?.resolve(answer);
        if (this.waiting.length === 0) this.worker.unref();
      })
      .on("error", (error) => {
        this.failure = error;
        for (const { reject } of this.waiting.splice(0)) reject(error);
      });
    // Only a thread that owes an answer keeps the process alive.
    this.worker.unref();
  }

  ask(job: Job): Promise<Answer> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      this.waiting.push({ resolve, reject });
      this.worker.ref();
      this.worker.postMessage(job);
    });
  }

  close(): void {
    void this.worker.terminate();
  }
}

export function serve<Job, Answer>(answerTo: (job: Job) => Promise<Answer>): void {
  let done = Promise.resolve();
  parentPort?.on("message", (job: Job) => {
    done = done.then(async () => parentPort?.postMessage(await answerTo(job)));
  });
}
