import { expect, test } from "vitest";
import { OutputReader, outputLines } from "../../../src/runners/command/output.js";
import { readGoBinary } from "../../../src/runners/go/output.js";
import { KNOWN_RUNNERS } from "../../../src/runners/known.js";

const anyRunner = new OutputReader(KNOWN_RUNNERS);

function read(output: string, usual = "", runners = KNOWN_RUNNERS) {
  const reader = new OutputReader(runners);
  reader.rememberPass(outputLines(usual));
  return reader.readFailure(outputLines(output));
}

test.each([
  "______ ERROR collecting tests/test_tax.py ______",
  "E   ImportError: cannot import name 'gross' from 'tax'",
  "⎯⎯⎯ \u001b[41m Failed Suites 1 \u001b[49m ⎯⎯⎯",
  "  ● Test suite failed to run",
  "FAIL\texample.com/shop [build failed]",
  "error[E0425]: cannot find function `gross` in this scope",
  "src/tax.ts(3,1): error TS2304: Cannot find name 'gross'.",
  "TaxTest.java:4: error: cannot find symbol",
  "tax.c:3:5: error: implicit declaration of function",
  "scale.c:(.text+0x0): multiple definition of `twice'",
  "panic: no rates\nexample.com/shop.init()\nFAIL\texample.com/shop\t0.01s",
])("%j is a compile or import error", (output) => {
  expect(read(output)).toBe("build-error");
});

test.each([
  "E   AttributeError: module 'tax' has no attribute 'gross'",
  "TypeError: (0 , __vi_import_0__.gross) is not a function",
  "ReferenceError: gross is not defined",
  "NoMethodError: undefined method `gross' for Tax",
  "Error: Call to undefined method Shop\\Tax::gross()",
])("%j is a missing name", (output) => {
  expect(anyRunner.missingNamesIn(read(output))).toEqual(["gross"]);
});

test.each([
  "E   assert 2 == 4",
  "E   AttributeError: 'NoneType' object has no attribute 'strip'",
  "TypeError: x.trim is not a function",
  "SyntaxError: Unexpected end of JSON input",
  "        with pytest.raises(ImportError):",
  "--- FAIL: TestTotal (0.00s)\n    tax_test.go:9: got 2\nFAIL\texample.com/shop\t0.002s",
  "error: test failed, to rerun pass `--lib`",
  "FAIL Required test coverage of 90% not reached.\n1 failed, 3 passed",
])("%j is a test's own failure", (output) => {
  expect(read(output)).toHaveProperty("kind");
});

test.each([
  "TypeError: total() got an unexpected keyword argument 'discount'",
  "E   TypeError: Cart.total() takes 1 positional argument but 2 were given",
  "ArgumentError: wrong number of arguments (given 2, expected 1)",
  "Error: Unknown named parameter $discount",
])("%j rejects a call", (output) => {
  expect(anyRunner.restsOnRejectedCall(read(output))).toBe(true);
});

const REJECTED = "TypeError: total() missing 1 required positional argument: 'tax'";

test.each([
  ["was logged before it", `${REJECTED}\nFAIL: test_a (t.T)\nAssertionError: 500 != 200`],
  [
    "is in its captured log",
    `___ test_a ___\nE   assert 500 == 200\n${REJECTED}\n== short test summary info ==\nFAILED t.py::a - assert 500`,
  ],
  ["is what it complains of", "1) CartTest::testA\nFailed asserting that exception of type ArgumentCountError matches"],
])("an assertion does not stand alone if the rejected call %s", (_, output) => {
  expect(anyRunner.restsOnRejectedCall(read(output))).toBe(true);
});

test.each([
  ["run: t.c:5: main: Assertion `add(1) == 2' failed.", "assertion"],
  ["AssertionError: 1 == 2\nerror: 'test failed'\n# fail 1", "assertion"],
  ["TypeError: cannot unpack\nFAILED (errors=1)", "error"],
  ["make: *** [test] Error 1", "unknown"],
  ["", "unknown"],
])("%j is a failure of the kind %s", (output, kind) => {
  expect(read(output)).toMatchObject({ kind });
});

test("a run that ends without its runner's usual summary has no verdict", () => {
  expect(read("TypeError: 'NoneType' object is not subscriptable", "Ran 2 tests\nOK")).toBe("build-error");
});

test("a missed coverage threshold alone is no failed test", () => {
  expect(read("FAIL Required test coverage of 90% not reached.\n4 passed")).toBe("coverage-floor");
});

test.each([
  ["=== no tests ran in 0.01s ===", true],
  ["=== 2 skipped in 0.01s ===", true],
  ["No test files found, exiting with code 1", true],
  ["# pass 0\n# fail 0", true],
  ["# pass 0\n# fail 1", false],
  ["?   \texample.com/shop\t[no test files]", true],
  ["ok  \texample.com/shop\t0.002s [no tests to run]", true],
  ["?   \texample.com/cmd\t[no test files]\nok  \texample.com/shop\t(cached)", false],
  ["[INFO] Tests run: 0, Failures: 0, Errors: 0, Skipped: 0", true],
  ["[INFO] Tests run: 0, Failures: 0\n[INFO] Tests run: 3, Failures: 0", false],
  ["running 2 tests\nrunning 0 tests", false],
  ["", false],
])("%j ran no test: %s", (output, none) => {
  expect(anyRunner.ranNoTest(outputLines(output))).toBe(none);
});

test("a title with another compiler's words is no build error", () => {
  const rspec = KNOWN_RUNNERS.filter(({ id }) => id === "rspec");
  expect(read("1) counts a Compilation error\n1 example, 1 failure", "", rspec)).toMatchObject({ kind: "error" });
});

test.each([
  [
    "=== RUN   TestA\n    a_test.go:4: got 2\n    --- FAIL: TestA/sub (0.00s)\n--- FAIL: TestA (0.01s)",
    "TestA",
    "assertion",
  ],
  ["=== RUN   TestA\n--- FAIL: TestA (0.00s)\npanic: index out of range", "TestA", "error"],
  ["=== RUN   TestB\nno break--- PASS: TestB (0.00s)\n=== RUN   TestA\nfatal error: deadlock", "TestA", "error"],
  ["panic: no rates", "", "load"],
])("in Go, %j is a failure of %j", (output, name, kind) => {
  const files = new Map([["TestA", "a_test.go"]]);
  expect(readGoBinary(output.split("\n"), files, false).failures).toMatchObject([{ test: { name }, kind }]);
});
