// The `test-patterns` option: globs, `source glob => test glob` mappings, and Test-Guard's JSON for the same.
import { escape as escapeGlob } from "minimatch";
import * as z from "zod";
import { languageOf } from "../languages/registry.js";
import { InputError } from "../model/errors.js";
import { fileNameOf, globList, globMatcher, inFolder } from "../util/paths.js";
import { clip } from "../util/text.js";

export interface TestPatterns {
  /** True if a pattern makes the path a test, false if `!glob` says that it is none. */
  isTest(path: string): boolean | undefined;
  /** Whether a test glob, or a mapping's source glob, spells out this path's extension and so vouches for it as code. */
  namesAsCode(path: string): boolean;
  mappingsFor(source: string): MappedTests[];
}

/** Where one mapping puts a source's tests. */
interface MappedTests {
  glob: string;
  /** Text that every match holds, which is far cheaper to look for than the glob; "" if there is none. */
  name: string;
  /** A path that the glob matches, if it spells one out. */
  path: string | null;
}

interface Mapping {
  source: string;
  test: string;
}

const testGuardPatterns = z.record(z.string(), z.object({ src_pattern: z.string(), test_template: z.string() }));

export function parseTestPatterns(entries: readonly string[]): TestPatterns {
  const parsed = entries.filter((entry) => entry !== "auto").flatMap(parseEntry);
  const mappings = parsed.filter((entry) => typeof entry !== "string");
  const testGlobs = parsed.map((entry) => (typeof entry === "string" ? entry : entry.test.replaceAll("{name}", "*")));
  const codeGlobs = [...testGlobs, ...mappings.map(({ source }) => source)].filter((glob) => /\.[\w{},]+$/.test(glob));
  const isCode = globList(codeGlobs);
  const rules = mappings.map(({ source, test }) => ({ fits: globMatcher(source), test }));
  return {
    isTest: globList(testGlobs),
    namesAsCode: (path) => isCode(path) === true,
    mappingsFor: (source) => rules.filter(({ fits }) => fits(source)).map(({ test }) => fill(test, source)),
  };
}

function fill(template: string, source: string): MappedTests {
  const { folder, stem } = fileNameOf(source);
  // Escaped with brackets, because a backslash in a glob counts as `/`.
  const literal = escapeGlob(stem, { windowsPathsNoEscape: true });
  const isAnywhere = template.startsWith("**/") || !template.includes("/");
  const plain = template.replace(/^\.?\/|\*\*\//g, "");
  const isSpelledOut = !/[*?[{]/.test(plain.replaceAll("{name}", "")) && /\.\w+$/.test(plain);
  return {
    glob: template.replaceAll("{name}", () => literal),
    name: template.includes("{name}") ? stem : "",
    path: isSpelledOut
      ? inFolder(
          isAnywhere ? folder : "",
          plain.replaceAll("{name}", () => stem),
        )
      : null,
  };
}

function parseEntry(entry: string): (string | Mapping)[] {
  if (/^\{\s*["}]/.test(entry)) return parseTestGuard(entry);
  if (!entry.includes("=>") && !entry.includes("{name}")) return [entry];
  const sides = entry.split("=>").map((side) => side.trim());
  const [source, test] = sides;
  if (sides.length !== 2 || !source || !test)
    throw badPattern(entry, "is not a mapping", "Write it as `src/**/*.js => checks/{name}.check.js`.");
  return [checked({ source, test })];
}

function parseTestGuard(entry: string): Mapping[] {
  let patterns: z.output<typeof testGuardPatterns>;
  try {
    patterns = testGuardPatterns.parse(JSON.parse(entry));
  } catch {
    throw badPattern(
      entry,
      "is not a JSON object whose values each have `src_pattern` and `test_template`",
      "Correct it, or write one `source glob => test glob` a line.",
    );
  }
  return Object.values(patterns).map(({ src_pattern, test_template }) =>
    checked({ source: acrossFolders(src_pattern), test: acrossFolders(test_template) }),
  );
}

/** Test-Guard's `*` also matches `/`. */
function acrossFolders(glob: string): string {
  return glob.replace(/(?<=^|\/)\*(?=\/)/g, "*/**").replace(/(?<!\*\*)\/\*(?=[^*/]*$)/, "/**/*");
}

function checked(mapping: Mapping): Mapping {
  if (/^(?:\*\*\/)?(?:\{name\}|\*)\.\w+$/.test(mapping.test) && languageOf(mapping.test)?.syntax)
    throw badPattern(
      mapping.test,
      "would make every file of its language a test",
      "Name the tests' folder or affix, as in `checks/{name}.js` or `{name}.check.js`.",
    );
  return mapping;
}

function badPattern(entry: string, problem: string, remedy: string): InputError {
  return new InputError("bad-test-pattern", `In \`test-patterns\`, \`${clip(entry, 80)}\` ${problem}.`, remedy);
}
