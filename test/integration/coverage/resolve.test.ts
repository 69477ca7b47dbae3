import { describe, expect, test } from "vitest";
import { linesByPath, load, noticeIds, type Setting } from "../../support/coverage.js";
import { lcov } from "../../support/repo.js";

const naming = (...paths: string[]) => paths.map((path) => lcov({ [path]: { 1: 1 } })).join("");
const resolved = async (setting: Setting) => [...(await load(setting)).files.keys()].sort();
const TWINS = ["packages/a/src/x.ts", "packages/b/src/x.ts"];

describe("relative paths", () => {
  test("a package's report means that package's file only", async () => {
    const sources = [...TWINS, "src/x.ts"];
    expect(await resolved({ sources, reports: { "packages/a/coverage/lcov.info": naming("src/x.ts") } })).toEqual([
      TWINS[0],
    ]);
  });

  test("a generated file is not taken for a sibling package's file of that name", async () => {
    const reports = { "packages/a/coverage/lcov.info": naming("src/x.ts", "src/gen.ts") };
    const coverage = await load({ sources: [...TWINS, "packages/b/src/gen.ts"], reports });
    expect([...coverage.files.keys()]).toEqual([TWINS[0]]);
    expect(noticeIds(coverage)).toEqual(["unresolved-paths"]);
  });

  test.each(["coverage/packages/b/lcov.info", "artifacts/coverage-b/lcov.info", "shards/b.lcov"])(
    "a report kept at %s is tied to its package by name",
    async (path) => {
      expect(await resolved({ sources: TWINS, reports: { [path]: naming("src/x.ts") } })).toEqual([TWINS[1]]);
    },
  );

  test("among hundreds of packages with one layout, an absolute path finds its own, and a bare one none", async () => {
    const sources = Array.from({ length: 400 }, (_, index) => `libs/p${index}/src/index.ts`);
    expect(await resolved({ sources, reports: { report: naming(`/ci/${sources[77]}`) } })).toEqual([sources[77]]);
    await expect(load({ sources, reports: { report: naming("src/index.ts") } })).rejects.toThrow();
  });

  test("the name finds one package among hundreds with the same layout", async () => {
    const sources = Array.from({ length: 400 }, (_, index) => `libs/p${index}/index.ts`);
    expect(await resolved({ sources, reports: { "coverage/libs/p321/lcov.info": naming("index.ts") } })).toEqual([
      sources[321],
    ]);
  });

  test("a moved report goes to the package that has all its files", async () => {
    const sources = [...TWINS, "packages/b/src/y.ts"];
    expect(await resolved({ sources, reports: { "lcov.info": naming("src/x.ts", "src/y.ts") } })).toEqual(
      sources.slice(1),
    );
  });

  test("the working directory settles a report that lies above it", async () => {
    expect(await resolved({ sources: TWINS, cwd: "packages/b", reports: { "lcov.info": naming("src/x.ts") } })).toEqual(
      [TWINS[1]],
    );
  });

  test("`..` starts at the build folder, or wherever it fits once the report is moved", async () => {
    const sources = ["native/src/a.c", "native/tools/src/a.c"];
    expect(await resolved({ sources, reports: { "native/tools/lcov.info": naming("../src/a.c") } })).toEqual([
      sources[0],
    ]);
    expect(await resolved({ sources: [sources[0]], reports: { "lcov.info": naming("../../src/a.c") } })).toEqual([
      sources[0],
    ]);
  });
});

describe("absolute paths", () => {
  test("two shards under different roots, one on Windows, make a single entry", async () => {
    const linux = lcov({ "/home/runner/work/shop/shop/src/x.ts": { 1: 1, 2: 0 } });
    const windows = lcov({ "C:\\a\\shop\\shop\\src\\x.ts": { 1: 0, 2: 1 } });
    for (const reports of [{ linux, windows }, { joined: linux + windows }]) {
      const { files } = await load({ sources: ["src/x.ts"], reports });
      expect(linesByPath(files)).toEqual({ "src/x.ts": { covered: [1, 2], uncovered: [], partial: [] } });
    }
  });

  test.each([
    "d:\\a\\SRC\\Été.cs",
    "\\\\?\\D:\\a\\src\\Été.cs",
    "file:///D:/a/src/%C3%89t%C3%A9.cs",
    "/_/src/E\u0301te\u0301.cs",
    "./src//Été.cs",
    "webpack://shop/./src/Été.cs",
  ])("%s is found", async (path) => {
    expect(await resolved({ sources: ["src/Été.cs"], reports: { report: naming(path) } })).toEqual(["src/Été.cs"]);
  });

  test("files that differ only in case keep their own coverage", async () => {
    const { files } = await load({
      sources: ["src/Cart.js", "src/cart.js"],
      reports: { report: naming("/ci/src/cart.js") },
    });
    expect([...files.keys()]).toEqual(["src/cart.js"]);
  });

  test("a path in this very checkout is taken as it is", async () => {
    const reports = (root: string) => ({ "packages/a/lcov.info": naming(`${root}/${TWINS[1]}`) });
    expect(await resolved({ sources: TWINS, reports })).toEqual([TWINS[1]]);
  });

  test("a container's folder is the package that holds the report, even if another is called `app`", async () => {
    const sources = ["packages/app/src/x.ts", "packages/web/src/x.ts"];
    expect(
      await resolved({ sources, reports: { "packages/web/coverage/lcov.info": naming("/app/src/x.ts") } }),
    ).toEqual([sources[1]]);
  });

  test("a path that names its package is believed over the report's place", async () => {
    expect(await resolved({ sources: TWINS, reports: { "packages/a/lcov.info": naming(`/ci/${TWINS[1]}`) } })).toEqual([
      TWINS[1],
    ]);
  });

  test("system headers, dependencies and build output never land on a file of their name", async () => {
    const foreign = [
      "/usr/include/sys/time.h",
      "/ci/node_modules/dep/src/index.js",
      "/ci/dist/src/index.js",
      "/opt/sdk/config.h",
    ];
    const sources = ["src/main.c", "compat/sys/time.h", "src/index.js", "config.h"];
    expect(await resolved({ sources, reports: { report: naming("/ci/src/main.c", ...foreign) } })).toEqual([
      "src/main.c",
    ]);
  });

  test("a Python package tested as installed is found under its source root", async () => {
    const installed = "/ci/.tox/py312/lib/python3.12/site-packages";
    const reports = {
      report: naming("/ci/tests/test_cart.py", `${installed}/shop/cart.py`, `${installed}/requests/cart.py`),
    };
    const coverage = await load({ sources: ["src/shop/cart.py", "tests/test_cart.py"], reports });
    expect([...coverage.files.keys()].sort()).toEqual(["src/shop/cart.py", "tests/test_cart.py"]);
    expect(coverage.notices).toEqual([]);
  });

  test.each([
    ["compiled copies", ["/ci/dist/index.js", "/ci/dist/cart.js"]],
    ["a lone namesake", ["/elsewhere/scripts/index.js"]],
    ["another project that shares one file", ["index", "a", "b", "c"].map((name) => `/other/src/${name}.js`)],
  ])("a report of %s matches nothing", async (_, paths) => {
    const loading = load({ sources: ["src/index.js", "src/cart.js"], reports: { report: naming(...paths) } });
    await expect(loading).rejects.toMatchObject({ id: "report-unmatched" });
  });
});

describe("ambiguity", () => {
  test("a path that two files fit equally is reported, and its counts go to neither", async () => {
    const sources = [...TWINS, "packages/a/src/a.ts", "packages/b/src/b.ts"];
    const coverage = await load({
      sources,
      reports: { "lcov.info": naming("src/a.ts", "src/x.ts", "src/b.ts", "src/x.ts") },
    });
    expect([...coverage.files.keys()]).toEqual(sources.slice(2));
    expect([...coverage.ambiguous].sort()).toEqual(TWINS);
    expect(coverage.notices).toMatchObject([{ id: "ambiguous-paths", message: expect.stringContaining("`path-map`") }]);
  });

  test("a report with nothing but ambiguous paths is an error that shows both files", async () => {
    await expect(load({ sources: TWINS, reports: { "lcov.info": naming("src/x.ts") } })).rejects.toThrow(
      "it names `src/x.ts`, which fits `packages/a/src/x.ts` and `packages/b/src/x.ts` equally",
    );
  });
});

describe("Cobertura's sources", () => {
  const report = (roots: string[], ...paths: string[]) =>
    `<coverage line-rate="1"><sources>${roots.map((root) => `<source>${root}</source>`).join("")}</sources>
    ${paths.map((path) => `<class filename="${path}"><line number="1" hits="1"/></class>`).join("")}</coverage>`;

  test("a name that two of them hold is ambiguous", async () => {
    const reports = { "coverage.xml": report(["/ci/api", "/ci/jobs"], "cart.py", "run.py", "util.py") };
    const coverage = await load({ sources: ["api/cart.py", "api/util.py", "jobs/run.py", "jobs/util.py"], reports });
    expect([[...coverage.files.keys()], [...coverage.ambiguous]]).toEqual([
      ["api/cart.py", "jobs/run.py"],
      ["api/util.py", "jobs/util.py"],
    ]);
  });

  test.each([[["--source", "<![CDATA[C:\\ci\\R&D]]>"]], [["/ci/R&amp;D/"]], [["R&#38;D"]]])(
    "%j tells two folders apart",
    async (roots) => {
      expect(await resolved({ sources: ["R&D/a.py", "ops/a.py"], reports: { report: report(roots, "a.py") } })).toEqual(
        ["R&D/a.py"],
      );
    },
  );

  test("the explanation says that one was used", async () => {
    const coverage = await load({ sources: ["shop/a.py"], reports: { report: report(["/CI/shop"], "a.py") } });
    expect(coverage.explain("shop/a.py")).toContain(
      "a folder that the report names, and `/CI/` is the repository's root",
    );
  });

  test("one that names compiled classes is passed over", async () => {
    const sources = ["src/main/java/acme/Cart.java"];
    expect(await resolved({ sources, reports: { report: report(["/ci/target/"], "acme/Cart.java") } })).toEqual(
      sources,
    );
  });
});

describe("JaCoCo's packages", () => {
  const report = (...files: string[]) =>
    `<report name="shop"><package name="com/acme/app">${files.map((name) => `<sourcefile name="${name}"><line nr="1" ci="1"/></sourcefile>`).join("")}</package></report>`;

  test("a file in a folder `com.acme.app`, or in none, is found by its `package` line", async () => {
    const sources = {
      "src/com.acme.app/Cart.java": "package com.acme.app;",
      "src/main/kotlin/Main.kt": "// Shop\npackage com.acme.`app`",
      "tools/Main.kt": "package com.acme.tools",
      "src/main/scala/Jobs.scala": "package com.acme\npackage app",
    };
    const found = await resolved({ sources, reports: { report: report("Cart.java", "Main.kt", "Jobs.scala") } });
    expect(found).toEqual(["src/com.acme.app/Cart.java", "src/main/kotlin/Main.kt", "src/main/scala/Jobs.scala"]);
  });

  test("a file that is nowhere is listed, never dropped in silence", async () => {
    const sources = { "src/com/acme/app/Cart.java": "", "src/other/Lost.java": "package other;" };
    const { notices } = await load({ sources, reports: { report: report("Cart.java", "Lost.java") } });
    expect(notices).toMatchObject([
      { id: "unresolved-paths", level: "warning", message: expect.stringContaining("com/acme/app/Lost.java") },
    ]);
  });

  test.each([
    ["shop-web", "web"],
    ["web", "shop-web"],
  ])("the group %s means the module in %s", async (group, folder) => {
    const sources = ["core", folder].map((module) => `${module}/src/com/acme/app/Util.java`);
    const grouped = report("Util.java").replace(/<package.*package>/, `<group name="${group}">$&</group>`);
    expect(await resolved({ sources, reports: { report: grouped } })).toEqual([sources[1]]);
  });

  test("a project's report does not mean a copy of it further down, while sibling modules stay ambiguous", async () => {
    const sources = ["", "examples/shop/", "tools/shop/"].map((module) => `${module}src/com/acme/app/Cart.java`);
    const reports = { "target/jacoco.xml": report("Cart.java") };
    expect(await resolved({ sources, reports })).toEqual([sources[0]]);
    await expect(resolved({ sources: sources.slice(1), reports })).rejects.toThrow("equally");
  });

  test("of two source sets, the one that the report's other files are in is taken", async () => {
    const sources = ["free/Ads", "paid/Ads", "paid/Licence"].map(
      (path) => `src/${path.replace("/", "/com/acme/app/")}.java`,
    );
    expect(await resolved({ sources, reports: { report: report("Ads.java", "Licence.java") } })).toEqual(
      sources.slice(1),
    );
  });
});

describe("Go's import paths", () => {
  const profile = (...paths: string[]) => `mode: set\n${paths.map((path) => `${path}:1.1,1.9 1 1\n`).join("")}`;

  test("a module's generated file is not another module's", async () => {
    const sources = {
      "api/go.mod": 'module "x.dev/api" // main',
      "api/a.go": "",
      "web/go.mod": "module x.dev/web",
      "web/pb/gen.go": "",
    };
    expect(await resolved({ sources, reports: { report: profile("x.dev/api/a.go", "x.dev/api/pb/gen.go") } })).toEqual([
      "api/a.go",
    ]);
  });

  test("of two modules with one name, the report's own is meant", async () => {
    const sources = { "one/go.mod": "module demo", "one/main.go": "", "two/go.mod": "module demo", "two/main.go": "" };
    expect(await resolved({ sources, reports: { "two/cover.out": profile("demo/main.go") } })).toEqual(["two/main.go"]);
  });

  test("without a go.mod the prefix is inferred", async () => {
    expect(await resolved({ sources: ["cart/a.go"], reports: { report: profile("x.dev/shop/cart/a.go") } })).toEqual([
      "cart/a.go",
    ]);
  });
});

describe("path-map", () => {
  test.each([
    ["/app/src/x.ts", "/app=packages/b"],
    ["C:\\app\\src\\x.ts", "c:\\app\\ = ./packages/b/"],
    ["src/x.ts", "=packages/b"],
    ["src/x.ts", "src=packages/b/src"],
  ])("%s is placed by %s", async (path, entry) => {
    expect(
      await resolved({ sources: TWINS, pathMap: ["/=packages/a", entry], reports: { report: naming(path) } }),
    ).toEqual([TWINS[1]]);
  });

  test("an entry that fits has the last word", async () => {
    const loading = load({
      sources: ["src/x.ts"],
      pathMap: ["/app=gone"],
      reports: { report: naming("/app/src/x.ts") },
    });
    await expect(loading).rejects.toMatchObject({ id: "report-unmatched" });
  });

  test("the entry that the error proposes works", async () => {
    const setting = { sources: ["README.md", "src/cart.js"], reports: { "lcov.info": naming("/ci/dist/cart.js") } };
    const error = await load(setting).catch((thrown) => thrown);
    expect(error.problem).toContain("it names `/ci/dist/cart.js`, while the repository has paths like `src/cart.js`");
    const [, entry] = /`path-map`.*`(.*)`/.exec(error.remedy);
    const coverage = await load({ ...setting, pathMap: [entry] });
    expect(coverage.explain("src/cart.js")).toBe(
      "`/ci/dist/cart.js` in lcov.info: by `path-map`, `/ci/dist/` is `src/`",
    );
    expect(coverage.explain("README.md")).toBeNull();
  });

  test("an entry without `=` is an error", async () => {
    await expect(load({ sources: [], pathMap: ["/app"], reports: { report: "" } })).rejects.toMatchObject({
      id: "bad-path-map",
    });
  });
});
