import fc from "fast-check";
import { XMLParser } from "fast-xml-parser";
import { describe, expect, test } from "vitest";
import { detectFormat, FORMATS } from "../../../src/coverage/formats/registry.js";
import { readXml } from "../../../src/coverage/input/xml.js";
import { ReportFault } from "../../../src/coverage/model/faults.js";
import { mergeRecords } from "../../../src/coverage/model/merge.js";
import { Recorder } from "../../../src/coverage/model/records.js";
import { type Model, WRITERS } from "../../support/report-writers.js";

const lineLists = fc
  .uniqueArray(
    fc.record({
      line: fc.integer({ min: 1, max: 40 }),
      hits: fc.constantFrom(0, 1, 10, 2 ** 40),
      taken: fc.oneof(fc.constant([]), fc.tuple(fc.boolean(), fc.boolean())),
    }),
    { minLength: 1, selector: ({ line }) => line },
  )
  .map((lines) => lines.sort((a, b) => a.line - b.line));
const paths = fc.constantFrom("src/a.go", "src/prix d'été.go", "src/文字.go", 'src/R&D <"x">.go', "src/{a},[b]:1.go");
const models = fc.uniqueArray(fc.record({ path: paths, lines: lineLists }), {
  minLength: 1,
  selector: ({ path }) => path,
});
const chunkSizes = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1 });

async function* chunked(bytes: Buffer, sizes: number[]) {
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const size = sizes[turn % sizes.length];
    yield bytes.subarray(at, at + size);
    at += size;
  }
}

async function recordsOf(name: string, text: string | Buffer, sizes = [1000]) {
  const recorder = new Recorder(name);
  const { read } = await FORMATS.find((format) => format.name === name).load();
  await read(chunked(Buffer.from(text), sizes), recorder);
  return recorder.records;
}

function expectedLines(lines: Model[0]["lines"]) {
  const where = (holds) => lines.filter(holds).map(({ line }) => line);
  return {
    covered: where(({ hits }) => hits > 0),
    uncovered: where(({ hits }) => hits === 0),
    partial: where(({ hits, taken }) => hits > 0 && taken.includes(false)),
  };
}

const everything = (records) => {
  const file = mergeRecords("", records);
  return [file.lines(), file.totals.lines, file.totals.branches, file.functions()];
};

describe.each(Object.entries(WRITERS))("%s", (name, write) => {
  test("any model reads back the same, wherever the chunks end", async () => {
    await fc.assert(
      fc.asyncProperty(models, chunkSizes, async (model, sizes) => {
        const text = write(model);
        expect(detectFormat(Buffer.from(text)).format.name).toBe(name);
        const read = (await recordsOf(name, text, sizes)).map((record) => [
          record.path,
          mergeRecords("", [record]).lines(),
        ]);
        expect(read).toEqual(model.map(({ path, lines }) => [path, expectedLines(lines)]));
      }),
      { numRuns: 40 },
    );
  });

  test("a damaged report gives a result or a fault of our own", async () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom("", ..."<>/\"'{}[],:\\&\n\0-9 é")), {
      maxLength: 4,
    });
    await fc.assert(
      fc.asyncProperty(models, edits, chunkSizes, async (model, changes, sizes) => {
        let text = write(model);
        for (const [place, length, insert] of changes) {
          const at = place % text.length;
          text = text.slice(0, at) + insert + text.slice(at + length);
        }
        await recordsOf(name, text, sizes).then(everything, (error) => expect(error).toBeInstanceOf(ReportFault));
      }),
      { numRuns: 100 },
    );
  });

  // The formats of plain lines have no mark for the end of the whole report.
  test.skipIf(["lcov", "go", "gcov"].includes(name))("a report cut anywhere gives no result", async () => {
    await fc.assert(
      fc.asyncProperty(models, fc.nat(), async (model, place) => {
        const bytes = Buffer.from(write(model));
        const outcome = await recordsOf(name, bytes.subarray(0, place % bytes.length)).catch((error) => error.kind);
        expect([[], "cut-off"]).toContainEqual(outcome);
      }),
      { numRuns: 40 },
    );
  });

  test("a report of many chunks and pieces loses no file", async () => {
    const lines = Array.from({ length: 30 }, (_, index) => ({ line: index + 1, hits: index % 3, taken: [] }));
    const model = Array.from({ length: 300 }, (_, index) => ({ path: `src/${index}.go`, lines }));
    const records = await recordsOf(name, write(model), [50_000]);
    expect(records.map(({ path, lines }) => [path, lines.length])).toEqual(model.map(({ path }) => [path, 30]));
  });
});

test("merging gives the same in any order, whatever the formats", async () => {
  const entries = fc.array(fc.tuple(fc.constantFrom(...Object.keys(WRITERS)), lineLists), {
    minLength: 2,
    maxLength: 6,
  });
  await fc.assert(
    fc.asyncProperty(entries, fc.nat(), async (written, turn) => {
      const reports = written.map(([name, lines]) => recordsOf(name, WRITERS[name]([{ path: "src/a.go", lines }])));
      const records = (await Promise.all(reports)).flat();
      const cut = turn % records.length;
      expect(everything([...records.slice(cut), ...records.slice(0, cut).reverse()])).toEqual(everything(records));
    }),
  );
});

test("the fast path reads line records as fast-xml-parser does", async () => {
  const fields = ["number", "hits", "name"];
  const blank = fc.constantFrom("", " ", "\n\t");
  const value = fc.oneof(
    fc.nat().map(String),
    fc.constantFrom("", "1.5", "-1", "50% (1/2)", "a>b", "a/", " é ", "&lt;&amp;lt;", "9".repeat(20)),
  );
  const attributes = fc
    .uniqueArray(
      fc.tuple(fc.constantFrom(...fields, "num", "numbers", "x:hits"), blank, fc.constantFrom('"', "'"), value),
      { selector: ([name]) => name },
    )
    .map((list) =>
      list.map(([name, gap, quote, text]) => ` ${gap}${name}${gap}=${gap}${quote}${text}${quote}`).join(""),
    );
  const ending = fc.constantFrom(
    "/>",
    " />",
    "></line>",
    '><lines n="1"/></line >',
    '/><!-- <line number="1"/> -->',
    "/><lineage/>",
  );
  const plain = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "", isArray: (name) => name === "line" });

  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(blank, attributes, ending), { minLength: 1 }),
      fc.array(fc.tuple(fc.nat(), fc.option(value)), { maxLength: 60, size: "max" }),
      fc.oneof(chunkSizes, fc.constant([100_000])),
      async (originals, echoes, sizes) => {
        const records = originals.concat(
          echoes.map(([index, other]) => {
            const [gap, list] = originals[index % originals.length];
            return [gap, list.replace(/(?<=["'])\d+(?=["'])/g, other ?? String(index % 1000)), "/>"];
          }),
        );
        const text = `<root><unit>${records.map(([gap, list, end]) => `${gap}<line${list}${end}`).join("")}</unit></root>`;
        const fast = [];
        await readXml(
          chunked(Buffer.from(text), sizes),
          { root: "root", units: ["unit"], lines: { tags: ["line"], fields } },
          (root) => fast.push(...root.children("unit").flatMap((unit) => unit.lines)),
        );
        const slow = plain.parse(text).root.unit.line.map((line) => fields.map((field) => line[field]));
        expect(fast.map((record) => Array.from(record, (field) => field?.toString()))).toEqual(slow);
      },
    ),
    { numRuns: 300 },
  );
});
