// Both ends of a pool of worker threads. Jobs and answers must be plain data.
import { once } from "node:events";
import { parentPort, Worker, workerData } from "node:worker_threads";

/**
 * The answers to all jobs, in order. The jobs are dealt out to the threads in turn.
 * @param script A bundle that calls `serve`.
 */
export async function mapOnThreads<Job, Answer>(script: URL, jobs: readonly Job[], threads: number): Promise<Answer[]> {
  const shares = await Promise.all(
    Array.from({ length: threads }, async (_, thread): Promise<Answer[]> => {
      const worker = new Worker(script, { workerData: jobs.filter((_, index) => index % threads === thread) });
      const [answers] = await once(worker, "message");
      return answers;
    }),
  );
  return jobs.map((_, index) => shares[index % threads]?.[Math.floor(index / threads)] as Answer);
}

export async function serve<Job, Answer>(answerTo: (job: Job) => Promise<Answer>): Promise<void> {
  const answers: Answer[] = [];
  for (const job of workerData as Job[]) answers.push(await answerTo(job));
  parentPort?.postMessage(answers);
}
