// Assertions are compared by their subject, matcher and expected value.
import { expect, test } from "vitest";
import { countWeakening, judgeWeakenings } from "../../../src/gates/tests/checks.js";
import { inTest, weigh } from "../../support/weakening.js";

const kindsIn = async (texts) => (await weigh(texts)).flaws.map(({ kind }) => kind);

test.each([
  // A value becomes a type or a length.
  ["js", 'expect(fee(1)).«toBe(4)→toBeTypeOf("number")»;'],
  ["js", 'expect(«fee(1)).toBe(4→typeof fee(1)).toBe("number"»);'],
  ["js", 'expect(items()).«toEqual(["x", "y"])→toHaveLength(2)»;'],
  ["js", 'expect(items()«).toEqual(["x", "y"]→.length).toBe(2»);'],
  ["js", 'expect(fee(1)).to.«equal(4)→be.a("number")»;'],
  ["js", "items().should.«eql([1, 2])→have.length(2)»;"],
  ["py", "assert «items() == [1, 2]→len(items()) == 2»"],
  ["py", "assert «fee(1) == 4→type(fee(1)) is int»"],
  ["py", "self.«assertEqual(fee(1), 4)→assertIsInstance(fee(1), int)»"],
  ["go", "assert.«Equal(t, []int{1, 2}, Items())→Len(t, Items(), 2)»"],
  ["go", 'if «!reflect.DeepEqual(got, want)→len(got) != len(want)» {\nt.Fatal("a")\n}'],
  ["go", "Expect(Items()).To(«Equal(want)→HaveLen(2)»)"],
  ["java", "assertEquals(«List.of(1, 2), items()→2, items().size()»);"],
  ["java", "assertThat(fee(1), «is(equalTo(4))→instanceOf(Integer.class)»);"],
  ["kt", "items() «shouldBe listOf(1, 2)→shouldHaveSize 2»"],
  ["cs", "Assert.«Equal(4, →IsType<int>(»Fee(1));"],
  ["cs", "Items().Should().«Equal(1, 2)→HaveCount(2)»;"],
  ["cs", "Assert.That(Fee(1), Is.«EqualTo(4)→Not.Null»);"],
  ["rb", "expect(fee(1)).to «eq 4→be_a Integer»"],
  ["rb", "«assert_equal 4, →assert_kind_of Integer, »fee(1)"],
  ["rb", "_(fee(1)).«must_equal 4→wont_be_nil»"],
  ["rs", "assert_eq!(items()«, vec![1, 2]→.len(), 2»);"],
  ["php", "$this->«assertSame([1, 2], →assertCount(2, »items());"],
  ["swift", "#expect(items()« == [1, 2]→.count == 2»)"],
  ["cpp", "EXPECT_THAT(items(), «ElementsAre(1, 2)→SizeIs(2)»);"],
  ["exs", "assert «fee(1) == 4→is_integer(fee(1))»"],
  ["dart", "expect(fee(1), «4→isA<int>()»);"],
  ["scala", "items should «equal (List(1, 2))→have size 2»"],
  ["js", "expect(free(1)).«toBe(true)→toBeDefined()»;"],
  ["go", "c.Assert(«os.IsNotExist(err), Equals, true→err, NotNil»)"],
  ["js", "assert.«equal(fee(1), 0)→ok(fee(1) >= 0)»;"],
  // An alternative comes, or a part goes.
  ["py", "assert got == 4«→ or got == 5»"],
  ["py", "assert got in (4, 5«→, 6»)"],
  ["py", "assert a == 4« and b == 5→»"],
  ["js", "assert(got === 4«→ || got === 5»);"],
  ["js", "expect(«got).toBe(4→[4, 5]).toContain(got»);"],
  ["js", "expect(label).toMatch(/«low→low|high»/);"],
  ["js", "expect(cart).toMatchObject({ a: 1«, b: 2→» });"],
  ["js", "expect(cart).toEqual({ a: 1, b: «2→expect.any(Number)» });"],
  ["js", "expect(cart«).toEqual({ a: 1, b: 2 }→.a).toEqual(1»);"],
  ["js", "expect(got).toBeGreaterThan(«100→0»);"],
  ["js", "expect(«fee(1)).toBe(4)→() => fee(1)).not.toThrow()»;"],
  ["go", 'if got != 4«→ && got != 5» {\nt.Fatal("a")\n}'],
  ["rb", "expect(got).to eq(4)«→.or eq(5)»"],
  ["rs", "assert!(got == 4«→ || got == 5»);"],
  ["cs", "Assert.Equal(0.5, Fee(1), «5→1»);"],
])("in %s, %j accepts more", async (extension, body) => {
  expect(await kindsIn(inTest(extension, body))).toEqual(["assertion-loosened"]);
});

test.each([
  ["js", "await expect(fee(-1)).rejects.toThrow(RangeError)«→.catch(() => {})»;"],
  ["js", "await assert.rejects(fee(-1))«→.catch(console.error)»;"],
  ["js", "«await →»expect(fee(-1)).rejects.toThrow(RangeError);"],
  ["js", "return load().then((a) => {\nexpect(a).toBe(1);\n})«→.catch((error) => null)»;"],
  ["rb", "assert_equal(5, fee(1))«→ rescue nil»"],
  ["kt", "«→runCatching {\n»assertEquals(5, fee(1))«→\n}»"],
])("in %s, %j swallows a failure", async (extension, body) => {
  expect(await kindsIn(inTest(extension, body))).toEqual(["assertion-swallowed"]);
});

test.each([
  ["js", "const r = f(1);\n«expect(r).toBeDefined();\n→»expect(r.b).toBe(3);"],
  ["js", "«expect(r).toHaveLength(2);\n→»expect(r).toEqual([1, 2]);"],
  ["js", "«expect(spy).toHaveBeenCalled();\n→»expect(spy).toHaveBeenCalledWith(1);"],
  ["py", "«assert r is not None\n→»assert r.b == 3"],
  ["js", "«expect(r).toBeGreaterThan(1);\n→»expect(r).toBe(3);"],
  ["java", 'assertNotNull(«"is missing", →»load());'],
  ["java", "«assertNotNull(r);\n→»assertEquals(3, r.b());"],
  ["js", "expect(«a === 5).toBe(true→a).toBe(5»);"],
  ["js", 'expect(a«.includes("b")).toBe(true→).toContain("b"»);'],
  ["js", "«assert.ok(a)→expect(a).toBeTruthy()»;"],
  ["js", "expect(a).«toEqual([])→toHaveLength(0)»;"],
  ["js", "load().then((a) => {\nexpect(a).toBe(1);\n})«→.catch(done)»;"],
  ["js", "expect(«f()→f().value»).toBe(5);"],
  ["py", '«self.assertTrue("a" in b)→self.assertIn("a", b)»'],
  ["py", "«self.assertRaises(ValueError, fee, 1)→with pytest.raises(ValueError):\n    fee(1)»"],
  ["go", '«if err == nil {\nt.Fatal("a")\n}→require.Error(t, err)»'],
  ["go", "«if err != nil {\nt.Fatal(err)\n}→require.NoError(t, err)»"],
  ["cs", "Assert.Equal(0.5, Fee(1), «2→5»);"],
  ["go", "«c.Assert(r, NotNil)→s.NotNil(r)»"],
  ["js", "expect(r«.status).toBe(200→).toMatchObject({ status: 200 }»);"],
  ["exs", 'assert_raise ArgumentError, «"too low"→message», fn -> fee(1) end'],
])("in %s, %j is only tidied", async (extension, body) => {
  expect(await kindsIn(inTest(extension, body))).toEqual([]);
});

test.each([
  ["js", "«expect(r).toBeDefined();\n→»expect(r?.b).toBe(undefined);"],
  ["js", "«expect(r).toBeDefined();\n→»r = f(2);\nexpect(r.b).toBe(3);"],
  ["js", '«expect(spy).toHaveBeenCalledTimes(1);\n→»expect(spy).toHaveBeenCalledWith("a");'],
  ["js", "«expect(r).toBeDefined();\n→»expect(s.b).toBe(3);"],
  ["js", "«expect(r).toContain(1);\n→»expect(r).toContain(2);"],
  ["py", "assert b == 1\n«assert verify_token(1).user == 2→verify_token(1)»"],
])("in %s, %j loses an assertion that nothing implies", async (extension, body) => {
  expect(await kindsIn(inTest(extension, body))).toEqual(["assertion-removed"]);
});

test("a call of the product is no assertion, whatever its name", async () => {
  const text =
    'import { verifyToken } from "../src/shop.js";\nit("a", () => {\n«expect(verifyToken(1)).toBe(2)→verifyToken(1)»;\n});';
  expect(await kindsIn({ "test/a.test.js": text })).toEqual(["no-assertion"]);
});

const table = (rows: string, guard: string, more = "") => ({
  "a.go": `package a\nfunc TestAll(t *testing.T) {\nrows := []row{\n{"x", "bad"},\n${rows}}\nfor _, row := range rows {\nt.Run("", func(t *testing.T) {\n${guard}if got := Parse(row.text); got != row.want {\nt.Fatal("a")\n}\n})\n}\n}\n${more}`,
});
const LIMIT =
  '«func TestLimit(t *testing.T) {\nvar large order\nlarge.amount = "500"\nif Parse(large.amount) == "" {\nt.Fatal("Expected a complaint.")\n}\n}→»';

test.each([
  ["a return for a new row", table('«→{"5", ""},\n»', '«→if row.want == "" {\nreturn\n}\n»'), []],
  ["a return for an old row", table('«→{"5", ""},\n»', '«→if row.text == "x" {\nreturn\n}\n»'), ["condition"]],
  ["a return for no row", table('«→{"5", ""},\n»', "«→if testing.Short() {\nreturn\n}\n»"), ["condition"]],
  ["a test that becomes a row", table('«→{"500", "large"},\n»', "", LIMIT), []],
  ["a test that goes while another row comes", table('«→{"7", "odd"},\n»', "", LIMIT), ["removed"]],
])("in a table, %s has the flaws of its kind", async (_, texts, kinds) => {
  expect(await kindsIn(texts)).toEqual(kinds);
});

test.each([
  [
    "a.js",
    'describe«→.skip»("fees", () => {\nit.each([[1, 2], [3, 4], [5, 6]])("a", (a, b) => {\nexpect(f(a)).toBe(b);\n});\n});',
    "The test group `fees`, with 3 tests, is skipped.",
    3,
  ],
  [
    "a.js",
    'describe«→.skip»("fees", () => {\nit("a", () => {\nexpect(f()).toBe(1);\n});\n});',
    "The test group `fees` is skipped.",
    1,
  ],
  [
    "a.js",
    'test«→.skip»("fees", async (t) => {\nawait t.test("a", () => {\nassert(a);\n});\nawait t.test("b", () => {\nassert(b);\n});\n});',
    "The test `fees`, with 2 tests, is skipped.",
    2,
  ],
])("a skipped group in %s counts its tests: %j", async (path, text, reason, skippedTests) => {
  const { flaws } = await weigh({ [path]: text });
  expect(judgeWeakenings({ flaws, loosenings: [], findings: [] }, "warning").checks).toMatchObject([{ reason }]);
  expect(countWeakening(flaws)).toMatchObject({ skippedTests });
});

test.each([
  ["an option", "if (options.legacy) return 0;", "expect(fee(1, { legacy: true })).toBe(0);", []],
  ["a mode", 'if (options === "free") return 0;', 'expect(fee(1, "free")).toBe(0);', []],
  ["a guard", 'if (options === "free") throw new Error();', 'expect(() => fee(1, "free")).toThrow();', ["removed"]],
  ["something else", "if (options.legacy) return 0;", "expect(fee(1, { round: true })).toBe(5);", ["removed"]],
])("a test that goes with %s has the flaws of its kind", async (_, code, assertion, kinds) => {
  const source = `export function fee(a, options) {\n«${code}\n→»return 5;\n}`;
  expect(await kindsIn({ "a.js": `setUp();\n«it("a", () => {\n${assertion}\n});→»`, "src/fee.js": source })).toEqual(
    kinds,
  );
});
