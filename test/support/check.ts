// The `check` use case in the test's own process.
import { checkWorktree } from "../../src/commands/check.js";
import { kebabCase } from "../../src/options/schema.js";
import { openContext } from "../../src/pipeline/context.js";
import { hostAt } from "./repo.js";

/** Takes the library's options. */
export async function check({ cwd, ...options }) {
  const given = Object.fromEntries(Object.entries(options).map(([key, value]) => [kebabCase(key), value]));
  return (await checkWorktree(await openContext(given, "cli", hostAt(cwd)))).result;
}
