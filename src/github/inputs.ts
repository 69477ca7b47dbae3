// The step's `with:` block, as option values.
import { getInput } from "@actions/core";
import { isPrivileged } from "../model/events.js";
import type { Notice } from "../model/result.js";
import { kebabCase, keysOn } from "../options/schema.js";
import { codeList } from "../util/text.js";
import type { WorkflowEvent } from "./event.js";

/** Test-Guard's inputs that have no counterpart here. */
const WITHOUT_EFFECT = ["ai-reasoning-effort", "ai-temperature", "ai-max-input-tokens", "ai-max-output-tokens"];

const COMMANDS = ["coverage-command", "test-command", "test-commands"];

export interface Inputs {
  /** By kebab-case name; "" is unset. */
  given: Record<string, string>;
  notices: Notice[];
}

export function readInputs(event: WorkflowEvent): Inputs {
  const given = Object.fromEntries(
    keysOn("action")
      .map(kebabCase)
      .map((name) => [name, getInput(name)]),
  );
  const notices = noticeIgnoredInputs();
  for (const name of COMMANDS.filter((each) => given[each] && isPrivileged(event.name))) {
    given[name] = "";
    notices.push({
      id: "test-command-dropped",
      level: "warning",
      message: `${name === "coverage-command" ? "The coverage command" : "The revert check"} did not run: under \`${event.name}\`, \`${name}\` would run the pull request's code with this repository's secrets. Run it on \`pull_request\`.`,
    });
  }
  return { given, notices };
}

/** A runner passes on inputs that action.yml does not declare. */
function noticeIgnoredInputs(): Notice[] {
  const ignored = WITHOUT_EFFECT.filter((name) => getInput(name));
  if (ignored.length === 0) return [];
  return [
    { id: "input-ignored", level: "info", message: `Remove ${codeList(ignored, 4)}: testwarden has no such setting.` },
  ];
}
