import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{g as a,h as b}from"./chunk-RK433W2Y.js";import"./chunk-4TDKZMVM.js";import"./chunk-HRBTCTYL.js";import"./chunk-KSDBBJBR.js";import"./chunk-5DVFUPQN.js";import"./chunk-RVGKMXYT.js";import"./chunk-5F2DO7W7.js";import"./chunk-4OTMHKU4.js";export{b as cannotWrite,a as claimTree};
