import { testKinds } from "../../support/patch.js";

const inModule = (body: string) => `defmodule A do\n${body}\nend`;

testKinds("a.ex", {
  inert: {
    "documentation changes": inModule('«→@moduledoc false\n»@doc """\n«a→b»\n"""\ndef f, do: 1«→ # c»'),
    "a pipeline is wrapped": inModule("def f do\na« →\n»|> b(c:« →\n»1)\nend"),
  },
  removal: { "a clause goes": inModule("def f(a) do\ncase a do\n«1 -> b\n→»_ -> c\nend\nend") },
  "no-code": { "an alias and a specification come": inModule("«→alias B.C\n@spec f() :: 1\n»def f, do: 1") },
  code: {
    "an attribute's value changes": inModule("@limit «1→2»"),
    "a module is used": inModule("«→use B»"),
    "a guard goes": inModule("def f(a)« when a > 0→» do\na\nend"),
    "a string becomes a list": inModule("def f, do: «\"a\"→'a'»"),
    "a sigil changes": inModule("def f, do: ~r/a«→ »/"),
    "a stage of a pipeline goes": inModule("def f do\na\n«|> b()\n→»|> c()\nend"),
    "a variable is pinned": inModule("def f(a) do\n«→^»a = b()\nend"),
    "a function becomes private": inModule("def«→p» f, do: 1"),
  },
});
