// How every option reads a glob.
import { Minimatch } from "minimatch";

/**
 * A test for repository-relative paths. A glob without `/` matches at any depth, and one that names a folder
 * matches all that is in it. Backslashes count as `/`.
 */
export function globMatcher(glob: string): (path: string) => boolean {
  const written = glob.normalize("NFC").replaceAll("\\", "/").replace(/\/+$/, "");
  const pattern = written.includes("/") ? written.replace(/^\.?\//, "") : `**/${written}`;
  const forms = [pattern, `${pattern}/**`].map(
    (form) => new Minimatch(form, { dot: true, nonegate: true, nocomment: true }),
  );
  return (path) => forms.some((form) => form.match(path.normalize("NFC")));
}

/** What a list says of a path: the last glob that fits decides, true or, for `!glob`, false. Undefined if none fits. */
export function globList(globs: readonly string[]): (path: string) => boolean | undefined {
  const rules = globs.map((glob) => ({ says: !glob.startsWith("!"), fits: globMatcher(glob.replace(/^!/, "")) }));
  return (path) => rules.findLast((rule) => rule.fits(path))?.says;
}
