import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{isUtf8 as i}from"node:buffer";function u(n){let[r,t,e,f]=n;return r===255&&t===254||r&&t===0&&e&&f===0?"utf-16le":r===254&&t===255||r===0&&t&&e===0&&f?"utf-16be":null}function o(n){let r=u(n)??(i(n)?"utf-8":"latin1");return new TextDecoder(r).decode(n).replaceAll(`\r
`,`
`)}function c(n){return n.includes(0)&&!u(n)&&!i(n)?null:o(n)}function d(n){let r=n.split(`
`);return r.at(-1)===""&&r.pop(),r}export{u as a,o as b,c,d};
