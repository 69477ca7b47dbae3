import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as f}from"./chunk-PNYE2I4Y.js";import{e as p}from"./chunk-UF5MGVDY.js";import{d as m}from"./chunk-TGPHGWW6.js";import{a as i}from"./chunk-L7EP53XR.js";var w=[[80,"#1f7a37"],[60,"#8f6200"],[0,"#c22a33"]],A="#68717b",O="#3f4750",u=6,x=40;function C({project:o,label:n}){let t=o?.percent??null,e=n===null?"coverage":`${m(n,x)} coverage`,l=p(t),$=w.find(([s])=>t!==null&&t>=s)?.[1]??A,r=g(e)+2*u,c=g(l)+2*u,a=f(`${e}: ${l}`),h=i((s,d)=>`<text x="${d+u}" y="14" textLength="${g(s)}" lengthAdjust="spacingAndGlyphs">${f(s)}</text>`,"words");return`<svg xmlns="http://www.w3.org/2000/svg" width="${r+c}" height="20" role="img" aria-label="${a}">
<title>${a}</title>
<clipPath id="corners"><rect width="${r+c}" height="20" rx="3"/></clipPath>
<g clip-path="url(#corners)">
<rect width="${r}" height="20" fill="${O}"/>
<rect x="${r}" width="${c}" height="20" fill="${$}"/>
</g>
<g fill="#fff" font-family="Verdana,DejaVu Sans,sans-serif" font-size="11">
${h(e,0)}
${h(l,r)}
</g>
</svg>
`}i(C,"renderBadge");function g(o){let n=[...o].map(t=>/[ .,:/fijlrt-]/.test(t)?4:/[%mwMW\u2e80-\u{10ffff}]/u.test(t)?11:6.8);return Math.round(n.reduce((t,e)=>t+e,0))}i(g,"widthOf");export{C as renderBadge};
