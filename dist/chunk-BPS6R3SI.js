import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as r}from"./chunk-L7EP53XR.js";function e(t){return new URL("./"+t,import.meta.url)}r(e,"assetUrl");export{e as a};
