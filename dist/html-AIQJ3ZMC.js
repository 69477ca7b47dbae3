import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as u,b as K}from"./chunk-DWNJ5U7X.js";import{A as Y,B as _,C as G,a as w,b as $,c as y,d as j,g as L,k as q,l as M,m as O,n as D,p as F,q as I,r as A,s as H,t as x,u as N,v as z,w as E,x as P,z as V}from"./chunk-3DDLVXS7.js";import"./chunk-4M6M27KZ.js";import"./chunk-QEFSTYAH.js";import{d as v}from"./chunk-FQ64SEJE.js";import"./chunk-LLU3D4T7.js";import{b as C,d as T}from"./chunk-5F2DO7W7.js";import"./chunk-4OTMHKU4.js";var k=3,ee=1e3,te={ran:"\u2713 ran",missed:"\u2717 never ran",partial:"\u25D0 partly"};function B({before:e,after:i,hunks:d}){let[o,a]=[v(e),v(i)],r=(s,t,f)=>a.slice(t,f).map((p,m)=>({kind:s,line:t+m+1,text:p})),n=(s,t,f,p)=>{let m=t-s-f-p;return m<=1?r("same",s,t):[...r("same",s,s+f),{kind:"folded",count:m},...r("same",t-p,t)]},l=0,c=d.flatMap(({oldStart:s,oldCount:t,newStart:f,newCount:p},m)=>{let b=p===0?f:f-1,Q=n(l,b,m===0?0:k,k),U=t===0?[]:o.slice(s-1,s-1+t);return l=b+p,[...Q,...U.map(Z=>({kind:"removed",text:Z})),...r("added",b,l)]});return c.length===0?[]:[...c,...n(l,a.length,k,0)]}function W(e,i,d){let o=new Map;for(let n of i?.covered??[])o.set(n,"ran");for(let n of i?.uncovered??[])o.set(n,"missed");for(let n of i?.partial??[])o.set(n,"partial");let a=n=>{if(n.kind==="folded")return`<tr class="folded"><td><td><td><td>\u22EF ${C(n.count,"unchanged line")}</tr>`;let l=u(T(n.text,ee));if(n.kind==="removed")return`<tr class="removed"><td><td><td>\u2212<td><del>${l}</del></tr>`;let c=o.get(n.line),s=[n.line,c?te[c]:"",n.kind==="added"?"+":"",l];return`<tr id="${d(n.line)}" class="${c??n.kind}"><td>${s.join("<td>")}</tr>`};return`<table class="diff"><thead><tr><th>Line<th>In tests<th aria-label="Change"><th>Source</thead><tbody>
${e.map(a).join(`
`)}
</table>`}var X=`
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
`;var ne={fail:"\u2717 Fail",warning:"! Warning",pass:"\u2713 Pass",skip:"\u2013 Skip"},re="default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";function we(e,i){let d=new Map(i.map(t=>[t.path,t])),o=G(e.files).map((t,f)=>{let p=t.status==="deleted"?void 0:d.get(t.path);return{file:t,id:`file-${f+1}`,rows:p?B(p):[]}}),a=ie(o),r=t=>K(t,a),l=[...e.checks.map(t=>({verdict:t.verdict,words:H(t)})),...x(e,"warning").map(t=>({verdict:"warning",words:t}))].sort(_).map(({verdict:t,words:f})=>`${R(t)} ${r(f)}`),c=L(e),s=[`<h1>${R(Y(e))} ${r(c)}</h1>`,S(r(I(e))),S(r(A(e)??[])),g(l,"tagged"),h("Changed files",o.map(t=>ae(t,e,r)).join(`
`)),h(z(e),g(N(e).map(r))),h("Coverage by suite",g(e.suites.map(t=>r(E(t,e))))),h("Notes",g(x(e,"info").map(r))),`<footer>Made by testwarden. ${r(P(e))}</footer>`];return`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${re}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${u(c.map(({text:t})=>t).join(""))} \xB7 testwarden</title>
<style>${X}</style>
${s.filter(t=>t!=="").join(`
`)}
</html>
`}function ie(e){let i=new Map(e.map(({file:d,id:o,rows:a})=>[d.path,{id:o,lines:new Set(a.flatMap(r=>"line"in r?[r.line]:[]))}]));return({path:d,range:o})=>{let a=i.get(d);return a?o&&a.lines.has(o.start)?J(a.id,o.start):a.id:null}}function J(e,i){return`${e}-line-${i}`}function ae({file:e,id:i,rows:d},o,a){let r=[...q(e,Number.POSITIVE_INFINITY),...M(e)].map(a),n=O(e),l=$([w`Gate ${y(e.gate)}`,...e.tests.map(F)]," \xB7 "),c=a($([e.oldPath===null?w`${e.status}`:null,D(e,o)]," \xB7 "));return[`<details id="${i}"${V(e)?" open":""}>`,`<summary>${R(e.verdict)} ${a(y(e.path))} <span class="quiet">${c}</span></summary>`,`<div class="findings">${S(a(j(e.reason)))}`,g(n?[...r,`<strong>${a(n)}</strong>`]:r),`<p class="quiet">${a(l)}</p></div>`,d.length>0?W(d,e.lines,s=>J(i,s)):"","</details>"].join("")}function R(e){return`<span class="tag ${e}">${ne[e]}</span>`}function S(e){return e&&`<p>${e}</p>`}function g(e,i){return e.length===0?"":`<ul${i?` class="${i}"`:""}>${e.map(d=>`
<li>${d}`).join("")}
</ul>`}function h(e,i){return i&&`<h2>${e}</h2>
${i}`}export{we as renderHtml};
