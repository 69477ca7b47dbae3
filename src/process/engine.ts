// A head start for a process that exists to run one check. The library leaves its host as it is.
import { setFlagsFromString } from "node:v8";
import { startSpareParser } from "../patch/parsers.js";

export function warmUp(): void {
  // Any flag makes Node compile its own modules anew instead of from its cache, so the thread starts first.
  void startSpareParser().then(tuneEngine);
}

/**
 * A run is over before most optimised code has repaid its compilation, which competes with the run for cores.
 * So only hot code is optimised, with little inlining. On Node 20, whose young heap is small, that grows at once.
 */
function tuneEngine(): void {
  const engine = Number.parseInt(process.versions.v8, 10);
  // An engine complains of a flag that it lacks, so one that has not been tried gets none.
  if (engine <= 13) setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
  if (engine === 11) setFlagsFromString("--interrupt-budget=400000 --semi-space-growth-factor=16");
}
