// The JavaScript test runners, and how each reads its command line.

export interface Runner {
  name: string;
  /** Matches the command that starts the runner, from the program's name on. */
  starts: RegExp;
  /** The command that the workflow uses, if it differs from the script's, such as `vitest run`. */
  start?: string;
  /** If no script starts a runner, it is guessed from this dependency and from `config`, which matches its config file. */
  dependency?: string;
  config?: RegExp;
  /** The flags that take no value. Any other flag takes the word after it, unless that is a flag too. */
  switches: RegExp;
  /** The flags that take every word up to the next flag. */
  lists?: RegExp;
  /** The flags that are dropped from the script: those that we set ourselves, watch mode, and snapshot updates. */
  replaced?: RegExp;
  /** How the runner reads a path argument: as a filter on test paths, as a file or glob, or as something else. */
  paths: "filters" | "files" | "other";
  /** A flag that must come directly before the test files. */
  beforeTests?: string;
  /** The runner's coverage flags. Without them it runs under c8, which works if Node itself loads the files. */
  coverage?: string;
  results?: string;
  /** If the config turns coverage on, the test command adds `off`, because a subset of the tests would miss the thresholds. */
  coverageSetting?: { pattern: RegExp; off: string };
}

export const RESULTS = "junit.xml";

export const RUNNERS: readonly Runner[] = [
  {
    name: "Vitest",
    starts: /^vitest(?:\.mjs)?(?: (?:run|watch|dev))?/,
    start: "vitest run",
    dependency: "vitest",
    config: /(?:^|\/)vite(?:st)?\.(?:config|workspace|shared|base)[\w.]*$/,
    switches:
      /^(?:-[uw]|--(?:no-.*|run|watch|ui|open|update|globals|dom|coverage|typecheck|passWithNoTests|allowOnly|isolate|logHeapUsage|hideSkippedTests|expandSnapshotDiff|disableConsoleIntercept|\w+\.(?:enabled|only|headless)))$/,
    replaced:
      /^(?:-[uw]|--(?:no-)?(?:run|watch|ui|open|update|reporters?|(?:coverage|typecheck|outputFile)(?:\..*)?))$/,
    paths: "filters",
    coverage:
      "--coverage.enabled --coverage.reportOnFailure --coverage.reporter=lcovonly --coverage.reportsDirectory=coverage",
    results: `--reporter=default --reporter=junit --outputFile.junit=${RESULTS}`,
    coverageSetting: {
      pattern: /\bcoverage["']?:\s*\{(?:[^{}]|\{[^{}]*\})*\benabled\b/,
      off: "--coverage.enabled=false",
    },
  },
  {
    name: "Jest",
    starts: /^(?:jest(?:\.js)?|(?:react-scripts|craco) test)/,
    dependency: "jest",
    config: /(?:^|\/)jest\.(?:config|preset)[\w.]*$/,
    switches:
      /^(?:-[iuoe]|--(?:no-.*|ci|coverage|collectCoverage|runInBand|verbose|silent|colors?|forceExit|detectOpenHandles|passWithNoTests|watch(?:All)?|updateSnapshot|logHeapUsage|noStackTrace|errorOnDeprecated|json|runTestsByPath|onlyChanged|randomize))$/,
    lists:
      /^--(?:\w+Patterns|(?:select|ignore)Projects|projects|roots|testMatch|testRegex|setupFiles\w*|module(?:Directories|FileExtensions|Paths)|snapshotSerializers|(?:coverageR|r)eporters)$/,
    replaced:
      /^(?:-[uo]|--(?:no-)?(?:watch(?:All)?|updateSnapshot|onlyChanged|reporters|json|outputFile|coverage(?:Reporters|Directory|Provider|Threshold)?|collectCoverage(?:From)?))$/,
    paths: "filters",
    // Jest would otherwise read a path as a regular expression, and `app/(shop)/[id]/a.test.js` would match nothing.
    beforeTests: "--runTestsByPath",
    coverage: "--coverage --coverageReporters=lcovonly --coverageDirectory=coverage",
    results: "--reporters=default --reporters=jest-junit",
    coverageSetting: { pattern: /\bcollectCoverage["']?:(?!\s*false)/, off: "--coverage=false" },
  },
  {
    name: "Bun",
    starts: /^bun test/,
    switches: /^(?:-u|--(?:no-.*|watch|coverage|only|todo|bail|update-snapshots|concurrent|randomize))$/,
    replaced: /^(?:-u|--(?:watch|update-snapshots|(?:coverage|reporter)(?:-.*)?))$/,
    paths: "filters",
    coverage: "--coverage --coverage-reporter=lcov --coverage-dir=coverage",
    results: `--reporter=junit --reporter-outfile=${RESULTS}`,
  },
  {
    name: "Mocha",
    starts: /^(?:_?mocha(?:\.js)?|ts-mocha)/,
    dependency: "mocha",
    config: /(?:^|\/)\.mocharc\.\w+$/,
    switches:
      /^(?:-[AbcCiSpw]|--(?:no-.*|allow-uncaught|async-only|bail|check-leaks|colors?|delay|diff|exit|forbid-\w+|full-trace|inline-diffs|invert|parallel|recursive|sort|watch|enable-source-maps|expose-gc|trace-\w+|throw-deprecation|fail-zero))$/,
    replaced: /^(?:-[ROw]|--(?:reporter(?:-options?)?|watch(?:-.*)?))$/,
    paths: "files",
    results: `--reporter=xunit --reporter-option=output=${RESULTS}`,
  },
  {
    name: "node:test",
    starts: /^(?:node|tsx)(?=(?: \S+)*? --test(?: |$))/,
    switches:
      /^--(?:no-.*|test(?:-only|-force-exit|-update-snapshots)?|watch|experimental-(?!loader|test-isolation).*|enable-source-maps|expose-gc|trace-.*)$/,
    replaced: /^--(?:watch|experimental-test-coverage|test-(?:reporter.*|coverage-.*|update-snapshots))$/,
    paths: "files",
    results: `--test-reporter=spec --test-reporter-destination=stdout --test-reporter=junit --test-reporter-destination=${RESULTS}`,
  },
  {
    name: "Node.js",
    starts: /^(?:ava|tape|jasmine|borp)/,
    dependency: "ava",
    switches: /^(?:-[sv]|--(?:no-.*|watch|serial|verbose|fail-fast|tap|coverage|check-coverage))$/,
    replaced: /^--(?:watch|coverage|check-coverage)$/,
    paths: "files",
  },
  // uvu takes a folder and a pattern, not test files.
  { name: "Node.js", starts: /^uvu/, switches: /^(?:-b|--bail)$/, paths: "other" },
];

/** A flag with its values, or a path. */
export interface Argument {
  /** Null for a path. */
  flag: string | null;
  words: string[];
}

/** The arguments up to any redirection, without the flags that we replace. */
export function parseArguments(runner: Runner, words: readonly string[]): Argument[] {
  const parsed: Argument[] = [];
  for (const word of words) {
    if (/^\d*[<>]/.test(word)) break;
    const last = parsed.at(-1);
    if (word.startsWith("-")) parsed.push({ flag: word.replace(/=.*/s, ""), words: [word] });
    else if (last && takesValue(runner, last, word)) last.words.push(word);
    else parsed.push({ flag: null, words: [word] });
  }
  return parsed.filter(({ flag }) => flag !== "--" && !runner.replaced?.test(flag ?? ""));
}

/** Whether a flag would take the next word for its value. */
export function takesValue({ switches, lists }: Runner, { flag, words }: Argument, next = ""): boolean {
  if (flag === null || flag === "--") return false;
  if (lists?.test(flag)) return true;
  const isBare = words.length === 1 && words[0] === flag;
  return isBare && (!switches.test(flag) || /^(?:true|false)$/.test(next));
}
