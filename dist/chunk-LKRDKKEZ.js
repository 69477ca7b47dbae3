import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as i}from"./chunk-L7EP53XR.js";function a(n,o=(r,e)=>e===r+1){let r=[];for(let e of n){let t=r.at(-1);t&&o(t.end,e)?t.end=e:r.push({start:e,end:e})}return r}i(a,"toRanges");function s({start:n,end:o}){return n===o?`${n}`:`${n}-${o}`}i(s,"formatRange");export{a,s as b};
