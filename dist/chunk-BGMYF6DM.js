import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{A as S,B as x,C as X,a as k,b as N,c as E,d as _,f as G,g as V,k as U,l as D,m as M,n as H,o as T,q as K,r as z,s as W,t as v,u as Y,v as q,w as J,x as Q,y as b,z as F}from"./chunk-3DDLVXS7.js";import{a as B}from"./chunk-TLGASMZO.js";import{b as R,c as I,d as j,e as P}from"./chunk-5F2DO7W7.js";var le=1e3,ae=/^(?! )[\p{L}\p{N}\p{M} _.,:;/@#+=*~%!?'"(){}-]+(?<! )$/u,pe=/[\\`*_~[\]<>&|]|^[-+=#]|!$|(?<=^\d+)[.)](?!\d)/g,ue=/[@#](?!\s)|:(?=\/\/|[\w+-]+:)|www(?=\.)|gh-(?=\d)/gi;function h(e,n){return e.map((t,o)=>{let r=de(o===0?{...t,text:t.text.trimStart()}:t),{place:s}=t,a=s&&!s.absent&&n?.lines(s.path,s.range);return a?`[${r}](${fe(a)})`:r}).join("")}function de({text:e,style:n}){let t=j(B(e),le);return n==="strong"?`**${O(t)}**`:n==="small"?`<sub>${O(t)}</sub>`:n!=="code"?O(t):ae.test(t)?`\`${t}\``:`<code>${O(t)}</code>`}function O(e){return e.replace(ue,"$&\u200B").replace(pe,n=>`&#${n.charCodeAt(0)};`).replaceAll("\u200B","&#8203;").replaceAll("$",()=>"<span>$</span>")}function fe(e){return e.replace(/[^!-\uffff]|[()<>|\\`"]/g,n=>`%${n.charCodeAt(0).toString(16).toUpperCase().padStart(2,"0")}`)}var w={files:6,misses:5,others:5},ge=3,Z=`| | File | What was found |
|:-|:-|:-|
`,u={wanting:["file to test","files to test"],problem:["check to look at","checks to look at"],warning:["warning","warnings"],loss:["file that lost coverage","files that lost coverage"],suite:["suite","suites"],check:["check","checks"],note:["note","notes"],otherFile:["other file","other files"],file:["file","files"]};function ee(e,n){let t=c=>h(c,n),o=c=>`- ${t(c)}
`,r=c=>`${b[c.verdict]} ${t(W(c))}

`,s=c=>me(c,e,t),a=c=>he(c,e,t),d=X(e.files),l=d.filter(F),f=e.checks.toSorted(x),g=f.filter(F),$=v(e,"warning").map(c=>`${b.warning} ${t(c)}

`),y=Y(e).map(o),i=e.suites.map(c=>o(J(c,e))),p=l.length>0?u.otherFile:u.file;return[...["fail","warning"].flatMap(c=>{let C=ce=>ce.verdict===c;return[m("open",u.wanting,l.slice(0,w.files).filter(C).map(s)),m("open",u.problem,g.slice(0,w.others).filter(C).map(r))]}),m("open",u.warning,$.slice(0,w.others)),m("open",u.loss,y.slice(0,w.others),`\u{1F4C9} ${q(e)}:
`),m("overflow",u.wanting,l.slice(w.files).map(a),Z),m("overflow",u.problem,g.slice(w.others).map(r)),m("overflow",u.warning,$.slice(w.others)),m("overflow",u.loss,y.slice(w.others)),m("details",u.suite,i,`Coverage by suite:
`),m("details",u.check,f.slice(g.length).map(r)),m("details",u.note,v(e,"info").map(c=>`\u2139\uFE0F ${t(c)}

`)),m("details",p,d.slice(l.length).map(a),Z)]}function m(e,n,t,o){return{position:e,noun:n,rows:t,head:o}}function me(e,n,t){let o=M(e),r=`${b[e.verdict]} **${t(T(e))}**`,s=te(e,w.misses).map(t).join("<br>");return`${r}${o?` \u2192 ${t(o)}`:""}
> ${s}${ne(e,n,t)}

`}function he(e,n,t){let o=t(N([...te(e,ge),M(e)]," "));return`| ${b[e.verdict]} | ${t(T(e))} | ${o}${ne(e,n,t)} |
`}function te(e,n){return[_(e.reason),...U(e,n),...D(e)]}function ne(e,n,t){let o=H(e,n);return o.length>0?`<br><sub>${t(o)}</sub>`:""}var oe=3;function Ie(e,n={}){let t=ee(e,n.links),o=t.reduce((f,g)=>f+g.rows.length,0),r=f=>Buffer.byteLength(f)<=(n.maxBytes??Number.POSITIVE_INFINITY),s=re(e,t,o,n);if(r(s))return s;let a;for(let f=0,g=o-1;f<=g;){let $=f+g>>1,y=re(e,t,$,n);r(y)?[a,f]=[y,$+1]:g=$-1}let d=ie(e),l=[`${d}

${R(o,"row")} left out to fit.
`,d,b[S(e)]];return a??l.find(r)??""}function re(e,n,t,o){let r=t,s=new Map,a=n.flatMap(i=>{let p=i.rows.slice(0,r);r-=p.length;let L=i.rows.length-p.length;return L>0&&s.set(i.noun,(s.get(i.noun)??0)+L),p.length>0?[{...i,rows:p}]:[]}),d=i=>a.filter(p=>p.position===i),l=({head:i="",rows:p})=>`${i}${p.join("")}`.trimEnd(),f=({rows:i,noun:p})=>R(i.length,`more ${p[0]}`,`more ${p[1]}`),g=d("details").map(({rows:i,noun:p})=>R(i.length,...p)),$=z(e);return`${[ie(e),h(K(e)),...$?[`> ${h($)}`]:[],...d("open").map(l),...d("overflow").map(i=>se(f(i),[l(i)])),...s.size>0?[$e(s,o.fullReportUrl)]:[],se(`Details from testwarden${g.length>0?`: ${g.join(", ")}`:""}`,[...d("details").map(l),`<sub>${h(Q(e))}</sub>`])].join(`

`)}
`}function ie(e){return`### ${b[S(e)]} ${h(V(e))}`}function se(e,n){return`<details><summary>${e}</summary>

${n.join(`

`)}

</details>`}function $e(e,n){let t=[...e].map(([s,a])=>R(a,...s)),o=`Left out to fit: ${I(t,t.length)}.`;if(!n)return o;let r=h([{text:"the full report",place:{path:""}}],{lines:()=>n});return`${o} See ${r}.`}function je(e){let n=e.map(l=>({...l,verdict:S(l)})).sort(x),t=n[0]?.verdict??"skip",o=n.filter(({verdict:l})=>l===t),r=`${o.length} of ${R(e.length,"report")}`,s={fail:k`${r} failed: ${A(o)}`,warning:k`${r} ${o.length===1?"needs":"need"} a look: ${A(o)}`,pass:k`${e.length===2?"Both reports":`All ${R(e.length,"report")}`} passed`,skip:k`No report has anything to judge`}[t],a=e.filter(l=>l.outdated),d=a.length>0?`

\u23F3 From an older commit: ${h(A(a))}`:"";return`## ${b[t]} ${h(s)}${d}`}function A(e){let n=e.map(({label:t})=>t===null?k`the unlabelled one`:G(t));return N(n.length>oe?[...n.slice(0,oe),k`…`]:n,", ")}function Pe(e){return`> \u23F3 ${h(k`The report below is from an older commit, ${E(P(e))}.`)}`}export{h as a,Ie as b,je as c,Pe as d};
