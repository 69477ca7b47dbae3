// The mutants in the mutation-testing-report schema, which Stryker's viewer and dashboard read.
import type { FileChange } from "../git/diff.js";
import { languageOf } from "../languages/registry.js";
import type { MutantStatus, Result } from "../model/result.js";

declare const VERSION: string;

const STATUSES: Record<MutantStatus, string> = {
  killed: "Killed",
  survived: "Survived",
  timeout: "Timeout",
  invalid: "CompileError",
  skipped: "Pending",
};

export function renderMutationReport({ files }: Result, changes: readonly FileChange[]): string {
  const sources = new Map(changes.map(({ path, after }) => [path, after]));
  const entries = files
    .filter(({ mutants }) => mutants?.length)
    .map(({ path, mutants = [] }) => [
      path,
      {
        language: languageOf(path)?.id ?? "",
        source: sources.get(path) ?? "",
        mutants: mutants.map(({ line, column, endLine, endColumn, operator, replacement, status }, index) => ({
          id: `${path}:${index}`,
          mutatorName: operator,
          replacement,
          location: { start: { line, column }, end: { line: endLine, column: endColumn } },
          status: STATUSES[status],
        })),
      },
    ]);
  // The schema requires thresholds. These are its viewer's usual ones, and decide nothing here.
  const thresholds = { high: 80, low: 60 };
  const framework = { name: "testwarden", version: VERSION };
  return `${JSON.stringify({ schemaVersion: "2", thresholds, framework, files: Object.fromEntries(entries) }, null, 2)}\n`;
}
