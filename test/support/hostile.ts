// Text that a pull request, a report or a model could write to break out of where it is shown.
import fc from "fast-check";

// biome-ignore format: related pieces share a line
const PIECES = [
  "`", "``", "```", "|", "\\", "\\|", "*", "**", "_", "__init__", "~~", "$", "$x$", "&", "&amp;", "&#64;", '"', "'",
  "[", "]", "(", ")", "]:", "!", "[a](b)", "![a](b)", "[^1]", "[!NOTE]", "[ ]",
  "<", ">", "<b>", "</code>", "</details>", "</title>", "</style>", "<script>", "<img src=x onerror=alert(1)>",
  "<!--", "-->", "<!-- testwarden -->", "]]>",
  "@", "@team", "#", "#12", "gh-", "GH-12", "a/b#3", ":", ":smile:",
  "http://", "https://a.example", "www", "www.a.example", "a@b.example", "mailto:", ".",
  "\n", "\r\n", "\n\n", "\t", " ", "    ", "\u00a0", "\u2028", "\u0085", "\u200b", "\u202e", "\0", "\x1b[31m", "\ud800", "\uffff",
  "# ", "- ", "+ ", "1. ", "1)", "> ", "---", "===", "::", "::error::", "##[", "##[error]", "##vso[",
  "a", "12", "é", "字", "😀",
];

export const hostileText = fc
  .array(fc.oneof({ arbitrary: fc.constantFrom(...PIECES), weight: 9 }, fc.string({ unit: "binary", maxLength: 3 })), {
    minLength: 1,
    maxLength: 8,
  })
  .map((pieces) => pieces.join(""))
  .filter((text) => text !== "");

export const ALL_HOSTILE = PIECES.join("");
