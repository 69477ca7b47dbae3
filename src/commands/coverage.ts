// `testwarden coverage [PATH...]`: what the reports state once resolved and merged, before any exclusion or syntax rule.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Output } from "../cli/output.js";
import { renderCoverage } from "../cli/views/coverage.js";
import { surveyReports } from "../coverage/reports.js";
import { openWorkspace } from "../git/workspace.js";
import { InputError } from "../model/errors.js";
import type { Project } from "../pipeline/context.js";
import { isWithin } from "../util/paths.js";
import { type FileFilter, takeInventory } from "./inventory.js";
import { toDisplayPath, toRepositoryPath } from "./paths.js";

export async function run(project: Project, typed: string[], output: Output): Promise<void> {
  const survey = await surveyReports(await openWorkspace(project.git), project.cwd, project.options);
  if (!survey || survey.reports.length + survey.absentSuites.length === 0)
    throw new InputError(
      "nothing-to-show",
      survey ? "No coverage report was found." : "`coverage-file` is `none`.",
      "Run the tests with coverage, or name a report with `--coverage-file`.",
    );
  const filters = typed.map((written) => filterFor(project, written));
  const inventory = takeInventory(survey, (file) => filters.length === 0 || filters.some((fits) => fits(file)));
  for (const [index, fits] of filters.entries())
    if (!inventory.files.some((file) => file.path === typed[index] || (file.resolved && fits(file))))
      inventory.notices.push({
        id: "not-in-reports",
        level: "warning",
        message: `No report lists \`${typed[index]}\`. ${whyUnlisted(project, typed[index] ?? "")}`,
      });

  if (output.json) return output.printJson({ version: 1, ...inventory });
  const detailed = output.verbose || typed.length > 0;
  const displayPath = (path: string): string => toDisplayPath(project, path);
  output.print(renderCoverage(inventory, { colour: output.colour, detailed, displayPath }));
}

function whyUnlisted({ cwd }: Project, typed: string): string {
  return existsSync(resolve(cwd, typed.replaceAll("\\", "/")))
    ? "Some tools leave out a file that no test loads."
    : "There is no such file.";
}

/** A typed path asks for a file or folder of the repository, or for a path as a report wrote it. */
function filterFor(project: Project, typed: string): FileFilter {
  const isWritten: FileFilter = ({ origins }) => origins.some(({ written }) => written === typed);
  let wanted: string;
  try {
    wanted = toRepositoryPath(project, typed);
  } catch {
    return isWritten;
  }
  // An unresolved path of the same name may be the very file that the user misses.
  const name = wanted.slice(wanted.lastIndexOf("/") + 1);
  return (file) =>
    isWritten(file) || (file.resolved ? isWithin(wanted, file.path) : file.path.split(/[\\/]/).at(-1) === name);
}
