// Switches in Go. They call the files of `probes/go/`, which go into the package. Line directives keep the line numbers.
import { readFileSync } from "node:fs";
import type { Node } from "../syntax/node.js";
import { assetUrl } from "../util/assets.js";
import { fileNameOf, inFolder } from "../util/paths.js";
import type { Dialect, Site, SourceFile, Wrapper } from "./site.js";
import { around } from "./site.js";

/** A recovered panic returns zero values, whatever their types. */
const RETURN_ZEROS = "defer func() { recover() }(); panic(0)";
/** A call other than `len` or `cap`, or a receive from a channel. */
const HAS_EFFECT = /[\w)\]}](?<!(?<![\w.])(?:len|cap))\(|<-/;
const FIRST_WITH_GENERICS = 18;

/** The compiler's errors in a switch's own code name this file, and so the switch. */
export const pseudoFileOf = (id: number): string => `testwarden_switch_${id}.go`;

function wrap(site: Site, id: number, node: Node, file: SourceFile): Wrapper | null {
  const [isOn, runs] = [`testwardenOn(${id})`, `testwardenRuns(${id})`];
  const inserted = (code: string): string =>
    `/*line ${pseudoFileOf(id)}:1:1*/${code}/*line ${fileNameOf(file.path).name}:${node.line}:1*/`;
  const inBody = (code: string): Wrapper =>
    around({ start: site.start + 1, end: site.end - 1 }, inserted(` if ${runs} { ${code} };`));
  switch (site.kind) {
    case "truth":
      return around(
        site,
        `(${site.forced ? `${isOn} ||` : `!${isOn} &&`} testwardenTruth(${id}, ${site.forced}, `,
        "))",
      );
    case "operator": {
      const from = file.text.slice(site.operator.start, site.operator.end);
      const [isComparison, isBoundary] = [/[<>=]/.test(from), /[<>]/.test(from) && from[0] === site.to[0]];
      if (isComparison && !isBoundary) return around(site, `(${runs} != (`, "))");
      if (!hasGenerics(file))
        return isComparison
          ? around(site, inserted(`(${runs} && (${site.code}) || !testwardenIsOn[${id}] && (`), "))")
          : null;
      const call = around(
        site,
        `testwarden${isComparison ? "Compare" : "Calculate"}(${id}, "${from}", "${site.to}", `,
        ")",
      );
      return { ...call, middle: { ...site.operator, text: "," } };
    }
    case "value": {
      const statement = node.closest(({ type }) => type === "return_statement");
      return statement ? around(statement, `if ${runs} { return ${site.value} }; `) : null;
    }
    case "skip":
      // A function may end in a panic, but not in an `if`.
      return node.text.startsWith("panic(") ? null : around(site, `if !${runs} { `, " }");
    case "mark":
      return [node, node.parent].some((each) => each?.type === "statement_list") ? around(site, `${runs}; `) : null;
    case "return":
      return inBody(site.value ? `return ${site.value}` : RETURN_ZEROS);
    case "body": {
      const result = node.parent?.field("result")?.text;
      return inBody(result ? `return func() ${result} ${site.code}()` : `func() ${site.code}(); return`);
    }
    case "expression": {
      // Go has no conditional expression, so `min` and `max` are both called. Their arguments must leave no trace.
      const call = node.at(site.start).closest(({ type }) => type === "call_expression");
      const args = call?.end === site.end && call.field("arguments")?.text;
      return args && hasGenerics(file) && !args.includes("\n") && !HAS_EFFECT.test(args)
        ? around(site, `testwardenChoose(${id}, ${inserted(site.code)}, `, ")")
        : null;
    }
  }
}

function hasGenerics({ path, read }: Pick<SourceFile, "path" | "read">): boolean {
  const { folder } = fileNameOf(path);
  const manifest = read(inFolder(folder, "go.mod"));
  if (manifest === null) return folder !== "" && hasGenerics({ path: folder, read });
  return Number(/^go 1\.(\d+)/m.exec(manifest)?.[1] ?? 0) >= FIRST_WITH_GENERICS;
}

function companions(file: SourceFile): [string, string][] {
  const clause = /^package \w+/m.exec(file.text)?.[0] ?? "";
  return ["switches.go", ...(hasGenerics(file) ? ["operators.go"] : [])].map((name) => [
    inFolder(fileNameOf(file.path).folder, `testwarden_${name}`),
    readFileSync(assetUrl(`probes/go/${name}`), "utf8").replace(/^[\s\S]*?^package probe/m, clause),
  ]);
}

export const goDialect: Dialect = { wrap, frame: () => [], companions };
