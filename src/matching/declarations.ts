// The names that a source declares, by pattern. Ranking needs no more than a good guess, and a parser would cost more
// than all the rest of it.

const DECLARATIONS = [
  // After a keyword, with Go's receiver and the owner in `M.name` or `self.name` skipped.
  /^[ \t]*(?:[a-z]+(?:\(\w+\))? ){0,5}?(?:class|interface|trait|struct|enum|object|record|protocol|type|def|defmacro|fn|fun|func|function\*?|module|defmodule) (?:\([^)\n]{0,80}\) |<[^>\n]{0,80}> )?(?:\w+[.:])*(\w+)/gm,
  /^(?:export (?:const|let|var) |(?:module\.)?exports\.)(\w+)/gm,
  // A JavaScript method.
  /^(?: {2}| {4}|\t)(?:(?:static|async|get) )*(?!(?:if|for|while|switch|catch|constructor|function)\b)(\w+)\([^()\n]*\)(?:: [^={\n]+)? \{$/gm,
  // A method after its modifiers and type.
  /^[ \t]*(?:public|internal) [^=(;\n]{0,120}?(\w+)(?:<[\w, ]+>)?\(/gm,
  // A function at the margin after its type, as in C and Dart.
  /^(?!static|return|typedef|import|func|def)[A-Za-z][^=(;\n]{0,120}?[ *&:](\w+)(?:<[\w, ]+>)?\(/gm,
];

export function declarationsOf(text: string): Set<string> {
  const names = new Set<string>();
  for (const pattern of DECLARATIONS)
    for (const [, name = ""] of text.matchAll(pattern)) if (name.length > 2) names.add(name);
  return names;
}
