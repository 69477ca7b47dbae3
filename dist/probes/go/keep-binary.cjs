// `go test -exec` starts this in place of each test binary, which it keeps together with how Go would have run it.
const { copyFileSync, writeFileSync } = require("node:fs");
const { extname, join } = require("node:path");

const [built, ...args] = process.argv.slice(2);
const name = join(__dirname, "../binaries", String(process.pid));
const program = name + extname(built);
copyFileSync(built, program);
writeFileSync(`${name}.json`, JSON.stringify({ program, args, cwd: process.cwd(), env: process.env }));
