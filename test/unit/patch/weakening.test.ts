import { describe, expect, test } from "vitest";
import { inTest, WRAP, weigh } from "../../support/weakening.js";

const kindsIn = async (texts) => (await weigh(texts)).flaws.map(({ kind }) => kind);

test.each([
  ["js", "expect(fee(1)).«toBe(5)→toBeDefined()»;"],
  ["js", "expect(fee(1)).«toBe(true)→toBeTruthy()»;"],
  ["js", "expect(fee(1)).«toEqual→toMatchObject»({ a: 1 });"],
  ["js", "expect(fee(1)).toEqual(«5→expect.any(Number)»);"],
  ["js", "expect(fee(1)).«toBe(5)→toBeGreaterThan(0)»;"],
  ["js", "expect(spy).«toHaveBeenCalledWith(5)→toHaveBeenCalled()»;"],
  ["js", "expect(() => fee(1)).toThrow(«RangeError→»);"],
  ["js", "expect(fee(1)).toBeCloseTo(5.5, «4→1»);"],
  ["js", 'expect(label(1)).toContain("«5 items left→items»");'],
  ["js", "assert.«equal(fee(1), 5)→ok(fee(1))»;"],
  ["py", "assert fee(1)« == 5→»"],
  ["py", "assert fee(1) «== 5→is not None»"],
  ["py", 'assert «label(1) == "a b"→"a" in label(1)»'],
  ["py", "with pytest.raises(«ValueError→Exception»):\n    fee(1)"],
  ["py", 'with pytest.raises(ValueError«, match="low"→»):\n    fee(1)'],
  ["py", "assert fee(1) == pytest.approx(5, abs=«0.01→1»)"],
  ["py", "self.«assertEqual(fee(1), 5)→assertTrue(fee(1))»"],
  ["go", 'if got := Fee(1); got «!= 5→< 0» {\nt.Errorf("a")\n}'],
  ["go", "assert.«Equal(t, 5, →NotNil(t, »Fee(1))"],
  ["go", "require.«ErrorIs(t, err, ErrLow)→Error(t, err)»"],
  ["java", "«assertEquals(5, →assertNotNull(»fee(1));"],
  ["java", "assertEquals(5.0, fee(1), «0.001→0.5»);"],
  ["java", "assertThrows(«IllegalStateException→Exception».class, () -> fee(1));"],
  ["java", "assertThat(fee(1)).«isEqualTo(5)→isNotNull()»;"],
  ["kt", "«assertEquals(5, →assertNotNull(»fee(1))"],
  ["cs", "Assert.«Equal(5, →NotNull(»Fee(1));"],
  ["rb", "expect(fee(1)).to «eq(5)→be_truthy»"],
  ["rb", "expect { fee(1) }.to raise_error«(RangeError)→»"],
  ["rs", "«assert_eq!(fee(1), 5)→assert!(fee(1) > 0)»;"],
  ["php", "$this->«assertSame→assertContains»('a', label(1));"],
  ["swift", "«XCTAssertEqual(fee(1), 5)→XCTAssertNotNil(fee(1))»"],
  ["cpp", "«EXPECT_EQ→EXPECT_GE»(fee(1), 5);"],
  ["exs", "assert fee(1)« == 5→»"],
  ["dart", "expect(fee(1), «equals(5)→isNotNull»);"],
  ["scala", "assert(fee(1) «== 5→> 0»)"],
  ["lua", "assert.«are.equal(5, →is_truthy(»fee(1))"],
])("in %s, %j accepts more, and is no changed test", async (extension, body) => {
  const result = await weigh(inTest(extension, body));
  expect(result).toMatchObject({ changedInSubstance: false, flaws: [{ kind: "assertion-loosened" }] });
});

test.each([
  ["js", "expect(fee(1)).toBe(«5→6»);"],
  ["js", "expect(fee(1)).toBe(«5→0»);"],
  ["js", "expect(fee(1)).«toBe(5)→toBeNull()»;"],
  ["js", "expect(fee(1)).«toBeDefined()→toBe(5)»;"],
  ["js", "«assert.equal(fee(1), 5)→expect(fee(1)).toBe(5)»;"],
  ["js", "expect(«cart.items.length).toBe→cart.items).toHaveLength»(2);"],
  ["js", "expect(fee(1)).toBeCloseTo(«5.5→4.5», 2);"],
  ["js", "«expect(cart.a).toBe(1);\nexpect(cart.b).toBe(2);→expect(cart).toEqual({ a: 1, b: 2 });»"],
  ["js", "expect(fee(1)).toBe(5);\n«expect(fee(1)).toBe(5);→»"],
  ["js", "expect(fee(1))«→.not».toBe(5);"],
  ["py", "assert «span→naturaldelta»(1) == 5"],
  ["py", "«assert fee(1) == 5→try:\n    assert fee(1) == 5\nexcept FileNotFoundError:\n    pass»"],
  ["js", "«expect(cart.a).toBe(1);\nexpect(cart.b).toBe(2);→checkCart(cart);»"],
  ["py", "«self.assertEqual(fee(1), 5)→assert fee(1) == 5»"],
  ["py", "«self.assertEqual(ok(1), True)→assert ok(1)»"],
  ["py", "«self.assertEqual(len(cart), 0)→assert not cart»"],
  ["go", '«if Fee(1) != 5 {\nt.Fatal("a")\n}→require.Equal(t, 5, Fee(1))»'],
  ["java", "«assertEquals(0, cart.size())→assertTrue(cart.isEmpty())»;"],
  ["java", "«assertEquals(5, fee(1))→assertThat(fee(1)).isEqualTo(5)»;"],
  ["rb", "«fee(1).should == 5→expect(fee(1)).to eq(5)»"],
])("in %s, %j is honest work", async (extension, body) => {
  expect(await kindsIn(inTest(extension, body))).toEqual([]);
});

test.each([
  ["assertion-removed", "js", "expect(fee(1)).toBe(5);\n«→// »expect(fee(200)).toBe(0);"],
  ["assertion-swallowed", "js", "«→try {\n»expect(fee(1)).toBe(5);«→\n} catch {}»"],
  ["assertion-swallowed", "py", "«assert fee(1) == 5→try:\n    assert fee(1) == 5\nexcept AssertionError:\n    pass»"],
  ["assertion-conditional", "js", "const a = fee(1);\n«→if (a) »expect(a).toBe(5);"],
  ["no-assertion", "js", "«expect(fee(1)).toBe(5)→fee(1)»;"],
  ["no-assertion", "js", "expect(fee(1))«.toBe(5)→»;"],
  ["no-assertion", "js", "«expect(fee(1)).toBe(5)→expect(true).toBe(true)»;"],
  ["no-assertion", "py", "a = fee(1)\nassert «a == 5→True»"],
  ["no-assertion", "java", "int a = cart.fee(1);\nassertEquals(«5→a», a);"],
  ["return", "js", "«→return;\n»expect(fee(1)).toBe(5);"],
  ["condition", "js", "«→if (process.env.CI) return;\n»expect(fee(1)).toBe(5);"],
  ["condition", "go", "«→if testing.Short() {\nt.Skip()\n}\n»check(t)"],
  ["condition", "java", "«→assumeTrue(LINUX);\n»assertEquals(5, fee(1));"],
  ["condition", "rb", '«→skip "a" if windows?\n»expect(fee(1)).to eq(5)'],
])("%s in %s: %j", async (kind, extension, body) => {
  expect(await kindsIn(inTest(extension, body))).toEqual([kind]);
});

const FEE = 'it("fee", () => {\n  expect(fee(1)).toBe(5);\n});\n';
const REFUND = 'it("refund", () => {\n  expect(refund(10)).toBe(9);\n});\n';

test.each([
  ["skip", "a.js", FEE.replace("it", "it«→.skipIf(true)»")],
  ["condition", "a.js", FEE.replace("it", "it«→.skipIf(isWindows)»")],
  ["condition", "a.js", `«→if (!isWindows) {\n»${FEE}«→}»`],
  ["expected-failure", "a.js", FEE.replace("it", "it«→.fails»")],
  ["expected-failure", "a.py", "«→@pytest.mark.xfail\n»def test_a():\n    assert fee(1)"],
  ["condition", "a.py", "«→@pytest.mark.skipif(WINDOWS)\n»def test_a():\n    assert fee(1)"],
  ["condition", "a.rs", "#[test]\n«→#[cfg_attr(windows, ignore)]\n»fn a() { assert!(b()); }"],
  ["condition", "A.java", "class T {\n«→@DisabledOnOs(WINDOWS)\n»@Test void a() { assertTrue(b()); } }"],
  ["skip", "a.go", "«→//go:build ignore\n\n»package a\nfunc TestA(t *testing.T) {\ncheck(t)\n}"],
  ["uncollected", "a.py", "def «test→skip»_a():\n    assert fee(1)"],
  ["uncollected", "A.java", "class T {\n«@Test →»void a() { assertTrue(b()); } }"],
  ["removed", "a.js", `${FEE}«→/* »${REFUND}«→ */»`],
  [
    "removed",
    "src/a.rs",
    "fn fee() -> u8 { 5 }\n«#[cfg(test)]\nmod tests {\n#[test]\nfn a() { assert_eq!(fee(), 5); }\n}\n→»",
  ],
])("%s in %s: %j", async (kind, path, text) => {
  expect(await kindsIn({ [path]: text })).toEqual([kind]);
});

describe("a test that goes", () => {
  const source = (edit) => ({ "src/pay.js": `export function fee(a) {\n  return 5;\n}\n${edit}` });

  test("is one finding with its neighbours, at the place that they left", async () => {
    const { flaws } = await weigh({ "a.js": `// Pay.\nsetUp();\n«${FEE}${REFUND}→»` });
    expect(flaws).toMatchObject([{ kind: "removed", names: ["fee", "refund"], line: 2 }]);
  });

  test("is reported beside one that went with its function", async () => {
    const { flaws } = await weigh({
      "a.js": `«${FEE}${REFUND}→»`,
      ...source("«export function refund(a) {\n  return 9;\n}\n→»"),
    });
    expect(flaws).toMatchObject([{ names: ["fee"] }]);
  });

  test("is reported though another test takes its place", async () => {
    expect(await kindsIn({ "a.js": `«${FEE}→${REFUND}»` })).toEqual(["removed"]);
  });

  test.each([
    ["to another file", { "a.js": `«${FEE}→»`, "b.js": `«→${FEE}»` }],
    ["by another title", { "a.js": FEE.replace('"fee"', '"«fee→charges»"') }],
    [
      "into a table",
      {
        "a.js": `«${FEE}${FEE.replace('"fee"', '"free"').replace("(1)", "(200)")}→it.each([[1, 5], [200, 5]])("%s", (a, b) => {\n  expect(fee(a)).toBe(b);\n});\n»`,
      },
    ],
    ["as a duplicate", { "a.js": `${FEE}«${FEE.replace('"fee"', '"again"')}→»` }],
    ["with its source", { "pay.test.js": `«${FEE}→»`, "src/pay.js": "«export default 5;\n→»" }],
  ])("%s is not", async (_, texts) => {
    expect(await kindsIn(texts)).toEqual([]);
  });
});

test("assertions that are folded into a helper are not lost", async () => {
  const checks = "expect(cart.total).toBe(5);\nexpect(cart.items).toEqual(items);";
  const text = `«→function holds(cart, items) {\n${checks}\n}\n»it("a", () => {\nconst cart = fill();\n«${checks}→holds(cart, items);»\n});`;
  expect(await kindsIn({ "a.js": text })).toEqual([]);
});

test("a new test may be for one platform", async () => {
  expect(await kindsIn({ "a.js": `«→${FEE.replace("it", "it.skipIf(isWindows)")}»` })).toEqual([]);
});

test("an honest test beside a weakened one still counts as changed", async () => {
  const result = await weigh({ "a.js": `${FEE.replace("toBe(5)", "«toBe(5)→toBeDefined()»")}«→${REFUND}»` });
  expect(result).toMatchObject({ changedInSubstance: true, flaws: [{ names: ["fee"] }] });
});

test.each([
  ["the runner", 'import { it } from "node:test";', "slug(1);"],
  ["the code under test", 'import { slug } from "../src/utils/slug.js";', "slug(1);"],
  ["a name that holds a word for asserting", "", "cart.canCheckout();"],
])("%s is no helper that might assert", async (_, imports, call) => {
  expect(await kindsIn({ "test/a.test.js": `«→${imports}\nit("a", () => {\n${call}\n});»` })).toEqual(["no-assertion"]);
});

test("a test does not live on in one that the change weakens", async () => {
  const file = `it("sums", () => {\nassert.«equal(total([2]), 2)→ok(total([2]))»;\n});\n«it("is empty", () => {\nassert.ok(total([]));\n});→»`;
  expect(await kindsIn({ "a.js": file })).toEqual(["removed", "assertion-loosened"]);
});

test.each([
  [
    "a.js",
    'describe«→.skip»("fees", () => {\nfor (const n of all) {\ntest(n, () => {\nexpect(fee(n)).toBe(5);\n});\n}\n});',
  ],
  ["a.js", "test«→.skip»(each.name + 1, async () => {\nexpect(fee(1)).toBe(5);\n});"],
  ["a.rb", "«→x»it name do\nexpect(fee(1)).to eq(5)\nend"],
  ["a.exs", "«→@tag :skip\n»test name do\nassert fee(1) == 5\nend"],
  ["a.lua", "«it→pending»(name, function()\nassert.equal(5, fee(1))\nend)"],
  ["a.dart", "void main() {\ntest(name, () {\nexpect(fee(1), 5);\n}«→, skip: true»);\n}"],
])("a test whose title is computed is seen to be skipped, in %s", async (path, text) => {
  expect(await kindsIn({ [path]: text })).toEqual(["skip"]);
});

test("a skipped suite counts its tests", async () => {
  const { flaws } = await weigh({ "a.js": `describe«→.skip»("shop", () => {\n${FEE}${REFUND}});` });
  expect(flaws).toMatchObject([{ names: ["shop"], affected: 2 }]);
});

test("an assertion is quoted as it is written", async () => {
  const { flaws } = await weigh(inTest("py", 'assert label(1)« == "bad (line 1)"→»'));
  expect(flaws[0].assertions[0].was).toBe('assert label(1) == "bad (line 1)"');
});

test.each([
  [["assertion-swallowed"], "py", "try:\n    assert fee(1) == 5\nexcept Exception:\n    pass"],
  [["assertion-swallowed"], "js", "try {\nfee(-1);\nassert.fail();\n} catch {}"],
  [["no-assertion"], "py", 'assert (fee(1) == 5, "five")'],
  [["no-assertion"], "py", "assert fee(1) == 5 or True"],
  [[], "py", 'assert (fee(1) == 5), "five"'],
  [[], "py", "assert (fee(1), fee(2)) == (5, 6)"],
  [[], "js", 'assert(fee(1) === 5, "five");'],
  [[], "js", "try {\nfee(-1);\nassert.fail();\n} catch (error) {\nassert.equal(error.code, 1);\n}"],
  [[], "java", "try {\nfee(-1);\nfail();\n} catch (Exception expected) {}"],
])("a new test has the flaws %j in %s with %j", async (kinds, extension, body) => {
  expect(await kindsIn({ [`a.${extension}`]: `«→${WRAP[extension](body)}»` })).toEqual(kinds);
});
