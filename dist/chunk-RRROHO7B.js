import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as e}from"./chunk-L7EP53XR.js";function r(u){return u.replace(/[\r\n\t\u2028\u2029]+/g," ").replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,"\uFFFD").replace(/##(?=(vso)?\[)/gi,"# #").replace(/^([\s\u0085]*):(?=:)/,"$1: ")}e(r,"logSafe");export{r as a};
