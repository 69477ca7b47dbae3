// The `copilot` back end: GitHub's Copilot CLI, cut down from an agent to text in and text out.
import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { messageOf } from "../../model/errors.js";
import { type ProcessResult, runProcess } from "../../process/run.js";
import { makeTempFolder } from "../../process/temp.js";
import { type Backend, MAX_REPLY_BYTES, OUT_OF_TIME, quote, type Reply, speaksOfOverflow } from "./backend.js";

/** The release on which FLAGS are known to leave the model no tools. */
const TESTED_RELEASE = "@github/copilot@1.0.102";

const FLAGS = [
  "-s",
  "--no-ask-user",
  "--no-custom-instructions",
  "--disable-builtin-mcps",
  "--no-auto-update",
  "--no-color",
  "--no-remote-export",
  "--disallow-temp-dir",
  // An empty list would mean every tool. `none` is a name that no tool has.
  "--available-tools=none",
];

/** All that the CLI inherits. The job's secrets stay out, and so does COPILOT_ALLOW_ALL, which lets hooks run commands. */
const INHERITED = [
  /^(PATH|PATHEXT|HOME|USERPROFILE|LOCALAPPDATA|SYSTEMROOT|COMSPEC|TMPDIR|TEMP|TMP)$/i,
  /^(HTTPS?_PROXY|NO_PROXY|NODE_EXTRA_CA_CERTS|SSL_CERT_(FILE|DIR))$/i,
  // These say where the prompt goes. Dropping one would send it elsewhere than its owner meant.
  /^(GH_HOST|COPILOT_(GH_HOST|OFFLINE|MODEL|PROVIDER_\w+))$/,
];

export function copilotBackend(jobToken: string | null, jobEnv: NodeJS.ProcessEnv, signal: AbortSignal): Backend {
  const env = Object.fromEntries(Object.entries(jobEnv).filter(([name]) => INHERITED.some((kind) => kind.test(name))));
  const token = jobEnv.COPILOT_GITHUB_TOKEN || jobToken || jobEnv.GH_TOKEN || jobEnv.GITHUB_TOKEN;
  // Pointed at another provider, the CLI has no use for a GitHub token.
  if (token && !env.COPILOT_PROVIDER_BASE_URL) env.COPILOT_GITHUB_TOKEN = token;
  const secrets = [token, env.COPILOT_PROVIDER_API_KEY, env.COPILOT_PROVIDER_BEARER_TOKEN];

  return ({ instructions, evidence }, model, timeoutMs) =>
    inEmptyFolders((cwd, home) =>
      runProcess({
        command: "copilot",
        // One word, so that a model id from the config file cannot pass for a flag.
        args: model ? [...FLAGS, `--model=${model}`] : FLAGS,
        cwd,
        env: { ...env, COPILOT_HOME: home },
        // As an argument, a long prompt would pass the system's limit, and show in the list of processes.
        input: `${instructions}\n\n${evidence}`,
        timeoutMs,
        signal,
        maxOutputBytes: MAX_REPLY_BYTES,
      }),
    ).then(
      (result) => replyOf(result, secrets),
      (error: unknown) => ({ kind: "final", cause: `the Copilot CLI got no folder to run in (${messageOf(error)})` }),
    );
}

/** Away from the repository and the user's settings, the CLI finds no instructions, skills, hooks or servers. */
async function inEmptyFolders<Value>(run: (cwd: string, home: string) => Promise<Value>): Promise<Value> {
  const scratch = makeTempFolder("copilot");
  try {
    const [cwd, home] = [join(scratch, "empty"), join(scratch, "home")];
    await Promise.all([mkdir(cwd), mkdir(home)]);
    return await run(cwd, home);
  } finally {
    // On Windows a file can stay locked for a while, which is no reason to lose the answer.
    await rm(scratch, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
  }
}

function replyOf({ ending, exitCode, stdout, stderr }: ProcessResult, secrets: (string | undefined)[]): Reply {
  if (ending === "timed-out") return OUT_OF_TIME;
  if (ending === "not-started") {
    const remedy = `add it with \`npm install --global ${TESTED_RELEASE}\``;
    return { kind: "final", cause: `the Copilot CLI could not be started (${quote(stderr)}); ${remedy}` };
  }
  if (exitCode === 0) return { kind: "answer", text: stdout };
  const cause = `the Copilot CLI failed (${quote(stderr, secrets) || "it gave no reason"})`;
  if (speaksOfOverflow(stderr)) return { kind: "overflow", cause };
  if (/model.{0,200}not (available|supported)/i.test(stderr)) return { kind: "refused", cause };
  // The CLI has already retried what a retry could cure.
  const isDenied = /authenticat|unauthori[sz]ed|forbidden|access denied/i.test(stderr);
  const remedy = "; it needs `copilot-requests: write` or a `COPILOT_GITHUB_TOKEN`";
  return { kind: "final", cause: isDenied ? cause + remedy : cause };
}
