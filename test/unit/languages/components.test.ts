import { expect, test } from "vitest";
import { analyse, testKinds } from "../../support/patch.js";

const vue = (script: string, markup = "<p>{{ a }}</p>", style = "") =>
  `<script setup lang="ts">\n${script}\n</script>\n<template>\n  ${markup}\n</template>\n<style>\n${style}\n</style>`;

testKinds("Cart.vue", {
  inert: {
    "a comment in the script": vue("«→// why\n»const a = 1;"),
    "a type": vue("const a«→: number» = 1;"),
    "a comment in the markup": vue("const a = 1;", "«→<!-- why -->\n  »<p>{{ a }}</p>"),
    "markup that is wrapped anew": vue("const a = 1;", '<p« →\n    »class="b"«→\n  »>«→\n    »{{ a }}«→\n  »</p>'),
    "a style": vue("const a = 1;", "<p />", "p { color: «red→blue»; }"),
  },
  "no-code": { "an import": vue('«→import b from "./b";\n»const a = 1;') },
  removal: {
    "a whole element that closes itself": vue("const a = 1;", '<p />\n«  <Cart v-if="a" />\n→»  <i />'),
    "a statement that compares": vue("«f(a <b, c> d, ' v-if');\n→»const a = 1;"),
    "a plain wrapper": vue("const a = 1;", '«<div class="a">\n  →»<p />«\n  </div>→»'),
    "a plain attribute": vue("const a = 1;", '<nav\n«    role="navigation"\n→»  />'),
    "a whole element": vue(
      "const a = 1;",
      '<p />\n«  <button\n    v-if="a"\n  >\n\n    go<br>\n  </button>\n→»  <i />',
    ),
  },
  code: {
    "a value in the script": vue("const a = «1→2»;"),
    "an attribute's line goes": vue("const a = 1;", '<button\n«    v-if="admin"\n→»    @click="wipe"\n  />'),
    "a guard goes from around an element": vue("const a = 1;", '«<div v-if="a">\n  →»<p />«\n  </div>→»'),
    "the space between two values goes": vue("const a = 1;", "<p>{{ a }}« →»{{ b }}</p>"),
    "a condition in the markup": vue("const a = 1;", '<p v-if="«a→!a»" />'),
    "a style that reads the script": vue("const a = 1;", "<p />", "p { order: v-bind(«a→b»); }"),
  },
});

testKinds("Cart.svelte", {
  inert: { "quotes in the script": "<script>\n  let a = «'b'→\"b\"»;\n</script>\n<p>{a}</p>" },
  removal: { "a whole block": "<p />\n«{#if a}\n<p>b</p>\n{:else}\n<p>c</p>\n{/if}\n→»<i />" },
  code: {
    "an expression in the markup": "<script>\n  let a = 1;\n</script>\n<p>{«a→a + 1»}</p>",
    "an `else` goes": "{#if a}\n<p>b</p>\n«{:else}\n→»<p>c</p>\n{/if}",
  },
});

testKinds("Cart.astro", {
  inert: { "a comment in the front matter": "---\n«→// why\n»const a = 1;\n---\n<p>{a}</p>" },
  code: { "a value in the front matter": "---\nconst a = «1→2»;\n---\n<p>{a}</p>" },
});

test("a component's functions are named, on their own lines", async () => {
  const { functions } = await analyse(
    "A.vue",
    `<template><p /></template>\n${vue("function add() {\n  a(«1→2»);\n}")}`,
  );
  expect(functions).toMatchObject([{ name: "add", start: 3, end: 5 }]);
});
