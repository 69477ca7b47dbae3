import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{isAbsolute as s,relative as r,sep as o}from"node:path";function u(t,i){let n=r(t,i).split(o).join("/");return s(n)||n===".."||n.startsWith("../")?null:n}function l(t,i){return t===""||i===t||i.startsWith(`${t}/`)}export{u as a,l as b};
