import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
function t(r){return new URL("./"+r,import.meta.url)}export{t as a};
