import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as h,b as B}from"./chunk-PNYE2I4Y.js";import{A as _,B as G,C as K,a as $,b as y,c as x,d as L,g as q,k as M,l as O,m as D,n as F,p as I,q as A,r as H,s as N,t as k,u as z,v as E,w as P,x as V,z as Y}from"./chunk-XDJEHUOO.js";import"./chunk-LKRDKKEZ.js";import"./chunk-UF5MGVDY.js";import"./chunk-3RXWI5EU.js";import{b as T,d as j}from"./chunk-TGPHGWW6.js";import{d as w}from"./chunk-Y5PWC6WC.js";import{a as s}from"./chunk-L7EP53XR.js";var R=3,te=1e3,ne={ran:"\u2713 ran",missed:"\u2717 never ran",partial:"\u25D0 partly"};function W({before:e,after:i,hunks:l}){let[o,a]=[w(e),w(i)],r=s((d,t,p)=>a.slice(t,p).map((m,g)=>({kind:d,line:t+g+1,text:m})),"run"),n=s((d,t,p,m)=>{let g=t-d-p-m;return g<=1?r("same",d,t):[...r("same",d,d+p),{kind:"folded",count:g},...r("same",t-m,t)]},"unchanged"),c=0,f=l.flatMap(({oldStart:d,oldCount:t,newStart:p,newCount:m},g)=>{let v=m===0?p:p-1,U=n(c,v,g===0?0:R,R),Z=t===0?[]:o.slice(d-1,d-1+t);return c=v+m,[...U,...Z.map(ee=>({kind:"removed",text:ee})),...r("added",v,c)]});return f.length===0?[]:[...f,...n(c,a.length,R,0)]}s(W,"diffRowsOf");function X(e,i,l){let o=new Map;for(let n of i?.covered??[])o.set(n,"ran");for(let n of i?.uncovered??[])o.set(n,"missed");for(let n of i?.partial??[])o.set(n,"partial");let a=s(n=>{if(n.kind==="folded")return`<tr class="folded"><td><td><td><td>\u22EF ${T(n.count,"unchanged line")}</tr>`;let c=h(j(n.text,te));if(n.kind==="removed")return`<tr class="removed"><td><td><td>\u2212<td><del>${c}</del></tr>`;let f=o.get(n.line),d=[n.line,f?ne[f]:"",n.kind==="added"?"+":"",c];return`<tr id="${l(n.line)}" class="${f??n.kind}"><td>${d.join("<td>")}</tr>`},"tableRow");return`<table class="diff"><thead><tr><th>Line<th>In tests<th aria-label="Change"><th>Source</thead><tbody>
${e.map(a).join(`
`)}
</table>`}s(X,"diffTable");var J=`
:root {
  color-scheme: light dark;
  --page: #fff; --panel: #f5f7f9; --rule: #d3d9df; --text: #1d2329; --quiet: #56606b; --link: #0a5cc2;
  --fail: #b81f2b; --warning: #7d5400; --pass: #16692f; --skip: var(--quiet);
  --missed: #ffe9e8; --partial: #fff5cc; --ran: #e6f7ea;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f1318; --panel: #181e25; --rule: #39424c; --text: #e7ecf1; --quiet: #a0aab5; --link: #6cb0ff;
    --fail: #ff9088; --warning: #e6bb4f; --pass: #62d07a;
    --missed: #3b1a1d; --partial: #352b10; --ran: #122a1a;
  }
}
* { box-sizing: border-box; }
body {
  max-width: 68rem; margin: 0 auto; padding: 1.5rem 1rem; background: var(--page); color: var(--text);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
}
h1 { margin: 0; font-size: 1.6rem; }
h2 { margin: 1.75rem 0 .5rem; font-size: 1.1rem; }
p, ul { margin: .5rem 0; }
ul { padding-left: 1.25rem; }
ul.tagged { padding: 0; list-style: none; }
li { margin: .2rem 0; }
a { color: var(--link); }
code, .diff { font: 13px/1.55 ui-monospace, Menlo, Consolas, monospace; }
h1 code { font-size: 90%; font-weight: inherit; }
footer, small, .quiet { color: var(--quiet); font-size: .875rem; font-weight: normal; }
footer { margin-top: 2rem; }
.tag {
  display: inline-block; min-width: 6.6em; margin-right: .3rem; padding: 0 .5em; border: 1px solid; border-radius: 1em;
  font-size: .8rem; font-weight: 600; text-align: center; white-space: nowrap;
}
h1 .tag { min-width: 0; font-size: 1.1rem; vertical-align: .15em; }
.fail { color: var(--fail); } .warning { color: var(--warning); } .pass { color: var(--pass); } .skip { color: var(--skip); }
details { margin: .75rem 0; border: 1px solid var(--rule); border-radius: 6px; overflow: hidden; }
summary { padding: .5rem .75rem; background: var(--panel); cursor: pointer; }
summary code { font-weight: 600; }
.findings { padding: .25rem .75rem; }
.diff { width: 100%; border-collapse: collapse; border-top: 1px solid var(--rule); tab-size: 4; }
.diff th { padding: .15rem .6rem; color: var(--quiet); font: .75rem/1.5 system-ui, sans-serif; text-align: left; white-space: nowrap; }
.diff td { padding: 0 .6rem; vertical-align: top; white-space: nowrap; }
.diff td:nth-child(1) { border-left: 4px solid transparent; color: var(--quiet); text-align: right; }
.diff td:nth-child(-n + 3) { user-select: none; }
.diff td:nth-child(3) { padding: 0; }
.diff td:nth-child(4) { width: 100%; white-space: pre-wrap; }
.diff tr { scroll-margin-top: 30vh; }
.diff tr:target { outline: 2px solid var(--link); outline-offset: -2px; }
.same, .removed, .folded { color: var(--quiet); }
.folded { background: var(--panel); }
.ran { background: var(--ran); } .ran td:nth-child(2) { color: var(--pass); }
.missed { background: var(--missed); } .missed td:nth-child(2) { color: var(--fail); font-weight: 700; }
.partial { background: var(--partial); } .partial td:nth-child(2) { color: var(--warning); }
.diff .missed td:first-child { border-left: 4px solid var(--fail); }
.diff .partial td:first-child { border-left: 4px dotted var(--warning); }
`;var re={fail:"\u2717 Fail",warning:"! Warning",pass:"\u2713 Pass",skip:"\u2013 Skip"},ie="default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";function ye(e,i){let l=new Map(i.map(t=>[t.path,t])),o=K(e.files).map((t,p)=>{let m=t.status==="deleted"?void 0:l.get(t.path);return{file:t,id:`file-${p+1}`,rows:m?W(m):[]}}),a=ae(o),r=s(t=>B(t,a),"html"),c=[...e.checks.map(t=>({verdict:t.verdict,words:N(t)})),...k(e,"warning").map(t=>({verdict:"warning",words:t}))].sort(G).map(({verdict:t,words:p})=>`${S(t)} ${r(p)}`),f=q(e),d=[`<h1>${S(_(e))} ${r(f)}</h1>`,C(r(A(e))),C(r(H(e)??[])),u(c,"tagged"),b("Changed files",o.map(t=>oe(t,e,r)).join(`
`)),b(E(e),u(z(e).map(r))),b("Coverage by suite",u(e.suites.map(t=>r(P(t,e))))),b("Notes",u(k(e,"info").map(r))),`<footer>Made by testwarden. ${r(V(e))}</footer>`];return`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${ie}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${h(f.map(({text:t})=>t).join(""))} \xB7 testwarden</title>
<style>${J}</style>
${d.filter(t=>t!=="").join(`
`)}
</html>
`}s(ye,"renderHtml");function ae(e){let i=new Map(e.map(({file:l,id:o,rows:a})=>[l.path,{id:o,lines:new Set(a.flatMap(r=>"line"in r?[r.line]:[]))}]));return({path:l,range:o})=>{let a=i.get(l);return a?o&&a.lines.has(o.start)?Q(a.id,o.start):a.id:null}}s(ae,"anchorsOf");function Q(e,i){return`${e}-line-${i}`}s(Q,"lineAnchor");function oe({file:e,id:i,rows:l},o,a){let r=[...M(e,Number.POSITIVE_INFINITY),...O(e)].map(a),n=D(e),c=y([$`Gate ${x(e.gate)}`,...e.tests.map(I)]," \xB7 "),f=a(y([e.oldPath===null?$`${e.status}`:null,F(e,o)]," \xB7 "));return[`<details id="${i}"${Y(e)?" open":""}>`,`<summary>${S(e.verdict)} ${a(x(e.path))} <span class="quiet">${f}</span></summary>`,`<div class="findings">${C(a(L(e.reason)))}`,u(n?[...r,`<strong>${a(n)}</strong>`]:r),`<p class="quiet">${a(c)}</p></div>`,l.length>0?X(l,e.lines,d=>Q(i,d)):"","</details>"].join("")}s(oe,"fileSection");function S(e){return`<span class="tag ${e}">${re[e]}</span>`}s(S,"tag");function C(e){return e&&`<p>${e}</p>`}s(C,"paragraph");function u(e,i){return e.length===0?"":`<ul${i?` class="${i}"`:""}>${e.map(l=>`
<li>${l}`).join("")}
</ul>`}s(u,"list");function b(e,i){return i&&`<h2>${e}</h2>
${i}`}s(b,"titled");export{ye as renderHtml};
