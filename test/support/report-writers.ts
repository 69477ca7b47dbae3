// Writes one model of coverage in every format that has lines.

/** `taken` lists a line's branches: none, or two. */
export type Model = { path: string; lines: { line: number; hits: number; taken: boolean[] }[] }[];

const each = <Item>(items: Item[], write: (item: Item, index: number) => string) => items.map(write).join("");
const xml = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
const count = (taken: boolean[]) => taken.filter(Boolean).length;
const byIndex = (values: unknown[]) => ({ ...values });
const byPath = (model: Model, write: (lines: Model[0]["lines"]) => unknown) =>
  Object.fromEntries(model.map(({ path, lines }) => [path, write(lines)]));
const gcovFiles = (model: Model) =>
  model.map(({ path, lines }) => ({
    file: path,
    lines: lines.map(({ line, hits, taken }) => ({
      line_number: line,
      count: hits,
      branches: taken.map((way) => ({ count: +way })),
    })),
  }));

export const WRITERS: Record<string, (model: Model) => string> = {
  lcov: (model) =>
    each(model, ({ path, lines }) => {
      const records = each(
        lines,
        ({ line, hits, taken }) => `DA:${line},${hits}\n${each(taken, (way, id) => `BRDA:${line},0,${id},${+way}\n`)}`,
      );
      return `TN:\nSF:${path}\nFN:1,main\nFNDA:1,main\n${records}end_of_record\n`;
    }),
  cobertura(model) {
    const line = ({ line, hits, taken }) =>
      taken.length > 0
        ? `<line number="${line}" hits="${hits}" condition-coverage="0% (${count(taken)}/2)"><conditions/></line>\n`
        : `<line number="${line}" hits="${hits}"/>\n`;
    const classes = each(
      model,
      ({ path, lines }) =>
        `<class filename="${xml(path)}"><methods><method name="a"/></methods><lines>${each(lines, line)}</lines></class>`,
    );
    return `<?xml version="1.0"?><!-- <coverage> --><coverage line-rate="1"><packages>${classes}</packages></coverage>`;
  },
  clover(model) {
    const line = ({ line, hits, taken }) =>
      `<line num="${line}" count="${hits}" ${taken.length > 0 ? `type="cond" truecount="${count(taken)}" falsecount="${2 - count(taken)}"` : 'type="stmt"'}/>`;
    return `<coverage clover="3.2.0"><project>${each(model, ({ path, lines }) => `<file path="${xml(path)}">${each(lines, line)}</file>`)}</project></coverage>`;
  },
  jacoco(model) {
    const line = ({ line, hits, taken }) =>
      `<line nr="${line}" ci="${hits}" cb="${count(taken)}" mb="${taken.length - count(taken)}"/>`;
    const files = each(
      model,
      ({ path, lines }) =>
        `<package name="src"><sourcefile name="${xml(path.slice(4))}">${each(lines, line)}</sourcefile></package>`,
    );
    return `<report name="all"><group name="core">${files}</group></report>`;
  },
  sonar(model) {
    const line = ({ line, hits, taken }) =>
      `<lineToCover lineNumber="${line}" covered="${hits > 0}" branchesToCover="${taken.length}" coveredBranches="${count(taken)}"/>`;
    return `<coverage version="1">${each(model, ({ path, lines }) => `<file path="${xml(path)}">${each(lines, line)}</file>`)}</coverage>`;
  },
  opencover(model) {
    const points = ({ line, hits, taken }) =>
      `<SequencePoint sl="${line}" vc="${hits}"/>${each(taken, (way, id) => `<BranchPoint sl="${line}" vc="${+way}" offset="0" path="${id}"/>`)}`;
    const module = ({ path, lines }) =>
      `<Module><File uid="1" fullPath="${xml(path)}"/><Class><Method><FileRef uid="1"/>${each(lines, points)}</Method></Class></Module>`;
    return `<CoverageSession>${each(model, module)}</CoverageSession>`;
  },
  go(model) {
    // A second block that did not run stands for an untaken branch.
    const blocks =
      (path: string) =>
      ({ line, hits, taken }) =>
        `${path}:${line}.1,${line}.5 1 ${hits}\n${taken.includes(false) ? `${path}:${line}.5,${line}.9 1 0\n` : ""}`;
    return `mode: count\n${each(model, ({ path, lines }) => each(lines, blocks(path)))}`;
  },
  gcov: (model) =>
    each(model, ({ path, lines }) => {
      const listing = each(
        lines,
        ({ line, hits, taken }) =>
          `${hits || "#####"}: ${line}:x\n${each(taken, (way, id) => `branch ${id} taken ${+way}\n`)}`,
      );
      return `  -:  0:Source:${path}\n${listing}`;
    }),
  "gcov-json": (model) => JSON.stringify({ gcc_version: "12", files: gcovFiles(model) }),
  gcovr: (model) => JSON.stringify({ "gcovr/format_version": "0.6", files: gcovFiles(model) }, null, 1),
  istanbul: (model) =>
    JSON.stringify(
      byPath(model, (lines) => ({
        statementMap: byIndex(
          lines.map(({ line }) => ({ start: { line, column: 0 }, end: { line: line + 1, column: null } })),
        ),
        s: byIndex(lines.map(({ hits }) => hits)),
        branchMap: byIndex(lines.map(({ line }) => ({ line }))),
        b: byIndex(lines.map(({ taken }) => taken.map(Number))),
      })),
    ),
  "coverage.py"(model) {
    const jumps = (lines, wanted: boolean) =>
      lines.flatMap(({ line, taken }) => taken.flatMap((way, id) => (way === wanted ? [[line, -id]] : [])));
    const files = byPath(model, (lines) => ({
      executed_lines: lines.filter(({ hits }) => hits > 0).map(({ line }) => line),
      missing_lines: lines.filter(({ hits }) => hits === 0).map(({ line }) => line),
      executed_branches: jumps(lines, true),
      missing_branches: jumps(lines, false),
    }));
    return JSON.stringify({ meta: {}, files });
  },
  simplecov(model) {
    const arms = ({ line, taken }) =>
      Object.fromEntries(taken.map((way, id) => [`[:then, ${id}, ${line}, 0, ${line}, 9]`, +way]));
    const coverage = byPath(model, (lines) => ({
      lines: Array.from(
        { length: lines.at(-1).line },
        (_, index) => lines.find(({ line }) => line === index + 1)?.hits ?? null,
      ),
      branches: Object.fromEntries(lines.map((entry) => [`[:if, 0, ${entry.line}, 0, ${entry.line}, 9]`, arms(entry)])),
    }));
    return JSON.stringify({ RSpec: { coverage, timestamp: 1 } });
  },
  coveralls(model) {
    const files = model.map(({ path, lines }) => ({
      name: path,
      coverage: Array.from({ length: 40 }, (_, index) => lines.find(({ line }) => line === index + 1)?.hits ?? null),
      branches: lines.flatMap(({ line, taken }) => taken.flatMap((way, id) => [line, 0, id, +way])),
    }));
    return JSON.stringify({ service_name: "a", source_files: files });
  },
  codecov(model) {
    // The format cannot tell a line that ran and took no branch from one that did not run.
    const entry = ({ hits, taken }) => (hits > 0 && taken.includes(false) ? "1/2" : hits);
    return JSON.stringify({
      coverage: byPath(model, (lines) => Object.fromEntries(lines.map((each) => [each.line, entry(each)]))),
    });
  },
  llvm(model) {
    const files = model.map(({ path, lines }) => ({
      filename: path,
      segments: lines.flatMap(({ line, hits }) => [
        [line, 1, hits, true, true, false],
        [line, 9, 0, false, false, false],
      ]),
      branches: lines
        .filter(({ taken }) => taken.length > 0)
        .map(({ line, taken }) => [line, 1, line, 9, ...taken.map(Number)]),
    }));
    return JSON.stringify({ data: [{ files }], type: "llvm.coverage.json.export" });
  },
};
