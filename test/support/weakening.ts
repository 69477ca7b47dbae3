// Whole changes, in which «old→new» marks each edit, taken through the comparison of their tests.
import { parseFile } from "../../src/patch/parse-file.js";
import { weighTests } from "../../src/pipeline/weakening.js";
import { changeOf } from "./patch.js";

/** The flaws, with the analysis of the first file. Those under `src/` are sources. */
export async function weigh(texts: Record<string, string>) {
  const all = [];
  for (const [path, text] of Object.entries(texts)) {
    const change = await changeOf(path, text.endsWith("»") ? text : `${text}\n`);
    const file = change.after === "" ? { ...change, status: "deleted" } : change;
    const role = path.startsWith("src/") ? "source" : "test";
    all.push({ changed: { ...file, role }, file, ...(await parseFile({ file, role })) });
  }
  const { files, flaws } = weighTests(all, all);
  return { ...files[0].test, flaws };
}
