// A program of its own that makes one call to @actions/cache, for cache.ts. That client retries for half a minute and
// cannot be cancelled, but a process can be. The outcome is a line of its own, among those of the client's log.
import { restoreCache, saveCache } from "@actions/cache";

const [operation, file = "", key = "", ...fallbacks] = process.argv.slice(2);

// The client says that it will retry only in its log. One retry is worth its three seconds; more are not.
const write = process.stdout.write.bind(process.stdout);
process.stdout.write = (text: string | Uint8Array): boolean => {
  const cause = /^Attempt 2 of \d+ failed with error: (.*?)\.? Retrying/.exec(String(text))?.[1];
  return cause === undefined ? write(text) : write(`::warning::${cause}\n`, () => process.exit(1));
};

try {
  const done =
    operation === "save" ? (await saveCache([file], key)) !== -1 : await restoreCache([file], key, [key, ...fallbacks]);
  write(`\n${done ? "done" : "nothing"}\n`);
} catch (error) {
  write(`::warning::${error instanceof Error ? error.message : error}\n`);
  process.exitCode = 1;
}
