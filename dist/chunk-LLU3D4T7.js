import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
function i(n,o=(r,e)=>e===r+1){let r=[];for(let e of n){let t=r.at(-1);t&&o(t.end,e)?t.end=e:r.push({start:e,end:e})}return r}function a({start:n,end:o}){return n===o?`${n}`:`${n}-${o}`}function u(n,o){return n.some(({start:r,end:e})=>r<=o&&o<=e)}export{i as a,a as b,u as c};
