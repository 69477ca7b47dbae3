// Matches tests as a runner names them with tests as their file declares them.
import type { Unit } from "../../patch/tests/model.js";
import type { TestId } from "../../runners/runner.js";

/** A test's own title, without its groups and without the parameters that pytest and JUnit add. */
export const ownTitleOf = ({ name }: TestId): string =>
  (name.split(" > ").at(-1) ?? "").replace(/(?<=^\w+)[[(].*[\])]$/s, "");

/** What a table of cases or a template fills in. */
const PARAMETER = /%[#$a-z]|\$\{.*?\}|\$[\w.]+/;

/** The declared test that a runner's test comes from. Of namesakes, the one in the same group. */
export function findUnit(units: readonly Unit[], test: TestId): Unit | undefined {
  const fits = ({ kind, title }: Unit): boolean => {
    const pieces = title.replace(/\\(.)/g, "$1").split(PARAMETER);
    if (kind !== "test" || pieces.join("").trim() === "") return false;
    const pattern = pieces.map((piece) => piece.replace(/\W/g, "\\$&")).join(".*");
    return new RegExp(`(?:^| > )${pattern}$`, "s").test(test.name) || ownTitleOf(test) === title;
  };
  const inGroup = ({ groups }: Unit): boolean =>
    (groups.match(/[\p{L}\p{N}]+/gu) ?? []).every((word) => test.name.includes(word));
  const fitting = units.filter(fits);
  return fitting.find(inGroup) ?? fitting.find(({ groups }) => !test.name.includes(" > ") || groups === "");
}
