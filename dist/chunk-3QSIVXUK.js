import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{b as t}from"./chunk-RKXFEE35.js";import{setFlagsFromString as r}from"node:v8";function n(){t().then(e)}function e(){r("--max-inlined-bytecode-size-cumulative=200 --semi-space-growth-factor=16"),process.versions.v8.startsWith("11.")&&r("--interrupt-budget=400000")}export{n as a};
