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
  const { files, flaws, expectations } = weighTests(all, all);
  return { ...files[0].test, flaws, expectations };
}

/** One test with these statements, by the file's extension. */
export const WRAP = {
  js: (body) => `it("a", async () => {\n${body}\n});`,
  py: (body) => `def test_a(self):\n    ${body.replaceAll("\n", "\n    ")}`,
  go: (body) => `package a\nfunc TestA(t *testing.T) {\n${body}\n}`,
  java: (body) => `class T {\n@Test void a() {\n${body}\n}\n}`,
  kt: (body) => `class T {\n@Test fun a() {\n${body}\n}\n}`,
  cs: (body) => `class T {\n[Fact] public void A() {\n${body}\n}\n}`,
  rb: (body) => `it "a" do\n${body}\nend`,
  rs: (body) => `#[test]\nfn a() {\n${body}\n}`,
  php: (body) => `<?php class T {\npublic function testA() {\n${body}\n}\n}`,
  swift: (body) => `class T {\nfunc testA() {\n${body}\n}\n}`,
  cpp: (body) => `TEST(A, B) {\n${body}\n}`,
  exs: (body) => `test "a" do\n${body}\nend`,
  dart: (body) => `void main() {\ntest('a', () {\n${body}\n});\n}`,
  scala: (body) => `class T {\ntest("a") {\n${body}\n}\n}`,
  lua: (body) => `it("a", function()\n${body}\nend)`,
};
export const inTest = (extension: string, body: string) => ({ [`a.${extension}`]: WRAP[extension](body) });
