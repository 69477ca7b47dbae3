// A head start for a process that exists to run one check. The library leaves its host as it is.
import { setFlagsFromString } from "node:v8";
import { startSpareParser } from "./patch/parsers.js";

export function warmUp(): void {
  // Any flag makes Node compile its own modules anew instead of from its cache, so the thread starts first.
  void startSpareParser().then(tuneEngine);
}

/**
 * A run is over before most optimised code has repaid its compilation, which competes with the run for cores.
 * So only hot code is optimised, with little inlining. The young heap grows at once instead of by many collections.
 */
function tuneEngine(): void {
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=200 --semi-space-growth-factor=16");
  // Later engines have a cheap middle tier, and not this flag.
  if (process.versions.v8.startsWith("11.")) setFlagsFromString("--interrupt-budget=400000");
}
