// Commands for the tests of the hook and the server.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { shellWord } from "../../src/process/shell.js";
import { Repo, tempFolder } from "./repo.js";

/** A command that runs a script, in which `fs` is loaded, and counts its runs outside the repository. */
export function countedRuns(script: string) {
  const folder = tempFolder();
  const counter = join(folder, "runs");
  const program = `const fs = require("fs"); fs.appendFileSync(${JSON.stringify(counter)}, "x");\n${script}`;
  new Repo(folder).write({ runs: "", "command.cjs": program });
  return { command: `node ${shellWord(join(folder, "command.cjs"))}`, count: () => readFileSync(counter).length };
}
