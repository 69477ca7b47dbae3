import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a}from"./chunk-7UFLP5NF.js";import"./chunk-UJMD2H2E.js";import"./chunk-7SSGNBMO.js";import"./chunk-YB3KHWQU.js";import"./chunk-EJEUKAEX.js";import"./chunk-LLU3D4T7.js";import"./chunk-RVHZB3TN.js";import"./chunk-4KRFMUZC.js";import"./chunk-4OTMHKU4.js";export{a as parseFile};
