import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
function i(n){let e=(t,o)=>r=>n?`\x1B[${t}m${r}\x1B[${o}m`:r;return{red:e(31,39),green:e(32,39),yellow:e(33,39),dim:e(2,22),bold:e(1,22)}}export{i as a};
