import { testKinds } from "../../support/patch.js";

testKinds("a.swift", {
  inert: {
    "comments change": "/// «a→b»\nfunc f() {\n«  →    »c()«;→ /* d */»\n}",
    "an array gains a trailing comma": "let a = [1«→,\n»]",
    "a comment changes under a condition": "#if DEBUG\n// «a→b»\nlet c = #line\n#endif",
  },
  removal: { "a guard goes": "func f() {\n«  guard a else { return }\n→»  b()\n}" },
  "no-code": {
    "an import comes": "«→import A\n»let b = 1",
    "a protocol gains members": "protocol A {\n«→  func b()\n  var c: Int { get }\n»}",
  },
  code: {
    "a condition changes": "#if «DEBUG→TEST»\nlet a = 1\n#endif",
    "a condition goes": "func f() {\n«  #if DEBUG\n→»  a()\n«  #endif\n→»}",
    "an availability check changes": "func f() {\n  if #available(iOS «15→16», *) { a() }\n}",
    "a string changes": 'let a = "\\(b)«→ »c"',
    "a hash in a string changes": 'let a = "«#→_»b"',
    "a multi-line string changes": 'let a = """\n«→ »b\n"""',
    "a raw string changes": 'let a = #"b"«→ »c"#',
    "an attribute goes": "«@MainActor\n→»func f() {}",
    "a reference becomes weak": "class A {\n  «→weak »var b: B?\n}",
    "a case goes": "enum A: Int {\n«  case b\n→»  case c\n}",
    "a default argument changes": "func f(a: Int = «1→2») {}",
    "a statement changes branch": "func f() {\n  if a {\n«    b()\n→»  } else {\n«→    b()\n»  }\n}",
    "an unwrap becomes optional": "let a = b«!→?».c",
  },
});
