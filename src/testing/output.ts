// What a test run's output shows beyond its exit code: whether any test ran, and whether a failure is a test's verdict.
import { stripVTControlCharacters } from "node:util";
import { clip } from "../util/text.js";

/** How runners and compilers say that the code never got as far as the tests. */
const DID_NOT_LOAD = [
  /^_+ ERROR collecting |^ImportError while (loading|importing)|^(E +)?(ImportError|ModuleNotFoundError): /, // Python
  /unittest\.loader\._FailedTest/,
  /Failed Suites \d|● Test suite failed to run|Exception during run:/, // Vitest, Jest, Mocha
  /^(error: )?'test failed'$/, // node:test, for a file that ends without reporting a test
  /SyntaxError: .*(does not provide an export named|Named export)|Error.*: Cannot find (module|package) /,
  /^FAIL\s.*\[(build|setup) failed\]/, // Go
  /^error(\[E\d+\]: |: could not compile)/, // Rust
  /\berror:? (TS|CS)\d+:/, // TypeScript, C#
  /COMPILATION ERROR|Compilation (failed|error)|\.java:\d+: error: |^e: .*\.kts?\b/, // JVM, Elixir
  /:\d+:\d+: (fatal )?[Ee]rror: |undefined reference to /, // C, C++, Swift, Dart
  /\(LoadError\)|^LoadError:|errors? occurred outside of examples|^(PHP )?(Parse|Fatal) error: /, // Ruby, PHP
];

/** How languages that resolve names while running say that one is missing. The last word captured is the name. */
const MISSING_NAME = [
  /NameError: name '(\w+)' is not defined|AttributeError: .* (?:has no|does not have the) attribute '(\w+)'/,
  /([\w$]+)\)? is not (?:defined|a function|a constructor)/,
  /undefined (?:local variable or )?method [`']([\w?!]+)|uninitialized constant (?:\w+::)*(\w+)/,
  /Call to undefined (?:function|method) [\w\\:]*?(\w+)\(|Class "[\w\\]*?(\w+)" not found/,
  /attempt to call a nil value \(\w+ '(\w+)'|function [\w.]*?([\w?!]+)\/\d+ is undefined/,
];

const COVERAGE_FLOOR =
  /Required test coverage of .* not reached|coverage .*(threshold .*not met|does not meet .*threshold)/i;
const SOME_FAILED = /\b[1-9]\d* (failed|failing)\b|^(#|ℹ) fail [1-9]|^FAIL\t/;

const NONE_RAN =
  /no tests ran|^No test(s| files) (found|executed)|^(#|ℹ) pass 0$|^Ran 0 tests|^running 0 tests|^0 (passing|examples)|\[no test(s to run| files)\]|^(=+ |Tests:? +)?\d+ (skipped|deselected)\b/;
const SOME_RAN =
  /^ok\s(?!.*\[no tests to run\]).*(\ds|\(cached\))|^running [1-9]|^(#|ℹ) pass [1-9]|^Ran [1-9]|\b[1-9]\d* pass(ed|ing)\b/;

/** Longer lines are data, and would make the patterns slow. */
const MAX_LINE = 400;

export function outputLines({ stdout, stderr }: { stdout: string; stderr: string }): string[] {
  return `${stdout}\n${stderr}`
    .split(/[\r\n]+/)
    .map((line) => clip(stripVTControlCharacters(line.slice(0, 4 * MAX_LINE)).trim(), MAX_LINE))
    .filter(Boolean);
}

export function ranNoTest(lines: readonly string[]): boolean {
  return (
    lines.some((line) => NONE_RAN.test(line)) && !lines.some((line) => SOME_RAN.test(line) || SOME_FAILED.test(line))
  );
}

/**
 * Why a failed run shows nothing about the tests, as the end of a sentence; null if a test really failed.
 * @param lines Those that the passing run did not print too.
 * @param isAddedOrRemovedName Whether the change introduces or removes a name.
 */
export function classifyNonTestFailure(
  lines: readonly string[],
  isAddedOrRemovedName: (name: string) => boolean,
): string | null {
  if (lines.some((line) => DID_NOT_LOAD.some((pattern) => pattern.test(line))))
    return "the failure looks like a compile or import error, not a failed assertion";
  const missing = lines
    .flatMap((line) => MISSING_NAME.flatMap((pattern) => pattern.exec(line)?.slice(1) ?? []))
    .find((name) => name && isAddedOrRemovedName(name));
  if (missing) return `the tests fail because \`${missing}\` does not exist, not on an assertion`;
  if (lines.some((line) => COVERAGE_FLOOR.test(line)) && !lines.some((line) => SOME_FAILED.test(line)))
    return "the command fails on its own coverage threshold, not on a test";
  return null;
}
