import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as e}from"./chunk-L7EP53XR.js";function o(r){return()=>r}e(o,"listing");export{o as a};
