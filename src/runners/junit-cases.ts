// What one element of JUnit XML says of a test. The format has no standard, so each rule names its runners.
import { basename, dirname } from "node:path";
import type { XmlElement } from "../coverage/input/xml.js";

export interface TestCase {
  className: string;
  name: string;
  /** As the runner wrote it, if it did. */
  file: string | undefined;
  seconds: number;
  status: "passed" | "failed" | "flaky" | "skipped";
  /** The start of what a failure says. */
  message: string;
  /** A suite failed outside its tests, as when it does not load. `name` is the suite's. */
  isSuite?: true;
}

export interface Attempt extends TestCase {
  /** Attempts with the same key are of one test. Null where a runner writes each test once. */
  retryKey: string | null;
  /** Only their number shows that attempts failed, as with pytest-rerunfailures. */
  hidesFailures: boolean;
  /** It records a failure, even if that was tolerated or retried. */
  hasFailure: boolean;
}

/** Where a case stands. */
export interface Place {
  suite: XmlElement;
  /** The names of all the suites around it, which give some runners away. */
  suiteNames: string;
  /** Of the file. */
  location: string;
}

export const FAILURES = ["failure", "error"];
export const RETRIES = ["flakyFailure", "flakyError"];
const MAX_MESSAGE = 1000;
const NOT_RUN = /^(?:notrun|disabled|suppressed|skipped|ignored|pending)$/i;
/** XML cannot hold the escape character, so runners spell it in various ways. */
const COLOUR_CODE = /(?:\p{Cc}|\ufffd|#x1B|&(?:amp)?#27;|\\(?:e|x1b|u001b))\[[\d;]*[mK]/giu;

const withoutColours = (text = ""): string => text.replace(COLOUR_CODE, "");

export function readAttempt(element: XmlElement, place: Place): Attempt {
  const [className, name] = [withoutColours(element.attribute("classname")), withoutColours(element.attribute("name"))];
  const status = statusOf(element);
  const isPytest = /\bpytest\b/.test(place.suiteNames) || /(?:^|\.)test_\w+(?:\.|$)/.test(className);
  const mayRepeat = isPytest || isGoTest(className, name, place) || isJvmTest(className, name, place);
  // Surefire can spread the attempts over the files of one folder. Other files are other runs.
  const run = isNamedForJvm(place) ? dirname(place.location) : place.location;
  return {
    className,
    name,
    file: element.attribute("file") ?? place.suite.attribute("file"),
    seconds: parseSeconds(element.attribute("time")),
    status,
    message: status === "failed" ? messageOf(childOf(element, FAILURES) ?? childOf(element, ["skipped"])) : "",
    retryKey: mayRepeat ? JSON.stringify([run, place.suite.attribute("hostname"), className, name]) : null,
    hidesFailures: isPytest,
    hasFailure: status === "failed" || childOf(element, [...FAILURES, ...RETRIES]) !== undefined,
  };
}

/** @param failure The suite's own `error` or `failure`, if it has one. */
export function readSuiteFailure(suite: XmlElement, failure?: XmlElement): Attempt {
  const name = withoutColours(suite.attribute("name"));
  const found = { className: name, name, file: suite.attribute("file"), seconds: 0, message: messageOf(failure) };
  return { ...found, status: "failed", isSuite: true, retryKey: null, hidesFailures: false, hasFailure: true };
}

const childOf = (element: XmlElement, tags: readonly string[]): XmlElement | undefined =>
  element.children().find(({ name }) => tags.includes(name));

function statusOf(element: XmlElement): TestCase["status"] {
  const skipped = childOf(element, ["skipped"]);
  const why = skipped?.attribute("message") ?? "";
  const words = [element.attribute("status") ?? "", element.attribute("result") ?? ""];
  // node:test's `todo` and Catch2's `!mayfail` may fail. A skipped test whose teardown fails, as in pytest, may not.
  if (skipped?.attribute("type") === "todo" || why.includes("!mayfail")) return "skipped";
  if (childOf(element, FAILURES) || words.some((word) => /^(?:fail|error)/i.test(word))) return "failed";
  // CTest fails a test that it could not start, and writes it as skipped.
  const isCTest = words[0] === "notrun" && element.attribute("classname") === element.attribute("name");
  if (isCTest && why !== "" && !/^SKIP_|^Disabled/.test(why)) return "failed";
  if (skipped || words.some((word) => NOT_RUN.test(word))) return "skipped";
  return childOf(element, RETRIES) ? "flaky" : "passed";
}

/** Go's runner gives every failure the same message, and the cause in its text. PHPUnit's text opens with the test's name. */
function messageOf(failure: XmlElement | undefined): string {
  const said = [
    withoutColours(failure?.attribute("message")).replace(/^Failed$/, ""),
    withoutColours(failure?.text).replace(/^=== .*|^[\w\\]+::test\w*(?: with data set .*)?$/gm, ""),
  ].find((text) => text.trim());
  return (said ?? "").trim().slice(0, MAX_MESSAGE);
}

/** Some runners follow the locale, as in `0,25` and `1,200.5`. The last mark is the decimal one. */
function parseSeconds(written = ""): number {
  return Number(written.replace(/\s|[.,](?=.*[.,])/g, "").replace(",", ".")) || 0;
}

/** gotestsum writes each rerun as a case. Go itself numbers subtests of one name. */
const isGoTest = (className: string, name: string, { suite }: Place): boolean =>
  /^(?:Test|Fuzz|Example)\S*$/.test(name) && `/${suite.attribute("name")}`.endsWith(`/${className}`);

const isNamedForJvm = ({ location }: Place): boolean => basename(location).startsWith("TEST-");

/** So do Surefire and Gradle. Their `[1] a` is a row of a table, which several methods may have. */
function isJvmTest(className: string, name: string, place: Place): boolean {
  const isClass = /^(?:[\w$]+\.)*[A-Z][\w$]*$/.test(className) && !/mocha|jest|vitest/i.test(place.suiteNames);
  const isSuiteOfClass = className.includes(".") && className === place.suite.attribute("name");
  return isClass && (isNamedForJvm(place) || isSuiteOfClass) && !name.startsWith("[");
}
