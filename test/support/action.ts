// A runner: checks out as actions/checkout does, starts dist/index.js, and collects what the step leaves behind.
//
//   const github = await startGitHub(createBranch(base, change));
//   const step = await runAction(pullRequest(github), { files: { "lcov.info": report }, inputs: { label: "unit" } });
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { WorkflowEvent } from "./github-events.js";
import { REPOSITORY, TOKEN } from "./github-stand-in.js";
import { bundlePath, startNode } from "./process.js";
import { type Files, Repo, tempFolder } from "./repo.js";

export interface Step {
  /** The `with:` block. `github-token` is the job's unless given. */
  inputs?: Record<string, string>;
  /** Written into the checkout first, as an earlier step would: coverage reports, say. */
  files?: Files;
  env?: Record<string, string>;
  /** By default a fresh `checkOut(event)`. */
  checkout?: Repo;
}

/** A clone of depth 1 at the event's commit. Depth 0 fetches every branch in full. */
export function checkOut({ github, sha }: WorkflowEvent, { commit = sha, depth = 1 } = {}) {
  const repo = new Repo(tempFolder());
  const extent = depth > 0 ? [`--depth=${depth}`, "origin"] : ["origin", "+refs/heads/*:refs/remotes/origin/*"];
  repo.gitInTurn([
    ["init", "--quiet"],
    ["remote", "add", "origin", pathToFileURL(github.origin.root).href],
    ["fetch", "--quiet", "--no-tags", ...extent, commit],
    ["checkout", "--quiet", "--detach", commit],
  ]);
  return repo;
}

/** The environment of a step, and how to read its traces once it has ended. */
export function prepareStep(event: WorkflowEvent, { inputs, files = {}, env, checkout = checkOut(event) }: Step) {
  const temp = tempFolder();
  const file = (name: string, content = "") => {
    writeFileSync(join(temp, name), content);
    return join(temp, name);
  };
  const given = Object.entries({ "github-token": TOKEN, ...inputs });
  const variables = {
    CI: "true",
    GITHUB_ACTIONS: "true",
    GITHUB_SERVER_URL: event.github.url,
    GITHUB_API_URL: event.github.apiUrl,
    GITHUB_REPOSITORY: REPOSITORY,
    GITHUB_EVENT_NAME: event.name,
    GITHUB_EVENT_PATH: file("event.json", JSON.stringify(event.payload)),
    GITHUB_SHA: event.sha,
    GITHUB_REF: event.ref,
    GITHUB_RUN_ID: String(event.runId),
    GITHUB_RUN_ATTEMPT: "1",
    GITHUB_WORKSPACE: checkout.write(files).root,
    GITHUB_OUTPUT: file("output"),
    GITHUB_STEP_SUMMARY: file("summary.md"),
    RUNNER_TEMP: temp,
    ...Object.fromEntries(given.map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value])),
    ...env,
  };
  const collect = (ended: { status: number | null; stdout: string; stderr: string }) => {
    const written = readFileSync(join(temp, "output"), "utf8").matchAll(/^(.+)<<(.+)\r?\n([\s\S]*?)\r?\n\2/gm);
    const outputs: Record<string, string> = Object.fromEntries([...written].map(([, name, , value]) => [name, value]));
    return {
      ...ended,
      checkout,
      outputs,
      summary: readFileSync(join(temp, "summary.md"), "utf8"),
      /** The Result in `report-file`. */
      report: outputs["report-file"] ? JSON.parse(readFileSync(outputs["report-file"], "utf8")) : null,
      commands: commandsIn(ended.stdout),
    };
  };
  return { cwd: checkout.root, env: variables, collect };
}

/** Every line that a runner would take for a command, as `{ command, message, ...properties }`. */
function commandsIn(log: string): Record<string, string>[] {
  return log.split(/\r\n?|\n/).flatMap((line) => {
    const [, command, properties, message] =
      /^\s*::([\w-]+) ?(.*?)::(.*)$/.exec(line) ?? /##\[([\w-]+) ?(.*?)\](.*)$/.exec(line) ?? [];
    if (!command) return [];
    const decode = (text: string) => text.replace(/%(25|0D|0A|3A|2C)/g, decodeURIComponent);
    const pairs = [...properties.matchAll(/(\w+)=([^,]*)/g)].map(([, name, value]) => [name, decode(value)]);
    return [{ ...Object.fromEntries(pairs), command, message: decode(message) }];
  });
}

export async function runAction(event: WorkflowEvent, step: Step = {}) {
  const { collect, ...where } = prepareStep(event, step);
  return collect(await startNode(bundlePath("index.js"), [], where).ended);
}
