import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a}from"./chunk-WGZKCT6R.js";import"./chunk-4OTMHKU4.js";export default a();
