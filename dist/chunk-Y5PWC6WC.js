import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as t}from"./chunk-L7EP53XR.js";import{isUtf8 as u}from"node:buffer";function o(n){let[r,e,f,i]=n;return r===255&&e===254||r&&e===0&&f&&i===0?"utf-16le":r===254&&e===255||r===0&&e&&f===0&&i?"utf-16be":null}t(o,"utf16Of");function l(n){let r=o(n)??(u(n)?"utf-8":"latin1");return new TextDecoder(r).decode(n).replaceAll(`\r
`,`
`)}t(l,"decodeText");function d(n){return n.includes(0)&&!o(n)&&!u(n)?null:l(n)}t(d,"decodeSource");function x(n){let r=n.split(`
`);return r.at(-1)===""&&r.pop(),r}t(x,"linesOf");export{o as a,l as b,d as c,x as d};
