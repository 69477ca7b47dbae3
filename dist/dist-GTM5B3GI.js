import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a}from"./chunk-Q5QG2YVA.js";import"./chunk-L7EP53XR.js";export default a();
