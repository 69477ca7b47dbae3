import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
var r=class extends Error{constructor(o,e,s){super(`${e} ${s}`);this.id=o;this.problem=e;this.remedy=s}id;problem;remedy;name="InputError"};function a(n){return n instanceof Error?n.message:String(n)}export{r as a,a as b};
