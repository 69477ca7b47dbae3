// What `testwarden hook` reads and prints.
import { buffer } from "node:stream/consumers";
import { answerStop } from "../../agents/hook/hook.js";
import { runsTests } from "../../options/runs-tests.js";
import { inKebabCase } from "../../options/schema.js";
import { deferSignals } from "../../process/signals.js";
import { decodeText } from "../../util/encoding.js";
import type { Service } from "../output.js";

export const serve: Service = async (given, host) => {
  const input = process.stdin.isTTY ? "" : decodeText(await buffer(process.stdin));
  const answer = await deferSignals(runsTests(given), (signal) =>
    answerStop(input, inKebabCase(given), { ...host, signal }),
  );
  console.log(JSON.stringify(answer));
};
