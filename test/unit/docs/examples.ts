// Checks a YAML example: against GitHub's own workflow parser, and against our options.
import { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } from "@actions/workflow-parser";
import { marked } from "marked";
import yaml from "yaml";
import { messageOf } from "../../../src/model/errors.js";
import { parseOptions } from "../../../src/options/parse.js";

/** The YAML blocks of a page, those in lists and quotations included. */
export function yamlBlocksIn(markdown: string) {
  const blocks: string[] = [];
  marked.walkTokens(marked.lexer(markdown), (token) => {
    if (token.type === "code" && /^ya?ml\b/.test(token.lang ?? "")) blocks.push(token.text);
  });
  return blocks;
}

const WORKFLOW_KEYS = ["on", "jobs", "permissions", "concurrency", "env", "steps", "with"];

/** An example is part of a workflow, or else a `.testwarden.yml`. One for GitLab says so on its first line. */
export async function problemsIn(text: string): Promise<string[]> {
  try {
    const example = yaml.parse(text);
    if (/^# \S*\.gitlab-ci\.yml/.test(text)) return [];
    if (!Array.isArray(example) && !WORKFLOW_KEYS.some((key) => key in example)) return refusalOf(example, "file");
    const workflow = completed(example);
    const steps = Object.values(workflow.jobs).flatMap((job) => job.steps ?? []);
    return [...(await schemaProblems(workflow)), ...steps.filter(isOurs).flatMap(inputProblems)];
  } catch (error) {
    return [messageOf(error)];
  }
}

/** A page may show only a list of steps, our step's `with`, part of a job, or part of a workflow. */
function completed(example) {
  if (Array.isArray(example)) return completed({ steps: example });
  if ("with" in example) return completed([{ uses: "OWNER/testwarden@v1", ...example }]);
  const withJob = (job) => ({ on: "push", jobs: { example: { "runs-on": "any", steps: [{ run: "true" }], ...job } } });
  return "steps" in example ? withJob(example) : { ...withJob({}), ...example };
}

async function schemaProblems(workflow: object) {
  const file = { name: "example.yml", content: yaml.stringify(workflow, { aliasDuplicateObjects: false }) };
  const { context, value } = parseWorkflow(file, new NoOperationTraceWriter());
  // The second pass finds what the schema cannot, such as `needs` naming no job.
  if (value && context.errors.count === 0) await convertWorkflowTemplate(context, value);
  return context.errors.getErrors().map(({ message }) => message);
}

const isOurs = ({ uses = "" }) => /\/testwarden@|^\.\/$/.test(uses);

/** An expression's value is known only at run time, so it counts as unset and only its name is checked. */
function inputProblems(step) {
  const inputs = Object.entries(step.with ?? {}).map(([name, value]) => [
    name,
    `${value}`.includes("${{") ? "" : `${value}`,
  ]);
  return refusalOf(Object.fromEntries(inputs), "action");
}

function refusalOf(raw, surface: "action" | "file") {
  try {
    parseOptions(raw, surface);
    return [];
  } catch (error) {
    return [messageOf(error)];
  }
}
