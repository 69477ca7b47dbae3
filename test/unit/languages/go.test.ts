import { testKinds } from "../../support/patch.js";

const inFunction = (body: string) => `package a\n\nfunc f() {\n${body}\n}`;

testKinds("a.go", {
  inert: {
    "comments change": "// Package «a→b».\npackage a\n\n/*\n«c→d»\n*/\nvar e = 1«→ //nolint:all»",
    "a call is wrapped": inFunction("g(«a, b→\na,\nb,\n»)"),
    "fields are aligned": "package a\ntype B struct {\n\tc« →   »int\n}",
    "a semicolon becomes a line break": inFunction("a()«; →\n»b()"),
  },
  removal: {
    "the only statement goes": inFunction("«a()→»"),
    "an else goes": inFunction("if a {\nb()\n}« else {\nc()\n}→»"),
    "a case goes": inFunction("switch a {\n«case 1:\nb()\n→»default:\nc()\n}"),
  },
  "no-code": {
    "an import comes": 'package a\nimport «"b"→(\n"b"\n"c"\n)»',
    "an interface gains a method": "package a\ntype B interface {\n«→C() int\n»}",
    "a struct gains a field": "package a\ntype B struct {\n«→c int\n»}",
    "a generator's command changes": "package a\n//go:generate «b→c»",
  },
  code: {
    "a build constraint changes": "//go:build «linux→darwin»\n\npackage a",
    "a build constraint goes": "«// +build linux\n\n→»package a",
    "an embedded file changes": "package a\n//go:embed «b→c».txt\nvar d string",
    "the C preamble changes": 'package a\n\n// #define B «1→2»\n// int c;\nimport "C"',
    "an import for its effect comes": 'package a\nimport (\n"b"\n«→_ "c"\n»)',
    "a tag changes": 'package a\ntype B struct {\nC int `json:"«c→d»"`\n}',
    "a tag goes": 'package a\ntype B struct {\nC int« `json:"c"`→»\n}',
    "a counted constant goes": "package a\nconst (\nB = iota\n«C\n→»D\n)",
    "a raw string is re-indented": "package a\nvar b = `\n«→\t»c`",
    "an assignment declares": inFunction("a «=→:=» 1"),
    "a call is deferred": inFunction("«→defer »a()"),
    "a value leaves a case": inFunction("switch a {\ncase 1«, 2→»:\nb()\n}"),
    "a receiver becomes a pointer": "package a\nfunc (b «→*»B) f() {}",
  },
});
