import { expect, test } from "vitest";
import { formatQuantity, parseQuantity } from "../../../src/model/quantity.js";

test.each([
  ["1200", 1200, null],
  ["1.2 MB", 1_200_000, "bytes"],
  ["1.1kB", 1100, "bytes"],
  ["2 KiB", 2048, "bytes"],
  ["85%", 85, "percent"],
  ["1m30s", 90, "seconds"],
  ["1 h 2 min", 3720, "seconds"],
  ["250ms", 0.25, "seconds"],
  ["1,5", 1.5, null],
  ["0,125", 0.125, null],
  ["1,200,000", 1_200_000, null],
  ["1,200.5", 1200.5, null],
  ["-3e2", -300, null],
  ["1:1.2", 1.2, null],
])("%s is %d %s", (text, amount, dimension) => {
  expect(parseQuantity(text)).toEqual({ amount, dimension });
});

test.each(["", "big", "1,200", "1,200 kB", "1.2.3", "1 2", "1.2M", "10k", "1MB 2kB", "1:30", "NaN", "1e999"])(
  "%j is refused",
  (text) => {
    expect(parseQuantity(text)).toHaveProperty("fault");
  },
);

test.each([
  [1_234_567, "bytes", "1.23 MB"],
  [-100, "bytes", "-100 B"],
  [0.25, "seconds", "250 ms"],
  [80.5, "percent", "80.5%"],
  [12_000, "ns/op", "12,000 ns/op"],
])("%d %s reads %s", (value, unit, text) => {
  expect(formatQuantity(value, unit)).toBe(text);
});
