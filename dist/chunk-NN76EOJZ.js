import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as r}from"./chunk-L7EP53XR.js";function l(t){let e=r((o,i)=>n=>t?`\x1B[${o}m${n}\x1B[${i}m`:n,"style");return{red:e(31,39),green:e(32,39),yellow:e(33,39),dim:e(2,22),bold:e(1,22)}}r(l,"painter");export{l as a};
