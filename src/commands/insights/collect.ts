// Measures per-test coverage by running each test file alone, for runners that cannot report it. An interrupted run resumes.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import * as z from "zod";
import { loadCoverage } from "../../coverage/load.js";
import { TestMap } from "../../coverage/per-test/map.js";
import { loadReports } from "../../coverage/reports.js";
import type { Workspace } from "../../git/workspace.js";
import { isTypeTest } from "../../matching/suggest.js";
import { InputError } from "../../model/errors.js";
import { isPrivileged } from "../../model/events.js";
import type { RunScript } from "../../pipeline/checkout-commands.js";
import { withCheckout } from "../../pipeline/checkout-commands.js";
import type { Context } from "../../pipeline/context.js";
import type { Classify } from "../../roles/conventions.js";
import { withTests } from "../../runners/command/placeholders.js";
import { readCommand, servesLanguageOf } from "../../runners/command/test-command.js";
import { groupBy } from "../../util/collections.js";
import { isWithin, pathInside } from "../../util/paths.js";
import { codeList, parseJson } from "../../util/text.js";
import { digestOf, replaceFile } from "../../worktree/files.js";
import { stateFolder } from "../../worktree/lock.js";
import type { Session } from "../../worktree/session.js";
import { stateKey } from "../../worktree/state-key.js";

/** The lines that one run covered, by path. */
const coveredLinesSchema = z.array(z.tuple([z.string(), z.array(z.number())]));
type CoveredLines = z.output<typeof coveredLinesSchema>;

const MAX_HOURS = 24;

export async function collectByRunning(
  context: Context,
  command: string,
  workspace: Workspace,
  classify: Classify,
): Promise<TestMap> {
  const { git, cwd, env, options } = context;
  if (isPrivileged(env.GITHUB_EVENT_NAME ?? ""))
    throw new InputError(
      "coverage-command-refused",
      "Under this event the tests would get this job's secrets.",
      "Run it on `push`.",
    );
  const scripts = scriptsFor(command, pathInside(git.root, cwd) ?? "", workspace, classify);
  const folder = await resumeFolder(
    context,
    await stateKey(git, workspace, classify, [cwd, command, options.coverageFile]),
  );
  const reports = await loadReports(workspace, cwd, options).catch(() => null);

  const map = new TestMap();
  const failed: { id: string; error: InputError }[] = [];
  await withCheckout(context, MAX_HOURS * 3_600_000, async (runScript, session) => {
    // Restore the reports of the full test run, so that a single test's report is never mistaken for them.
    session.guardReports(reports?.reports.map(({ path }) => path) ?? []);
    for (const [index, { id, script }] of scripts.entries()) {
      const file = join(folder, digestOf(Buffer.from(script)));
      try {
        const run =
          readCoveredLines(file) ??
          (await measure(
            context,
            workspace,
            { runScript, session },
            script,
            `Insights: running ${id} (${index + 1} of ${scripts.length})`,
          ));
        replaceFile(file, Buffer.from(JSON.stringify(run)));
        for (const [path, lines] of run.filter(([path]) => classify(path).role === "source")) {
          const add = map.adder(path);
          for (const line of lines) add(line, id);
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        failed.push({ id, error });
      }
    }
  });
  if (failed[0] && failed.length === scripts.length) throw failed[0].error;
  const message = `These tests are left out, because they fail or write no report when run alone: ${codeList(failed.map(({ id }) => id))}.`;
  if (failed.length > 0) map.notices.push({ id: "tests-left-out", level: "warning", message });
  return map;
}

/**
 * One command for each test file. Files that give the same command, as under `{dirs}`, share it under the first file's
 * name.
 */
function scriptsFor(
  script: string,
  folder: string,
  workspace: Workspace,
  classify: Classify,
): { id: string; script: string }[] {
  const command = readCommand(script, folder, workspace.read);
  const tests = workspace.paths.filter(
    (path) =>
      classify(path).role === "test" &&
      !isTypeTest(path) &&
      isWithin(command.runnerFolder, path) &&
      servesLanguageOf(command, path),
  );
  const scriptOf = (test: string): string => withTests(command, [test], workspace.read);
  return [...groupBy(tests.sort(), scriptOf)].map(([script, [id]]) => ({ id, script }));
}

/** The folder of saved results for this state of the code. Results for other states are deleted. */
async function resumeFolder({ git }: Context, key: string): Promise<string> {
  const parent = join(await stateFolder(git), "insights");
  mkdirSync(join(parent, key), { recursive: true });
  for (const name of readdirSync(parent)) if (name !== key) rmSync(join(parent, name), { recursive: true });
  return join(parent, key);
}

function readCoveredLines(file: string): CoveredLines | undefined {
  return existsSync(file) ? coveredLinesSchema.safeParse(parseJson(readFileSync(file, "utf8"))).data : undefined;
}

async function measure(
  context: Context,
  workspace: Workspace,
  { runScript, session }: { runScript: RunScript; session: Session },
  script: string,
  label: string,
): Promise<CoveredLines> {
  const { git, cwd, options } = context;
  const reportsSince = session.journal.now();
  const failure = await runScript(script, label);
  const coverage = await loadCoverage(workspace, cwd, { ...options, expectedReports: [], reportsSince }).catch(
    (error: unknown) => {
      if (!failure) throw error;
    },
  );
  for (const { path, modifiedAt } of coverage?.reports ?? [])
    if (modifiedAt >= reportsSince) rmSync(resolve(git.root, path));
  if (failure) throw failure;
  return [...(coverage?.files.values() ?? [])].map((file) => [file.path, file.lines()?.covered ?? []]);
}
