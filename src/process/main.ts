// What the Action and the command line do to their own process. The library leaves its host alone.
import { setFlagsFromString } from "node:v8";

/** Runs a program's `main` and sets the exit code that it returns. */
export function runMain(main: () => Promise<number>): void {
  setEngineFlags();
  surviveLostOutput();
  // A program that is left waiting for nothing would otherwise exit with 0, and pass.
  const stall = (): void => {
    console.error("This is a fault in testwarden: it stopped without an answer. Please report it.");
    process.exitCode = 2;
  };
  process.once("beforeExit", stall);
  void main().then((exitCode) => {
    process.off("beforeExit", stall);
    process.exitCode = exitCode;
  });
}

/** A reader such as `head` may leave early, and a disk may fill. The exit code is still the verdict. */
function surviveLostOutput(): void {
  process.stderr.on("error", () => {});
  process.stdout
    .on("error", () => {})
    .once("error", ({ code, message }: NodeJS.ErrnoException) => {
      if (code !== "EPIPE") console.error(`The output is incomplete: ${message}.`);
    });
}

function setEngineFlags(): void {
  // Optimising a grammar never pays. On Swift's, V8 would spend ten seconds and three gigabytes.
  setFlagsFromString("--no-wasm-tier-up --no-wasm-dynamic-tiering");
  // A run ends before most optimised JavaScript has repaid its compilation, so only hot code gets any.
  // V8 complains of a flag that it lacks, so a version that has not been tried gets none.
  const version = Number.parseInt(process.versions.v8, 10);
  if (version <= 13) setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
  if (version === 11) setFlagsFromString("--interrupt-budget=400000 --semi-space-growth-factor=16");
}
