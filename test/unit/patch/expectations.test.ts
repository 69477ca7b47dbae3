import { expect, test } from "vitest";
import { expectationNotices } from "../../../src/gates/tests/expectations.js";
import { findChangedSnapshots, isEditedSnapshot } from "../../../src/patch/tests/snapshots.js";
import { changeOf } from "../../support/patch.js";
import { inTest, weigh } from "../../support/weakening.js";

const messagesOf = async (texts) => expectationNotices((await weigh(texts)).expectations).map(({ message }) => message);

test("an edited expected value is shown, old beside new, and is no flaw", async () => {
  const texts = inTest("js", "assert.equal(tax(10), «20→30»);");
  expect(await messagesOf(texts)).toEqual([
    "`a` expects something else: `assert.equal(tax(10), 20)` became `assert.equal(tax(10), 30)`.",
  ]);
  expect((await weigh(texts)).flaws).toEqual([]);
});

test.each([
  ["js", "expect(free(1))«→.not».toBe(5);"],
  ["js", "expect(free(1)).«toBe(5)→toBeNull()»;"],
  ["js", "expect(f()).toMatchInlineSnapshot(`«a→b»`);"],
  ["js", "expect(() => f()).toThrow(«Range→Type»Error);"],
  ["js", "const expected = [«1→2»];\nexpect(f()).toEqual(expected);"],
  ["js", "for (const [a, b] of [[1, 2], [3, «4→5»]]) {\nexpect(f(a)).toBe(b);\n}"],
  ["js", 'request(app).get("/").expect(«200→404», done);'],
  ["py", "assert «→not »free(1)"],
  ["py", "self.«assertTrue→assertFalse»(free(1))"],
  ["py", "self.assertEqual(«20→30», tax(10))"],
  ["go", 'if got, want := Tax(10), «20→30»; got != want {\nt.Fatal("a")\n}'],
  ["go", "for _, row := range []row{{in: 1, want: «2→3»}} {\ncheck(t, row)\n}"],
  ["java", "assertEquals(«20→30», tax(10));"],
  ["rb", "expect(tax(10)).to eq «20→30»"],
  ["rs", "assert_eq!(tax(10), «20→30»);"],
  ["php", "$this->assertSame(«20→30», tax(10));"],
  ["dart", "expect(tax(10), «20→30»);"],
])("in %s, %j expects something else", async (extension, body) => {
  expect(await messagesOf(inTest(extension, body))).toHaveLength(1);
});

test.each([
  ["a.py", '@pytest.mark.parametrize("a, b", [(1, 2), (3, «4→5»)])\ndef test_a(a, b):\n    assert f(a) == b'],
  ["A.cs", "class T {\n[Theory]\n[InlineData(1, «2→3»)]\npublic void A(int a, int b) {\nAssert.Equal(b, F(a));\n}\n}"],
  ["a.js", 'const CASES = [[1, 2], [3, «4→5»]];\nit.each(CASES)("a", (a, b) => {\nexpect(f(a)).toBe(b);\n});'],
])("in %s, a row of %j does", async (path, text) => {
  expect(await messagesOf({ [path]: text })).toHaveLength(1);
});

test.each([
  ["js", "expect(tax(«10→11»)).toBe(«20→22»);"],
  ["js", "«assert.equal(tax(10), 'a')→expect(tax(10)).toBe(\"a\")»;"],
  ["js", "expect(tax(10)).toBe(20);«→\nexpect(tax(11)).toBe(22);»"],
  ["js", "expect(tax(10)).«toBeTruthy()→toBe(20)»;"],
  ["js", "expect(() => f()).toThrow(«→RangeError»);"],
  ["js", "const id = «1→2»;\nsave(id);\nexpect(load()).toBe(id);"],
  ["js", "const users = [[1, 2], [3, «4→5»]];\nexpect(count(users)).toBe(2);"],
  ["js", "«→const expected = 20;\n»expect(tax(10)).toBe(«20→expected»);"],
  ["rs", 'assert_eq!(name(), "a".«to_string→to_owned»());'],
  ["py", "«pytest.raises(KeyError, load)→with pytest.raises(KeyError):\n    load()»"],
  ["py", 'assert tax(10) == 20, "«wrong→not 20»"'],
  ["go", 'for _, row := range []row{{name: "a", in: «1→2», want: 2}} {\ncheck(t, row)\n}'],
])("in %s, %j does not", async (extension, body) => {
  expect(await messagesOf(inTest(extension, body))).toEqual([]);
});

test("a large snapshot file is one line, and a new snapshot is no change", async () => {
  const entry = (name: string, price: string) => `exports[\`${name}\`] = \`\n${"<p />\n".repeat(500)}${price}\n\`;\n`;
  const text = entry("a", "«1→2»") + entry("b", "«3→4»") + entry("c", "5");
  const changed = findChangedSnapshots(await changeOf("a.snap", `${text}«→${entry("d", "6")}»`));
  expect(expectationNotices([changed])).toMatchObject([
    { message: "2 snapshots change. First, `1` became `2`.", line: 502 },
  ]);
  expect(findChangedSnapshots(await changeOf("a.snap", `${entry("a", "1")}«→${entry("d", "6")}»`))).toBeUndefined();
});

test.each([
  ["testdata/cart.golden", true],
  ["tests/Cart.verified.txt", true],
  ["src/snapshot.ts", false],
])("%s is a snapshot: %s", (path, isSnapshot) => {
  expect(isEditedSnapshot({ path, status: "modified" })).toBe(isSnapshot);
});

test("a long value is quoted where it differs, and many tests are summed up", () => {
  const edits = [{ line: 1, was: `${"a".repeat(300)}\`1`, is: `${"a".repeat(300)}\`2` }];
  const notices = expectationNotices(Array.from({ length: 30 }, () => ({ path: "a.js", name: "a", edits })));
  expect(notices).toHaveLength(21);
  expect(notices[0].message).toMatch(/`…a+'1` became `…a+'2`/);
  expect(notices[20].message).toContain("10 more tests");
});
