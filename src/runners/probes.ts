// How a command is made to load the probes. They come through the environment, which any wrapper passes on.
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { shellWord } from "../process/shell.js";
import type { TestCommand } from "./command/test-command.js";

interface Invocation {
  script: string;
  env: NodeJS.ProcessEnv;
}

/** @param folder Where the probes lie. */
export function withProbes({ runners, fullText }: TestCommand, folder: string, given: Invocation): Invocation {
  const probed = runners.filter(({ probe }) => probe);
  const env: NodeJS.ProcessEnv = { ...given.env, TESTWARDEN_RUNNERS: probed.map(({ id }) => id).join(",") };
  if (probed.some(({ probe }) => probe === "node")) {
    const preload = `--require ${JSON.stringify(join(folder, "node/preload.cjs"))}`;
    env.NODE_OPTIONS = `${env.NODE_OPTIONS ?? ""} ${preload}`.trim();
    if (fullText.includes("NODE_OPTIONS=") && process.platform !== "win32")
      env.PATH = [writeNodeWrapper(folder, preload), env.PATH].join(delimiter);
  }
  // Whatever the runner, Python needs its hook in order to import the copy.
  const python = join(folder, "python");
  env.PYTHONPATH = [python, env.PYTHONPATH].filter(Boolean).join(delimiter);
  const script = given.script.replace(/(?<=^|[\s;&|(])PYTHONPATH=/g, (name) => name + shellWord(python) + delimiter);
  return { script, env };
}

/** A script that sets NODE_OPTIONS drops ours, so a `node` earlier on the PATH adds it again. Returns its folder. */
function writeNodeWrapper(folder: string, preload: string): string {
  const bin = join(folder, "bin");
  const script = [
    "#!/bin/sh",
    `export NODE_OPTIONS="$NODE_OPTIONS "${shellWord(preload)}`,
    `real=$(PATH=$(printf %s "$PATH" | tr : '\\n' | grep -vxF ${shellWord(bin)} | tr '\\n' :) command -v node)`,
    'exec "$real" "$@"',
  ];
  mkdirSync(bin, { recursive: true });
  writeFileSync(join(bin, "node"), `${script.join("\n")}\n`, { mode: 0o755 });
  return bin;
}
