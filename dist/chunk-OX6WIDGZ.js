import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as n}from"./chunk-L7EP53XR.js";function e(r){try{return JSON.parse(r)}catch{return}}n(e,"parseJson");export{e as a};
