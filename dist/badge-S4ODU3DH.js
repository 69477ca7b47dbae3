import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as c}from"./chunk-DWNJ5U7X.js";import{e as m}from"./chunk-QEFSTYAH.js";import{d as h}from"./chunk-5F2DO7W7.js";import"./chunk-4OTMHKU4.js";var d=[[80,"#1f7a37"],[60,"#8f6200"],[0,"#c22a33"]],w="#68717b",A="#3f4750",f=6,O=40;function L({project:i,label:n}){let t=i?.percent??null,e=n===null?"coverage":`${h(n,O)} coverage`,o=m(t),p=d.find(([s])=>t!==null&&t>=s)?.[1]??w,r=u(e)+2*f,l=u(o)+2*f,g=c(`${e}: ${o}`),a=(s,$)=>`<text x="${$+f}" y="14" textLength="${u(s)}" lengthAdjust="spacingAndGlyphs">${c(s)}</text>`;return`<svg xmlns="http://www.w3.org/2000/svg" width="${r+l}" height="20" role="img" aria-label="${g}">
<title>${g}</title>
<clipPath id="corners"><rect width="${r+l}" height="20" rx="3"/></clipPath>
<g clip-path="url(#corners)">
<rect width="${r}" height="20" fill="${A}"/>
<rect x="${r}" width="${l}" height="20" fill="${p}"/>
</g>
<g fill="#fff" font-family="Verdana,DejaVu Sans,sans-serif" font-size="11">
${a(e,0)}
${a(o,r)}
</g>
</svg>
`}function u(i){let n=[...i].map(t=>/[ .,:/fijlrt-]/.test(t)?4:/[%mwMW\u2e80-\u{10ffff}]/u.test(t)?11:6.8);return Math.round(n.reduce((t,e)=>t+e,0))}export{L as renderBadge};
