import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{g as a,h as b}from"./chunk-GCJR34Q4.js";import"./chunk-EJ6KUWIB.js";import"./chunk-QWGWOZTQ.js";import"./chunk-BN2ZZDOM.js";import"./chunk-VKAUVBRC.js";import"./chunk-TGPHGWW6.js";import"./chunk-HFYYYSCF.js";import"./chunk-L7EP53XR.js";export{b as cannotWrite,a as claimTree};
