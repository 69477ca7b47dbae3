// Per-test coverage from a runner that has none: each test file runs alone. A run that was cut short resumes.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import * as z from "zod";
import { loadCoverage } from "../../coverage/load.js";
import { TestMap } from "../../coverage/per-test/map.js";
import { loadReports } from "../../coverage/reports.js";
import type { Workspace } from "../../git/workspace.js";
import { isTypeTest } from "../../matching/suggest.js";
import { InputError } from "../../model/errors.js";
import type { Context } from "../../pipeline/context.js";
import { commandFailed } from "../../pipeline/coverage-command.js";
import type { Classify } from "../../roles/conventions.js";
import { enteredFolder, expandCommand, speaksFor } from "../../testing/command.js";
import type { TestRunner } from "../../testing/runner.js";
import { privilegedEvent, withTestRunner } from "../../testing/session.js";
import { groupBy } from "../../util/collections.js";
import { isWithin, pathInside } from "../../util/paths.js";
import { codeList, parseJson } from "../../util/text.js";
import { digestOf, replaceFile } from "../../worktree/files.js";
import { stateFolder } from "../../worktree/lock.js";
import type { Session } from "../../worktree/session.js";
import { stateKey } from "../../worktree/state-key.js";

/** The lines that one run covered, by path. */
const runSchema = z.array(z.tuple([z.string(), z.array(z.number())]));
type Run = z.output<typeof runSchema>;

const MAX_HOURS = 24;

export async function collectByRunning(
  context: Context,
  command: string,
  workspace: Workspace,
  classify: Classify,
): Promise<TestMap> {
  const { git, cwd, env, options } = context;
  if (privilegedEvent(env))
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
  const settings = { title: "Insights", budgetMs: MAX_HOURS * 3_600_000 };
  await withTestRunner(context, settings, async (runner, session) => {
    // The whole suite's reports come back, and one test's never stays behind to be taken for them.
    session.guard(reports?.reports.map(({ path }) => path) ?? [], []);
    for (const [index, { id, script }] of scripts.entries()) {
      const file = join(folder, digestOf(Buffer.from(script)));
      try {
        const run =
          readRun(file) ??
          (await measure(
            context,
            workspace,
            { runner, session },
            script,
            `of ${id} (${index + 1} of ${scripts.length})`,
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
  const message = `Left out, since they fail or write no report when run alone: ${codeList(failed.map(({ id }) => id))}.`;
  if (failed.length > 0) map.notices.push({ id: "tests-left-out", level: "warning", message });
  return map;
}

/** Test files that give the same command, as those of one folder do under `{dirs}`, go by the name of the first. */
function scriptsFor(
  command: string,
  folder: string,
  workspace: Workspace,
  classify: Classify,
): { id: string; script: string }[] {
  const start = posix.join("/", folder, enteredFolder(command)).slice(1);
  const tests = workspace.paths.filter(
    (path) => classify(path).role === "test" && !isTypeTest(path) && isWithin(start, path) && speaksFor(command, path),
  );
  const scriptOf = (test: string): string =>
    expandCommand(command, [{ path: posix.relative(`/${start}`, `/${test}`), text: () => workspace.read(test) ?? "" }]);
  return [...groupBy(tests.sort(), scriptOf)].map(([script, [id]]) => ({ id, script }));
}

/** What was measured on other code is dropped. */
async function resumeFolder({ git }: Context, key: string): Promise<string> {
  const parent = join(await stateFolder(git), "insights");
  mkdirSync(join(parent, key), { recursive: true });
  for (const name of readdirSync(parent)) if (name !== key) rmSync(join(parent, name), { recursive: true });
  return join(parent, key);
}

function readRun(file: string): Run | undefined {
  return existsSync(file) ? runSchema.safeParse(parseJson(readFileSync(file, "utf8"))).data : undefined;
}

async function measure(
  context: Context,
  workspace: Workspace,
  { runner, session }: { runner: TestRunner; session: Session },
  script: string,
  label: string,
): Promise<Run> {
  const { git, cwd, options } = context;
  const reportsSince = session.journal.now();
  const failure = await runner.runPlainly({ script, cwd }, label);
  const coverage = await loadCoverage(workspace, cwd, { ...options, expectedReports: [], reportsSince }).catch(
    (error: unknown) => {
      if (!failure) throw error;
    },
  );
  for (const { path, modifiedAt } of coverage?.reports ?? [])
    if (modifiedAt >= reportsSince) rmSync(resolve(git.root, path));
  if (failure) throw commandFailed(failure);
  return [...(coverage?.files.values() ?? [])].map((file) => [file.path, file.lines()?.covered ?? []]);
}
