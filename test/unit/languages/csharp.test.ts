import { testKinds } from "../../support/patch.js";

const inClass = (members: string) => `class A {\n${members}\n}`;

testKinds("A.cs", {
  inert: {
    "documentation changes": inClass("/// <summary>«a→b»</summary>\nint F()« →\n»{ return 1; }"),
    "a comment changes below a condition that splits a declaration":
      "#if D\nclass A : B {\n#else\nclass A {\n#endif\n// «a→b»\nvoid F() {}\n}",
    "an initialiser gains a trailing comma": inClass("int[] a = { 1«→,» };"),
  },
  removal: { "a section goes": inClass("void F() { switch (a) {\n«case 1: B(); break;\n→»default: break; } }") },
  "no-code": {
    "a using comes": "«→using B;\n»class A {}",
    "an automatic property comes": inClass("«→public int B { get; set; }»"),
    "an interface gains a method": "interface A {\n«→int B();\n»}",
    "a region comes": inClass("«→#region B\n»int c = 1;\n«→#endregion»"),
  },
  code: {
    "an attribute goes": inClass("«[JsonIgnore]\n→»public int B { get; set; }"),
    "a property's value changes": inClass("int B { get; } = «1→2»;"),
    "an expression body changes": inClass("int B => «1→2»;"),
    "a condition changes": inClass("#if «DEBUG→TRACE»\nint b = 1;\n#endif"),
    "an interpolated string changes": inClass('string a = $"{b}«→ »{c}";'),
    "a string becomes verbatim": inClass('string a = «→@»"\\n";'),
    "a default argument changes": "interface A { void B(int c = «1→2»); }",
    "an enum's value changes": "enum A { B = «1→2» }",
  },
});
