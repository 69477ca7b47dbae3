import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
function u(e){return e.replace(/[\r\n\t\u2028\u2029]+/g," ").replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,"\uFFFD").replace(/##(?=(vso)?\[)/gi,"# #").replace(/^([\s\u0085]*):(?=:)/,"$1: ")}export{u as a};
