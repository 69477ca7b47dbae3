// The test runners that testwarden knows: how a command names each, how it can be run, and what its output means.
import { anyOf } from "../languages/language.js";

/** Each pattern is tried on each line of a run's output. They serve only where a run gives no results for each test. */
export interface OutputPatterns {
  /** The code did not build or load, so it never got as far as the tests. */
  buildError?: RegExp;
  /** A name is missing at run time. One of the groups captures it. */
  missingName?: RegExp;
  /** The arguments of a call do not fit the function, which a compiler would have said earlier. */
  rejectedCall?: RegExp;
  /** The first line of what is said about one failed test. Needed beside `rejectedCall`, to tell whose call it was. */
  failureHeading?: RegExp;
  /** The first line of a closing list that repeats the failures in short. */
  failuresRecap?: RegExp;
  assertion?: RegExp;
  ranNone?: RegExp;
  ranSome?: RegExp;
  failed?: RegExp;
}

export interface KnownRunner {
  id: string;
  /** The ids of the language families that it tests. */
  families: readonly string[];
  /** How a command names it. Such a command runs every test when it is given no path. */
  command?: RegExp;
  /** The files that it runs wherever they lie, as among fuzz targets or examples. */
  collects?: RegExp;
  /** The folder of `probes/` that gives it results for each test, and switches. */
  probe?: "node" | "python" | "go";
  /** Its probe can keep it running between variants. */
  staysWarm?: true;
  /** No two test files share a process, and so none sees what another has cached. */
  isolatesFiles?: true;
  /** The flags that end a run at its first failure, and the words after which they go. A probe needs none. */
  bail?: readonly [after: RegExp, flags: string];
  output: OutputPatterns;
}

const JAVASCRIPT: OutputPatterns = {
  buildError: anyOf(
    /Failed Suites \d|● Test suite failed to run|Exception during run:|\berror:? TS\d+:/,
    /SyntaxError: .*(?:does not provide an export named|Named export)|Error.*: Cannot find (?:module|package) /,
  ),
  assertion: /^(?:Error: )?expect\(.*\)\.|^Error: Snapshot .* mismatched/,
  missingName: /([\w$]+)\)? is not (?:defined|a function|a constructor)/,
  ranNone: /^[#ℹ] pass 0$|^0 passing/,
  ranSome: /^[#ℹ] pass [1-9]/,
  failed: /^[#ℹ] fail [1-9]/,
};

const PYTHON: OutputPatterns = {
  buildError: anyOf(
    /^_+ ERROR collecting |^ImportError while (?:loading|importing)|^(?:E +)?(?:ImportError|ModuleNotFoundError): /,
    /unittest\.loader\._FailedTest/,
  ),
  missingName:
    /NameError: name '(\w+)' is not defined|AttributeError: .* (?:has no|does not have the) attribute '(\w+)'|UnboundLocalError: .*'(\w+)'/,
  rejectedCall:
    /TypeError: \S+\(\) (?:got (?:an unexpected keyword|multiple values)|takes .* given|missing \d+ required)/,
  failureHeading: /^_{3,} \S.* _{3,}$|^(?:FAIL|ERROR): \w+ \(/,
  failuresRecap: /^=+ short test summary info/,
  assertion: /^E +(?:assert |Failed: )|^FAILED .* - assert |^Failed example:/,
  ranNone: /no tests ran|^Ran 0 tests/,
  ranSome: /^Ran [1-9]/,
  failed: /^FAILED \((?:failures|errors)=|^\*\*\*Test Failed|\b[1-9]\d* errors? in \d|^(?:FAILED|ERROR) \S+::/,
};

const GO: OutputPatterns = {
  buildError: /^FAIL\s.*\[(?:build|setup) failed\]|^[\w./-]+\.init(?:\.\d+)?\(\)$/,
  assertion: /^\w+_test\.go:\d+:(?: |$)/,
  ranNone: /\[no test(?:s to run| files)\]/,
  ranSome: /^ok\s(?!.*\[no tests to run\]).*(?:\ds|\(cached\))/,
  failed: /^FAIL\t/,
};

/** The compilers of C, Swift, Kotlin and Dart write their errors in this form. */
const COMPILER_ERROR = /:\d+:\d+: (?:fatal )?[Ee]rror: /;

const onNode = { families: ["javascript"], probe: "node", output: JAVASCRIPT } as const;
const onPython = { families: ["python"], probe: "python", output: PYTHON } as const;

export const KNOWN_RUNNERS: readonly KnownRunner[] = [
  { ...onNode, id: "vitest", command: /\bvitest\b/, staysWarm: true, isolatesFiles: true },
  { ...onNode, id: "jest", command: /\bjest\b/, staysWarm: true, isolatesFiles: true },
  { ...onNode, id: "mocha", command: /\b_?mocha\b/ },
  { ...onNode, id: "node-test", command: /\b(?:node|tsx)\b[^&;|]* --test(?![\w-])/, isolatesFiles: true },
  { ...onPython, id: "pytest", command: /\bpy\.?test\b/, staysWarm: true },
  { ...onPython, id: "unittest", command: /\bunittest\b|(?:\bmanage\.py|\bdjango-admin|-m django) test\b/ },
  {
    id: "go",
    families: ["go"],
    command: /\bgo test\b/,
    collects: /_test\.go$/,
    probe: "go",
    staysWarm: true,
    isolatesFiles: true,
    output: GO,
  },
  { id: "gotestsum", families: ["go"], command: /\bgotestsum\b/, output: GO },
  {
    id: "cargo",
    families: ["rust"],
    command: /\bcargo (?:test|nextest)\b/,
    output: {
      buildError: /^error(?:\[E\d+\]: |: could not compile)/,
      assertion: /\bassertion (?:`.*` )?failed/,
      ranNone: /^running 0 tests/,
      ranSome: /^running [1-9]/,
      failed: /^test result: FAILED/,
    },
  },
  {
    id: "rspec",
    families: ["ruby"],
    command: /\brspec\b/,
    bail: [/rspec/, "--fail-fast"],
    // Minitest's too.
    output: {
      buildError: /\((?:Load|Syntax)Error\)|^LoadError:|errors? occurred outside of examples/,
      missingName: /undefined (?:local variable or )?method [`']([\w?!]+)|uninitialized constant (?:\w+::)*(\w+)/,
      rejectedCall: /wrong number of arguments \(given|(?:unknown|missing) keywords?: /,
      failureHeading: /^\d+\) |^(?:Failure|Error):$/,
      assertion: /^(?:\d+\) )?Failure:$|^expected[: ]/,
      ranNone: /^0 (?:examples|runs),/,
      ranSome: /^[1-9]\d* (?:examples?|runs?|tests?), /,
      failed: /^\d+ (?:examples?|runs?|tests?), .*\b[1-9]\d* (?:failure|error)/,
    },
  },
  {
    id: "phpunit",
    families: ["php"],
    command: /\bphpunit\b/,
    bail: [/phpunit/, "--stop-on-failure --stop-on-error"],
    output: {
      buildError: /^(?:PHP )?(?:Parse|Fatal) error: (?! ?Uncaught )|^ParseError: /,
      missingName: /Call to undefined (?:function|method) [\w\\:]*?(\w+)\(|Class "[\w\\]*?(\w+)" not found/,
      rejectedCall: /ArgumentCountError|Unknown named parameter|Argument #\d+ .* must be of type/,
      failureHeading: /^\d+\) \S+::/,
      assertion: /^Failed asserting that/,
      ranSome: /^OK \([1-9]|^Tests: [1-9]\d*, Assertions/,
      failed: /^(?:FAILURES|ERRORS)!$/,
    },
  },
  {
    id: "junit",
    families: ["jvm"],
    output: {
      buildError: anyOf(
        /COMPILATION ERROR|Compilation (?:failed|error)|\.(?:java|scala):\d+: error: |^e: .*\.kts?\b/,
        /\bjava\.lang\.(?:ExceptionInInitializer|NoSuchMethod|NoSuchField|NoClassDefFound)Error\b/,
        COMPILER_ERROR,
      ),
      assertion: /\b(?:AssertionFailedError|ComparisonFailure)\b/,
      ranNone:
        /^OK \(0 tests|Tests run: 0,|No tests (?:to run|were executed|matching|found for given)|^\[ +0 tests found/,
      ranSome: /^OK \([1-9]|Tests run: [1-9]|^\[ +[1-9]\d* tests successful/,
      failed: /Tests run: \d+, +Failures: (?:[1-9]|0, Errors: [1-9])|^\[ +[1-9]\d* tests failed/,
    },
  },
  {
    id: "ctest",
    families: ["c"],
    bail: [/ctest/, "--stop-on-failure"],
    output: {
      buildError: anyOf(
        COMPILER_ERROR,
        /undefined (?:reference to|symbol:) |multiple definition of |ld returned \d+ exit|linker command failed/,
      ),
      assertion: /\bAssertion (?:.* )?failed|:\d+: (?:Failure|FAILED:)$|:\d+:\w+:FAIL\b/,
      ranNone: /^No tests were found/,
      ranSome: /^\[ RUN +\]|^\d+% tests passed/,
      failed: /^\[ +FAILED +\]|\b[1-9]\d* tests failed out of/,
    },
  },
  {
    id: "dotnet",
    families: ["csharp"],
    output: {
      buildError: /\berror:? CS\d+:|TypeInitializationException/,
      assertion: /^Assert\.\w+.* [Ff]ail|^Expected:/,
      ranNone: /^No test (?:is available|matches)/,
      ranSome: /^Passed! +- /,
      failed: /^Failed! +- /,
    },
  },
  {
    id: "dart",
    families: ["dart"],
    output: {
      buildError: anyOf(/^Failed to load "/, COMPILER_ERROR),
      assertion: /^Expected:/,
      ranSome: /: All tests passed!$/,
      failed: /: Some tests failed\.$/,
    },
  },
  {
    id: "exunit",
    families: ["elixir"],
    bail: [/mix test/, "--max-failures 1"],
    output: {
      buildError: /Compilation (?:failed|error)|^\*\* \((?:CompileError|SyntaxError|TokenMissingError)\)/,
      missingName: /function [\w.]*?([\w?!]+)\/\d+ is undefined/,
      assertion: /^(?:Assertion with \S+|match \(=\)|Doctest) failed|^Expected (?:truthy|false or nil|exception)/,
      ranSome: /^[1-9]\d* (?:doc)?tests?, /,
      failed: /tests?, [1-9]\d* failures?/,
    },
  },
  {
    id: "busted",
    families: ["lua"],
    bail: [/busted/, "--no-keep-going"],
    output: {
      buildError: /error loading module |^lua[\d.]*: .* near /,
      missingName: /attempt to call a nil value \(\w+ '(\w+)'/,
      assertion: /^Failure (?:->|→) |: assertion failed!$/,
      ranSome: /^[1-9]\d* success(?:es)? \//,
      failed: /\/ [1-9]\d* (?:failure|error)s? \//,
    },
  },
  {
    id: "xctest",
    families: ["swift"],
    output: {
      buildError: COMPILER_ERROR,
      assertion: /\bXCTAssert\w* failed|Expectation failed: /,
      ranSome: /^Executed [1-9]/,
      failed: /^Executed \d+ tests?, with [1-9]/,
    },
  },
];
