// Which tests Vitest, Jest and Mocha are told to run.
import { dataIn, record } from "../../../coverage/settings/javascript.js";
import { allStrings, glob, type Pattern, regex, someStrings } from "../../../coverage/settings/tool.js";
import { filtersIn, type Selection, type Selector, valuesOfFlags } from "./selector.js";

type Data = Record<string, unknown>;

const fromRoot = (pattern: string): Pattern => glob(pattern.replace(/^<rootDir>\//, "./"));
const pathPattern = (pattern: string): Pattern => regex(pattern, pattern.replace("<rootDir>", "^"), "/");

const filtersOf = (data: Data, ...keys: string[]): string[] =>
  keys.flatMap((key) => someStrings.parse(data[key]).map((value) => `${key}: ${value}`));

function selectionOf(globs: readonly string[], more: Partial<Selection>): Selection {
  const negated = globs.filter((pattern) => pattern.startsWith("!")).map((pattern) => fromRoot(pattern.slice(1)));
  return {
    include: [...globs.filter((pattern) => !pattern.startsWith("!")).map(fromRoot), ...(more.include ?? [])],
    exclude: [...negated, ...(more.exclude ?? [])],
    filters: more.filters ?? [],
  };
}

/** What a configuration of several projects leaves out of one, it may give to another. */
const EVERYTHING: Selection = { include: [], exclude: [], filters: [] };

const vitest: Selector = {
  family: "javascript",
  files: /^vite(?:st)?[\w.-]*\.config(?:\.\w+)?\.[cm]?[jt]s$/,
  async read(text, name) {
    const { test } = await dataIn(text, name);
    const data = record.parse(test);
    if (test === undefined || "projects" in data || "workspace" in data)
      return test === undefined ? undefined : EVERYTHING;
    const include = "dir" in data || "root" in data ? [] : allStrings.parse(data.include);
    return selectionOf(include, {
      exclude: someStrings.parse(data.exclude).map(glob),
      filters: filtersOf(data, "testNamePattern"),
    });
  },
};

const jest: Selector = {
  family: "javascript",
  files: /^(?:jest[\w.-]*\.config(?:\.\w+)?\.(?:[cm]?[jt]s|json)|package\.json)$/,
  async read(text, name) {
    const data = await dataIn(text, name, "jest");
    if (name === "package.json" && Object.keys(data).length === 0) return undefined;
    if ("projects" in data) return EVERYTHING;
    const ignored = [data.testPathIgnorePatterns, data.modulePathIgnorePatterns].flatMap((each) =>
      someStrings.parse(each),
    );
    return selectionOf("rootDir" in data ? [] : allStrings.parse(data.testMatch), {
      include: allStrings.parse(data.testRegex).map(pathPattern),
      exclude: ignored.map(pathPattern),
    });
  },
};

const mocha: Selector = {
  family: "javascript",
  files: /^(?:\.mocharc\.(?:c?js|jsonc?|ya?ml)|package\.json)$/,
  async read(text, name) {
    const data = await dataIn(text, name, "mocha");
    if (name === "package.json" && Object.keys(data).length === 0) return undefined;
    const ignored = [data.ignore, data.exclude].flatMap((each) => someStrings.parse(each));
    return selectionOf(allStrings.parse(data.spec), {
      exclude: ignored.map(glob),
      filters: filtersOf(data, "grep", "fgrep"),
    });
  },
};

export const JAVASCRIPT_SELECTORS = [vitest, jest, mocha];

/** The flags of `npm test`, which narrow whatever the configuration selects. */
export const testScript: Selector = {
  family: "javascript",
  files: /^package\.json$/,
  async read(text, name) {
    const [script] = someStrings.parse((await dataIn(text, name, "scripts")).test);
    // A script of several commands may run in one what it leaves out of another.
    if (script === undefined || script.match(/\b(?:vitest|jest|mocha|run test)\b|--test\s/g)?.length !== 1)
      return undefined;
    return selectionOf([], {
      exclude: [
        ...valuesOfFlags(script, "--exclude|--ignore").map(glob),
        ...valuesOfFlags(script, "--testPathIgnorePatterns").map(pathPattern),
      ],
      filters: filtersIn(script, "--testNamePattern|--grep|--fgrep|--test-name-pattern|--test-skip-pattern"),
    });
  },
};
