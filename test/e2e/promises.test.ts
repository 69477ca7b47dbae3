// What a release offers stays. A line is added to the record when its name is meant to be kept, and never leaves it.
// The tests of each stored format open its sample in `fixtures/`.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { surfaceOf } from "../support/surface.js";

test("every promised input, output, flag, key, message, check, export, JSON field and value is there, and no other", async () => {
  const promised = readFileSync("fixtures/promised.txt", "utf8").trimEnd().split(/\r?\n/);
  const offered = await surfaceOf(".");
  expect({
    broken: promised.filter((name) => !offered.includes(name)),
    unrecorded: offered.filter((name) => !promised.includes(name)),
  }).toEqual({ broken: [], unrecorded: [] });
});
