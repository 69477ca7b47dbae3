import { join } from "node:path";
import { expect, test } from "vitest";
import { listTests } from "../../../src/commands/tests.js";
import { openContext } from "../../../src/pipeline/context.js";
import { createRepo, hostAt, lcov } from "../../support/repo.js";

const FILES = {
  ".gitignore": "coverage\n",
  "src/cart.js": "export const total = () => 0;\n",
  "src/api.js": "// @generated\n",
  "src/Cart.vue": "<script>\nlet a = 1;\n</script>\n",
  "test/cart.test.js": 'import { total } from "../src/cart.js";\n',
};

async function filesFor(cwd: string, paths: string[]) {
  return listTests(await openContext({}, "cli", hostAt(cwd)), paths);
}

test("a folder stands for its files, each listed once", async () => {
  const files = await filesFor(createRepo(FILES).root, ["src", "src\\cart.js"]);
  expect(files.map(({ path, role }) => [path, role])).toEqual([
    ["src/Cart.vue", "source"],
    ["src/api.js", "generated"],
    ["src/cart.js", "source"],
  ]);
});

test("a path is read from the working directory and printed from the root", async () => {
  const [file] = await filesFor(join(createRepo(FILES).root, "src"), ["cart.js"]);
  expect(file).toMatchObject({ path: "src/cart.js", tests: [{ path: "test/cart.test.js", linked: true }] });
});

test("a component that a report measures is a source with JavaScript tests", async () => {
  const repo = createRepo(FILES).write({
    "coverage/lcov.info": lcov({ "src/Cart.vue": { 2: 1 } }),
    "src/Cart.spec.js": 'import Cart from "./Cart.vue";\n',
  });
  const [file] = await filesFor(repo.root, ["src/Cart.vue"]);
  expect(file.role).toBe("source");
  expect(file.tests[0]).toMatchObject({ path: "src/Cart.spec.js", linked: true });
});

test("a path that is missing or ignored is refused", async () => {
  const { root } = createRepo(FILES).write({ "coverage/a.js": "" });
  await expect(filesFor(root, ["src/crat.js"])).rejects.toThrow("`src/crat.js` does not exist");
  await expect(filesFor(root, ["coverage/a.js"])).rejects.toThrow("git ignores it");
});
