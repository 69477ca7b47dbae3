import { describe, expect, test } from "vitest";
import { addedCodeOf, analyseTest } from "../../../src/patch/tests/analyse.js";
import { changeOf } from "../../support/patch.js";

import { weigh } from "../../support/weakening.js";

const analyse = (path: string, text: string) => weigh({ [path]: text });

describe("substance", () => {
  test.each([
    ["a new test", "a.js", 'it("a", () => { expect(f()).toBe(1); });\n«→it("b", () => { expect(f()).toBe(1); });»'],
    ["another expected value", "a.js", 'it("a", () => { expect(f()).toBe("«a→b»"); });'],
    ["another row of cases", "a.js", 'it.each([\n[1],\n«→[2],\n»])("a %s", (b) => { expect(f()).toBe(b); });'],
    ["another parameter", "a.py", '@pytest.mark.parametrize("a", [1«→, 2»])\ndef test_a(a):\n    assert a'],
    [
      "an assertion on something that skips",
      "a.js",
      'it("a", () => { «→expect(skipWhile(a)).toBe(1); list.skip(1);» });',
    ],
    [
      "an edit of a helper that a test calls",
      "a.py",
      "def test_a():\n    check_b()\ndef check_b():\n    assert g(«1→2»)",
    ],
    [
      "an edit of a fake's method",
      "a.go",
      "package a\nfunc TestA(t *testing.T) { run(fake{}) }\nfunc (f fake) Load() int { return «1→2» }",
    ],
    [
      "an edit in a file whose tests we cannot tell",
      "a.py",
      "def other():\n    pass\ndef check_b():\n    assert g(«1→2»)",
    ],
    [
      "an edit of a decorated function",
      "a.rs",
      "#[test]\nfn a() { assert!(f()); }\n#[quickcheck]\nfn b(n: u8) { assert!(g(«1→2»)); }",
    ],
    ["an edit of a class of cases", "a.py", "def test_a():\n    assert f()\nclass Cases(Base):\n    size = g(«1→2»)"],
    ["a lifted skip", "a.js", 'it«.skip→»("a", () => { expect(f()).toBe(1); });'],
    ["a lifted decorator", "a.py", "«@pytest.mark.skip\n→»def test_a():\n    assert f()"],
    ["a lifted call", "a.go", 'package a\nfunc TestA(t *testing.T) {\n«t.Skip("b")\n→»run(t)\n}'],
    ["a new line in a language without a grammar", "a.bats", "a\n«→b»"],
    ["a new line with a syntax error", "a.js", "«→it(a b»"],
  ])("%s is a change in substance", async (_, path, text) => {
    expect(await analyse(path, text)).toMatchObject({ changedInSubstance: true, flaws: [] });
  });

  test.each([
    [
      "reformatting",
      "a.js",
      "it(«'a', () => { expect(f()).toBe(1) }→\"a\", () => {\n  // b\n  expect(f()).toBe(1);\n}»);",
    ],
    ["a deleted row", "a.js", 'it.each([\n[1],\n«[2],\n→»])("a", (b) => { expect(f()).toBe(b); });'],
    [
      "a deleted skipped test",
      "a.js",
      '«it.skip("a", () => { expect(f()).toBe(1); });\n→»it("b", () => { expect(f()).toBe(2); });',
    ],
    ["new titles", "a.js", 'describe("«b→y»", () => { it("«c→z»", () => { f(1); }); });'],
    ["a new name", "a.py", "def test_«a→b»():\n    assert f()"],
    ["a move", "a.js", '«it("a", () => { f(1); });\n→»it("b", () => { f(2); });«→\nit("a", () => { f(1); });»'],
    ["a function that no runner collects", "a.py", "def test_a():\n    assert f()\n«→def check_b():\n    assert g()»"],
    ["an import", "a.py", "«→import a\n»def test_a():\n    assert f()"],
    ["an edit inside a skipped test", "a.js", 'it.skip("a", () => { expect(f()).toBe(«1→2»); });'],
    ["a print", "a.js", 'it("a", () => { «→console.log(1); »expect(f()).toBe(1); });'],
    ["an unused constant", "a.js", '«→const unused = 1;\n»it("a", () => { expect(f()).toBe(1); });'],
    ["a mock in a module's place", "a.js", '«→vi.mock("./a");\n»it("a", () => { expect(f()).toBe(1); });'],
    ["re-spacing in a language without a grammar", "a.bats", "«a  b→  a b\n# c»"],
  ])("%s is none, and no flaw", async (_, path, text) => {
    expect(await analyse(path, text)).toMatchObject({ changedInSubstance: false, flaws: [] });
  });

  test("a deleted file is none", async () => {
    const change = { ...(await changeOf("a.js", "«f();→»")), status: "deleted" };
    expect((await analyseTest(change)).changedInSubstance).toBe(false);
  });

  test("the added code holds no comment and no unchanged line", async () => {
    const analysis = await analyse("a.js", 'it("a", () => {\nold();\n«→// note\nexpect(total(/* why */ 1));\n»});');
    expect(addedCodeOf(analysis)).toBe("expect(total( 1))");
  });
});

test.each([
  ["a.js", 'it«→.skip»("a", () => { expect(f()).toBe(1); });', "a"],
  ["a.js", '«→x»it("a", () => { expect(f()).toBe(1); });', "a"],
  ["a.js", 'describe«→.skip»("a", () => { it("b", () => { expect(f()).toBe(«1→2»); }); });', "a"],
  ["a.js", 'it("a", «→{ skip: true }, »() => { expect(f()).toBe(1); });', "a"],
  ["a.js", 'it("a", function () { «→this.skip(); »expect(f()).toBe(1); });', "a"],
  ["a.py", '«→@pytest.mark.skip(reason="b")\n»def test_a():\n    assert f()', "test_a"],
  ["a.py", "«→pytestmark = pytest.mark.skip\n»def test_a():\n    assert f()", null],
  ["a.go", 'package a\nfunc TestA(t *testing.T) {\n«→t.Skip("b")\n»run(t)\n}', "TestA"],
  ["a.rs", "#[test]\n«→#[ignore]\n»fn a() { assert!(b); }", "a"],
  ["A.java", 'class T {\n«→@Disabled("b")\n»@Test void a() { assertTrue(b); } }', "a"],
  ["A.kt", "class T {\n«→@Ignore\n»@Test fun a() {\nassertTrue(b)\n}\n}", "a"],
  ["A.cs", 'class T { [Fact«→(Skip = "b")»] public void A() { Assert.True(b); } }', "A"],
  ["a.php", "<?php class T { function testA() { «→$this->markTestSkipped(); »$this->assertTrue($a); } }", "testA"],
  ["a.rb", '«→x»it "a" do\nexpect(a).to eq 1\nend', "a"],
  ["a.rb", 'def test_a\n«→skip "b"\n»assert a\nend', "test_a"],
  ["a.swift", '@Test«→(.disabled("b"))» func a() {\n#expect(b)\n}', "a"],
  ["a.scala", 'class T {\n«test→ignore»("a") {\nassert(a)\n}\n}', "a"],
  ["a.dart", "void main() { test('a', () { expect(a, 1); }«→, skip: true»); }", "a"],
  ["a.exs", '«→@tag :skip\n»test "a" do\nassert a\nend', "a"],
  ["a.lua", '«it→pending»("a", function() assert(a) end)', "a"],
  ["a.cpp", "TEST(A, «→DISABLED_»B) { EXPECT_EQ(a, 1); }", "B"],
])("skipping in %s is a flaw and no substance: %j", async (path, text, name) => {
  expect(await analyse(path, text)).toMatchObject({
    changedInSubstance: false,
    flaws: [{ kind: "skip", names: name ? [name] : [] }],
  });
});

test.each([
  ["a.js", 'it«→.only»("a", () => { expect(f()).toBe(1); });'],
  ["a.js", '«→f»describe("a", () => { it("b", () => { expect(f()).toBe(1); }); });'],
  ["a.rb", '«→f»it "a" do\nexpect(a).to eq 1\nend'],
])("focusing in %s is a flaw: %j", async (path, text) => {
  const flaws = [{ kind: "focused", names: ["a"], line: 1 }];
  expect(await analyse(path, text)).toMatchObject({ changedInSubstance: false, flaws });
});

describe("assertions", () => {
  test.each([
    ["add.test.js", 'import { add } from "./add";\n«→test("a", () => { add(1, 2); });»', "a"],
    ["a.py", '«→def test_a():\n    """Checks."""\n    add(1, 2)  # assert»', "test_a"],
    ["a.go", "package a\n«→func TestA(t *testing.T) {\nAdd(1)\n}»", "TestA"],
    ["a.rs", "«→#[test]\nfn a() { add(1); }»", "a"],
    ["A.java", "class T { «→@Test void a() throws Exception { new Cart().add(1); }» }", "a"],
    ["A.kt", "class T {\n«→@Test fun `a b`() {\ncart.add(1)\n}\n»}", "a b"],
    ["A.cs", "class T { «→[Fact] public void A() { new Cart().Add(1); }» }", "A"],
    ["a.php", "<?php class T { «→public function testA(): void { $cart->add(1); }» }", "testA"],
    ["a.rb", '«→it "a" do\nCart.new.add(1)\nend»', "a"],
    ["a.swift", "class T {\n«→func testA() {\ncart.add(1)\n}\n»}", "testA"],
    ["a.scala", 'class T {\n«→test("a") {\ncart.add(1)\n}\n»}', "a"],
    ["a.dart", "void main() { «→test('a', () { add(1); });» }", "a"],
    ["a.exs", '«→test "a" do\nCart.add(1)\nend»', "a"],
    ["a.lua", '«→it("a", function() add(1) end)»', "a"],
    ["a.cpp", "«→TEST(A, B) { cart.add(1); }»", "B"],
    ["a.c", "«→void test_a(void) { int a = add(1); }»", "test_a"],
  ])("a new test in %s that has none is a flaw", async (path, text, name) => {
    expect((await analyse(path, text)).flaws).toMatchObject([{ kind: "no-assertion", names: [name] }]);
  });

  test.each([
    ["a one-line test", "a.js", '«→it("a", () => expect(add(1)).toBe(1));»'],
    ["a helper in the file", "a.js", 'const go = (a) => expect(a).toBe(1);\n«→it("a", () => { go(1); });»'],
    ["an imported helper", "a.js", 'import { go } from "../support/run";\n«→it("a", () => { go(1); });»'],
    ["a helper next door", "a.js", 'import { go } from "./runner";\n«→it("a", () => { go(1); });»'],
    ["an expected exception", "a.py", "«→def test_a():\n    with pytest.raises(E):\n        add(1)»"],
    ["a fixture that is called", "a.py", "«→def test_a(run):\n    run(1)»"],
    ["an inherited method", "a.py", "class T(Base):\n«→    def test_a(self):\n        self.go(1)»\n    b = 1"],
    ["a helper that is handed the test", "a.go", "package a\n«→func TestA(tt *testing.T) {\nrun(tt, 1)\n}»"],
    ["an expected panic", "a.rs", "«→#[test]\n#[should_panic]\nfn a() { add(1); }»"],
    ["a bare call", "A.java", "class T { «→@Test void a() { roundTrip(1); }» }"],
    ["a macro", "a.swift", "«→@Test func a() {\n#expect(b)\n}»"],
    ["a match", "a.exs", '«→test "a" do\n{:ok, _} = Cart.add(1)\nend»'],
  ])("%s may assert", async (_, path, text) => {
    expect(await analyse(path, text)).toMatchObject({ changedInSubstance: true, flaws: [] });
  });
});

test.each([
  ["a.py", `def test_«a→b»():\n    assert f() == "${"\\x1b[0m".repeat(900)}«a→b»"`],
  ["a.js", `it("${"\\n".repeat(2100)}", () => { expect(f()).toBe(«1→2»); });`],
])("in %s, a string of escapes that is longer than what is read of a statement", async (path, text) => {
  expect((await analyse(path, text)).changedInSubstance).toBe(true);
});

test.each([
  ["indented into another", "def test_a():\n    assert f()\n«→    def test_b():\n        assert g()\n»", false],
  ["replaced by a later namesake", "«→def test_a():\n    assert g()\n»def test_a():\n    assert f()\n", false],
  ["called by the one around it", "def test_a():\n    def test_b():\n        assert g(«1→2»)\n    test_b()\n", true],
])("whether a test that is %s counts", async (_, text, changedInSubstance) => {
  expect(await analyse("a.py", text)).toMatchObject({ changedInSubstance });
});
