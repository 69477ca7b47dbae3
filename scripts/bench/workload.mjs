// A synthetic monorepo with one pull request, and its coverage in three formats.
import { closeSync, mkdirSync, openSync, writeFileSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";
import { makeBranch } from "../git.mjs";

const FUNCTIONS = 32;
/** A function's measured lines. The one at BRANCH has two ways, and those after the first are edited. */
const BODY = 5;
const BRANCH = 2;
const EDITED_FUNCTIONS = 8;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const place = (file, tree) => `packages/pkg${file % 40}/${tree}/part${file % 13}/order${file}`;
const sourcePath = (file) => `${place(file, "src")}.js`;

function sourceText(file, edited) {
  return times(FUNCTIONS, (index) => {
    const rate = index + (edited && index < EDITED_FUNCTIONS ? 500 : 0);
    return `export function quote${file}n${index}(amount) {
  const fee = amount * ${rate};
  const capped = fee > ${rate} ? ${rate} : fee;
  const total = amount + capped + ${rate};
  return total - ${rate};
}
`;
  }).join("");
}

function testText(file) {
  return `import { quote${file}n0 } from "../../src/part${file % 13}/order${file}.js";

test("order${file} quotes", () => {
  expect(quote${file}n0(2)).toBe(2);
});
`;
}

/** One function in nine never runs. */
function measuredLines(file) {
  return times(FUNCTIONS * BODY, (position) => {
    const [owner, offset] = [Math.floor(position / BODY), position % BODY];
    return { number: owner * (BODY + 1) + offset + 1, hits: ((file + owner * 4) % 9) * 7, owner, offset };
  });
}

function lcovRecord(file) {
  const records = measuredLines(file).flatMap(({ number, hits, owner, offset }) => [
    ...(offset === 0 ? [`FN:${number},quote${file}n${owner}`, `FNDA:${hits},quote${file}n${owner}`] : []),
    `DA:${number},${hits}`,
    ...(offset === BRANCH ? times(2, (way) => `BRDA:${number},${owner},${way},${hits || "-"}`) : []),
  ]);
  const byKind = ["FN:", "FNDA:", "DA:", "BRDA:"].flatMap((kind) =>
    records.filter((record) => record.startsWith(kind)),
  );
  return `SF:${sourcePath(file)}\n${byKind.join("\n")}\nend_of_record\n`;
}

function coberturaClass(file) {
  const lines = measuredLines(file).map(({ number, hits, offset }) => {
    const branch = offset === BRANCH ? `"true" condition-coverage="${hits ? "100% (2/2)" : "0% (0/2)"}"` : '"false"';
    return `  <line number="${number}" hits="${hits}" branch=${branch}/>\n`;
  });
  return `<class name="order${file}.js" filename="${sourcePath(file)}"><methods/><lines>\n${lines.join("")}</lines></class>\n`;
}

function istanbulEntry(file) {
  const path = `/build/${sourcePath(file)}`;
  const lines = measuredLines(file);
  const spans = lines.map(({ number: line }) => ({ start: { line, column: 2 }, end: { line, column: 30 } }));
  const entry = {
    path,
    statementMap: { ...spans },
    s: { ...lines.map(({ hits }) => hits) },
    fnMap: {},
    f: {},
    branchMap: {},
    b: {},
  };
  return `${file ? "," : ""}${JSON.stringify(path)}: ${JSON.stringify(entry)}\n`;
}

const FORMATS = {
  "lcov.info": ["", lcovRecord, ""],
  "cobertura.xml": [
    '<?xml version="1.0" ?>\n<coverage line-rate="0.88"><sources><source>.</source></sources><packages><package name="shop"><classes>\n',
    coberturaClass,
    "</classes></package></packages></coverage>\n",
  ],
  "coverage-final.json": ["{", istanbulEntry, "}\n"],
};

/** Writes `repo/` and the reports into the folder, and returns the right answer. Every other source has a test. */
export function makeWorkload(folder, { sources, changed }) {
  const repo = join(folder, "repo");
  const write = (path, text) => {
    mkdirSync(dirname(join(repo, path)), { recursive: true });
    writeFileSync(join(repo, path), text);
  };
  const files = times(sources, (file) => file);
  const edited = times(changed, (index) => Math.floor((index * sources) / changed));
  const writeBase = () => {
    for (const file of files) write(sourcePath(file), sourceText(file, false));
    for (const file of files.filter((file) => file % 2 === 0)) write(`${place(file, "test")}.test.js`, testText(file));
  };
  makeBranch(repo, writeBase, () => edited.map((file) => write(sourcePath(file), sourceText(file, true))));

  for (const [name, [opening, entry, closing]] of Object.entries(FORMATS)) {
    const descriptor = openSync(join(folder, name), "w");
    writeSync(descriptor, opening);
    for (const file of files) writeSync(descriptor, entry(file));
    writeSync(descriptor, closing);
    closeSync(descriptor);
  }
  const isEdited = ({ owner, offset }) => owner < EDITED_FUNCTIONS && offset > 0;
  return { patch: count(edited, isEdited), project: count(files, () => true) };
}

function count(files, isCounted) {
  const sum = { covered: 0, total: 0 };
  for (const file of files)
    for (const { hits } of measuredLines(file).filter(isCounted)) {
      sum.total++;
      if (hits > 0) sum.covered++;
    }
  return sum;
}
