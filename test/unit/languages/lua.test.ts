import { testKinds } from "../../support/patch.js";

testKinds("a.lua", {
  inert: {
    "comments change": "--[[ «a→b» ]]\nf()«;→ -- c»",
    "quotes and commas change": "a = { «'b'→\"b\",» }",
    "a body is re-indented": "if a then« →\n  »b()« →\n»end",
  },
  removal: { "an elseif goes": "if a then\n  b()\n«elseif c then\n  d()\n→»end" },
  "no-code": { "a require comes": '«→local a = require("a")\n»b()' },
  code: {
    "a long string changes": "a = [[\n-- «b→c»\n]]",
    "a variable becomes global": "«local →»a = 1",
    "a method becomes a function": "a«:→.»b()",
    "parentheses cut the results": "return «f()→(f())»",
    "a block comment is opened up": "--«→-»[[\na()\n--]]",
    "a field goes": "a = {\n«  1,\n→»  2,\n}",
  },
});
