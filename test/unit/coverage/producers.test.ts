import { isUtf8 } from "node:buffer";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { load } from "../../support/coverage.js";
import { FIXTURES } from "../../support/report-fixtures.js";

async function read({ sources, reports }, save = (bytes: Buffer): string | Buffer => bytes) {
  const saved = Object.fromEntries(Object.entries<Buffer>(reports).map(([path, bytes]) => [path, save(bytes)]));
  const coverage = await load({ sources, reports: saved });
  const files = [...coverage.files].map(([path, file]) => {
    const { covered, total } = file.totals.lines;
    return [path, file.lines() ?? { coveredCount: covered, uncoveredCount: total - covered }];
  });
  return { coverage, files: Object.fromEntries(files) };
}

function textOf(bytes: Buffer) {
  const plain = bytes[0] === 0x1f ? gunzipSync(bytes) : bytes;
  return plain.toString(isUtf8(plain) ? "utf8" : "latin1");
}

const utf16 = (text: string) => Buffer.from(text, "utf16le");

const WAYS_TO_SAVE = {
  "a byte order mark": (text) => `\ufeff${text}`,
  "UTF-16 from PowerShell": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "no final line break": (text) => text.trimEnd(),
  "decomposed accents": (text) => text.normalize("NFD"),
  gzip: (text) => gzipSync(text),
  "log lines around it": (text) => `> shop@1.0.0 test\n[info] <3 tests> {ok}\nReport:\n\n${text}\nDone in 2s {ok}.\n`,
  "a second copy behind it": (text) => `${text}\n${text}`,
};

describe.each(FIXTURES)("$name", (fixture) => {
  test("is detected, read exactly and put on the right files", async () => {
    const { coverage, files } = await read(fixture);
    expect(files).toMatchObject(fixture.files);
    expect(new Set(coverage.reports.map(({ format }) => format))).toEqual(new Set([fixture.format]));
  });

  test("reads the same however it was saved", async () => {
    const { files } = await read(fixture);
    for (const [way, save] of Object.entries(WAYS_TO_SAVE))
      expect((await read(fixture, (bytes) => save(textOf(bytes)))).files, way).toEqual(files);
  });
});

test.each([
  ["jest-istanbul-docker", "src/index.js", "total", "refund"],
  ["nyc-cobertura-unicode-ampersand", "src/index.js", "total", "refund"],
  ["phpunit-clover", "src/Cart.php", "total", "refund"],
  ["phpunit-cobertura", "src/Cart.php", "total", "refund"],
  ["jacoco-group", "core/src/main/java/com/acme/shop/Cart.java", "total", "refund"],
  ["clang-llvm", "src/cart.c", "total", "refund"],
  ["gcovr", "src/cart.c", "total", "refund"],
])("%s says which functions ran, and where they are", async (name, path, used, unused) => {
  const { coverage } = await read(FIXTURES.find((fixture) => fixture.name === name));
  const functions = coverage.files.get(path).functions();
  expect(functions).toContainEqual({ name: used, line: expect.any(Number), ran: true });
  expect(functions).toContainEqual({ name: unused, line: expect.any(Number), ran: false });
});
