// What `testwarden hook` reads and prints.
import { buffer } from "node:stream/consumers";
import { answerStop } from "../../agents/hook/hook.js";
import { AGENT_TIMEOUT_SECONDS } from "../../commands/init/timeout.js";
import { runsTests } from "../../options/runs-tests.js";
import { inKebabCase } from "../../options/schema.js";
import { deferSignals } from "../../process/signals.js";
import { decodeText } from "../../util/encoding.js";
import type { Service } from "../output.js";

/** The stages end this early, which leaves time to clean up and to judge what they have found. */
const STAGES_END_MS = (AGENT_TIMEOUT_SECONDS - 120) * 1000;
/** `coverage-command` and a wait for another check know no deadline, and are cut off. */
const COMMANDS_END_MS = (AGENT_TIMEOUT_SECONDS - 60) * 1000;
/** If something hangs that no signal reaches, exiting still restores the files. A host's hard kill would not. */
const EXIT_MS = (AGENT_TIMEOUT_SECONDS - 20) * 1000;

export const serve: Service = async (given, host) => {
  const timeUp = new AbortController();
  setTimeout(() => timeUp.abort(), COMMANDS_END_MS).unref();
  setTimeout(giveUp, EXIT_MS).unref();
  const input = process.stdin.isTTY ? "" : decodeText(await buffer(process.stdin));
  const answer = await deferSignals(runsTests(given), (signal) =>
    answerStop(input, inKebabCase(given), { ...host, signal, deadline: STAGES_END_MS }, timeUp.signal),
  );
  console.log(JSON.stringify(answer));
};

function giveUp(): void {
  console.error("The hook's time ran out, so the change was not judged. Run `testwarden check`.");
  process.exit(0);
}
