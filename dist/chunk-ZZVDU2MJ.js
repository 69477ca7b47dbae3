import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{A as x,B as O,C as Z,a as R,b as S,c as _,d as G,f as V,g as B,k as D,l as H,m as T,n as K,o as v,q as z,r as W,s as Y,t as F,u as q,v as J,w as Q,x as X,y as w,z as A}from"./chunk-XDJEHUOO.js";import{a as U}from"./chunk-RRROHO7B.js";import{b as y,c as j,d as P,e as E}from"./chunk-TGPHGWW6.js";import{a as o}from"./chunk-L7EP53XR.js";var ae=1e3,pe=/^(?! )[\p{L}\p{N}\p{M} _.,:;/@#+=*~%!?'"(){}-]+(?<! )$/u,ue=/[\\`*_~[\]<>&|]|^[-+=#]|!$|(?<=^\d+)[.)](?!\d)/g,de=/[@#](?!\s)|:(?=\/\/|[\w+-]+:)|www(?=\.)|gh-(?=\d)/gi;function $(e,n){return e.map((t,r)=>{let s=fe(r===0?{...t,text:t.text.trimStart()}:t),{place:i}=t,p=i&&!i.absent&&n?.lines(i.path,i.range);return p?`[${s}](${ge(p)})`:s}).join("")}o($,"toMarkdown");function fe({text:e,style:n}){let t=P(U(e),ae);return n==="strong"?`**${L(t)}**`:n==="small"?`<sub>${L(t)}</sub>`:n!=="code"?L(t):pe.test(t)?`\`${t}\``:`<code>${L(t)}</code>`}o(fe,"styled");function L(e){return e.replace(de,"$&\u200B").replace(ue,n=>`&#${n.charCodeAt(0)};`).replaceAll("\u200B","&#8203;").replaceAll("$",()=>"<span>$</span>")}o(L,"escapeText");function ge(e){return e.replace(/[^!-\uffff]|[()<>|\\`"]/g,n=>`%${n.charCodeAt(0).toString(16).toUpperCase().padStart(2,"0")}`)}o(ge,"escapeAddress");var k={files:6,misses:5,others:5},me=3,ee=`| | File | What was found |
|:-|:-|:-|
`,d={wanting:["file to test","files to test"],problem:["check to look at","checks to look at"],warning:["warning","warnings"],loss:["file that lost coverage","files that lost coverage"],suite:["suite","suites"],check:["check","checks"],note:["note","notes"],otherFile:["other file","other files"],file:["file","files"]};function te(e,n){let t=o(l=>$(l,n),"text"),r=o(l=>`- ${t(l)}
`,"item"),s=o(l=>`${w[l.verdict]} ${t(Y(l))}

`,"checkRow"),i=o(l=>he(l,e,t),"block"),p=o(l=>$e(l,e,t),"tableRow"),f=Z(e.files),a=f.filter(A),g=e.checks.toSorted(O),m=g.filter(A),b=F(e,"warning").map(l=>`${w.warning} ${t(l)}

`),N=q(e).map(r),c=e.suites.map(l=>r(Q(l,e))),u=a.length>0?d.otherFile:d.file;return[...["fail","warning"].flatMap(l=>{let I=o(le=>le.verdict===l,"has");return[h("open",d.wanting,a.slice(0,k.files).filter(I).map(i)),h("open",d.problem,m.slice(0,k.others).filter(I).map(s))]}),h("open",d.warning,b.slice(0,k.others)),h("open",d.loss,N.slice(0,k.others),`\u{1F4C9} ${J(e)}:
`),h("overflow",d.wanting,a.slice(k.files).map(p),ee),h("overflow",d.problem,m.slice(k.others).map(s)),h("overflow",d.warning,b.slice(k.others)),h("overflow",d.loss,N.slice(k.others)),h("details",d.suite,c,`Coverage by suite:
`),h("details",d.check,g.slice(m.length).map(s)),h("details",d.note,F(e,"info").map(l=>`\u2139\uFE0F ${t(l)}

`)),h("details",u,f.slice(a.length).map(p),ee)]}o(te,"groupsOf");function h(e,n,t,r){return{position:e,noun:n,rows:t,head:r}}o(h,"group");function he(e,n,t){let r=T(e),s=`${w[e.verdict]} **${t(v(e))}**`,i=ne(e,k.misses).map(t).join("<br>");return`${s}${r?` \u2192 ${t(r)}`:""}
> ${i}${oe(e,n,t)}

`}o(he,"fileBlock");function $e(e,n,t){let r=t(S([...ne(e,me),T(e)]," "));return`| ${w[e.verdict]} | ${t(v(e))} | ${r}${oe(e,n,t)} |
`}o($e,"fileRow");function ne(e,n){return[G(e.reason),...D(e,n),...H(e)]}o(ne,"findingsOf");function oe(e,n,t){let r=K(e,n);return r.length>0?`<br><sub>${t(r)}</sub>`:""}o(oe,"aside");var re=3;function Ee(e,n={}){let t=te(e,n.links),r=t.reduce((g,m)=>g+m.rows.length,0),s=o(g=>Buffer.byteLength(g)<=(n.maxBytes??Number.POSITIVE_INFINITY),"fits"),i=se(e,t,r,n);if(s(i))return i;let p;for(let g=0,m=r-1;g<=m;){let b=g+m>>1,N=se(e,t,b,n);s(N)?[p,g]=[N,b+1]:m=b-1}let f=ce(e),a=[`${f}

${y(r,"row")} left out to fit.
`,f,w[x(e)]];return p??a.find(s)??""}o(Ee,"renderMarkdown");function se(e,n,t,r){let s=t,i=new Map,p=n.flatMap(c=>{let u=c.rows.slice(0,s);s-=u.length;let M=c.rows.length-u.length;return M>0&&i.set(c.noun,(i.get(c.noun)??0)+M),u.length>0?[{...c,rows:u}]:[]}),f=o(c=>p.filter(u=>u.position===c),"at"),a=o(({head:c="",rows:u})=>`${c}${u.join("")}`.trimEnd(),"body"),g=o(({rows:c,noun:u})=>y(c.length,`more ${u[0]}`,`more ${u[1]}`),"more"),m=f("details").map(({rows:c,noun:u})=>y(c.length,...u)),b=W(e);return`${[ce(e),$(z(e)),...b?[`> ${$(b)}`]:[],...f("open").map(a),...f("overflow").map(c=>ie(g(c),[a(c)])),...i.size>0?[be(i,r.fullReportUrl)]:[],ie(`Details from testwarden${m.length>0?`: ${m.join(", ")}`:""}`,[...f("details").map(a),`<sub>${$(X(e))}</sub>`])].join(`

`)}
`}o(se,"layOut");function ce(e){return`### ${w[x(e)]} ${$(B(e))}`}o(ce,"headingOf");function ie(e,n){return`<details><summary>${e}</summary>

${n.join(`

`)}

</details>`}o(ie,"fold");function be(e,n){let t=[...e].map(([i,p])=>y(p,...i)),r=`Left out to fit: ${j(t,t.length)}.`;if(!n)return r;let s=$([{text:"the full report",place:{path:""}}],{lines:o(()=>n,"lines")});return`${r} See ${s}.`}o(be,"omission");function _e(e){let n=e.map(a=>({...a,verdict:x(a)})).sort(O),t=n[0]?.verdict??"skip",r=n.filter(({verdict:a})=>a===t),s=`${r.length} of ${y(e.length,"report")}`,i={fail:R`${s} failed: ${C(r)}`,warning:R`${s} ${r.length===1?"needs":"need"} a look: ${C(r)}`,pass:R`${e.length===2?"Both reports":`All ${y(e.length,"report")}`} passed`,skip:R`No report has anything to judge`}[t],p=e.filter(a=>a.outdated),f=p.length>0?`

\u23F3 From an older commit: ${$(C(p))}`:"";return`## ${w[t]} ${$(i)}${f}`}o(_e,"renderOverallHeadline");function C(e){let n=e.map(({label:t})=>t===null?R`the unlabelled one`:V(t));return S(n.length>re?[...n.slice(0,re),R`…`]:n,", ")}o(C,"namesOf");function Ge(e){return`> \u23F3 ${$(R`The report below is from an older commit, ${_(E(e))}.`)}`}o(Ge,"renderOutdatedNote");export{$ as a,Ee as b,_e as c,Ge as d};
