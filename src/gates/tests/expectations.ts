// Shows a reviewer the expected values that a change edits, old beside new. Editing one is how a bug gets locked in.
import type { Notice } from "../../model/result.js";
import type { ChangedExpectation } from "../../patch/tests/model.js";
import { clip, codeList, plural } from "../../util/text.js";

const MAX_NOTICES = 20;
const MAX_EDITS = 3;
const MAX_CHARACTERS = 100;
/** How much of what two texts share is shown before their first difference. */
const CONTEXT = 50;

/** A no-break space may be all that differs. */
const spellBlank = (blank: string): string =>
  blank < " " ? " " : `\\u${blank.charCodeAt(0).toString(16).padStart(4, "0")}`;

const quote = (text: string): string =>
  text === ""
    ? "nothing"
    : `\`${clip(
        text
          .replaceAll("`", "'")
          .replace(/[^\S ]/g, spellBlank)
          .replace(/;$/, ""),
        MAX_CHARACTERS,
      )}\``;

function describeEdit({ was, is }: ChangedExpectation["edits"][number]): string {
  let shared = 0;
  while (shared < was.length && was[shared] === is[shared]) shared++;
  const start = Math.max(was.length, is.length) > MAX_CHARACTERS ? Math.max(0, shared - CONTEXT) : 0;
  const [old, fresh] = [was, is].map((text) =>
    quote(start > 0 ? `…${text.slice(start).replace(/^[\udc00-\udfff]/, "")}` : text),
  );
  return `${old} became ${fresh}`;
}

function describe({ name, edits, isSnapshot }: ChangedExpectation): string {
  const shown = edits
    .slice(0, isSnapshot ? 1 : MAX_EDITS)
    .map(describeEdit)
    .join("; ");
  if (edits.length === 0) return "This snapshot changes.";
  if (isSnapshot)
    return `${edits.length > 1 ? `${plural(edits.length, "snapshot")} change` : "A snapshot changes"}. First, ${shown}.`;
  const more = edits.length > MAX_EDITS ? `; and ${edits.length - MAX_EDITS} more` : "";
  return `${name ? quote(name) : "This file"} expects something else: ${shown}${more}.`;
}

export function expectationNotices(changed: readonly ChangedExpectation[]): Notice[] {
  const notice = { id: "changed-expectation", level: "info" } as const;
  const shown = changed
    .slice(0, MAX_NOTICES)
    .map((each): Notice => ({ ...notice, message: describe(each), path: each.path, line: each.edits[0]?.line ?? 1 }));
  const rest = changed.slice(MAX_NOTICES).map(({ path }) => path);
  const message = `Expected values change in ${plural(rest.length, "more test or snapshot file", "more tests and snapshot files")}, in ${codeList(rest, 5)}.`;
  return rest.length > 0 ? [...shown, { ...notice, message }] : shown;
}
