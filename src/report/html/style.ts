// The HTML page's style sheet, in light and dark.
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #fff; --panel: #f5f7f9; --rule: #d3d9df; --text: #1d2329; --quiet: #56606b; --link: #0a5cc2;
  --fail: #b81f2b; --warning: #7d5400; --pass: #16692f; --skip: var(--quiet);
  --missed: #ffe9e8; --partial: #fff5cc; --ran: #e6f7ea;
  --keyword: #8a2bb0; --string: #0b5394; --number: #8a4600;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f1318; --panel: #181e25; --rule: #39424c; --text: #e7ecf1; --quiet: #a0aab5; --link: #6cb0ff;
    --fail: #ff9088; --warning: #e6bb4f; --pass: #62d07a;
    --missed: #3b1a1d; --partial: #352b10; --ran: #122a1a;
    --keyword: #d6a2f5; --string: #9ccbff; --number: #f0b472;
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
ul.tagged, ul.index { padding: 0; list-style: none; }
ul.index { margin: 1rem 0; padding: .4rem 0; border-block: 1px solid var(--rule); }
li { margin: .2rem 0; }
a { color: var(--link); }
code, .diff { font: 13px/1.55 ui-monospace, Menlo, Consolas, monospace; }
h1 code { font-size: 90%; font-weight: inherit; }
footer, small, .quiet { color: var(--quiet); font-size: .875rem; font-weight: normal; }
li > small { display: inline-block; }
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
.evidence { margin: .25rem 0; border: 0; } .evidence summary { padding: 0; background: none; }
.findings { padding: .25rem .75rem; scroll-margin-top: 5rem; }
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
.missed, .lost, .uncalled { background: var(--missed); } :is(.missed, .lost, .uncalled) td:nth-child(2) { color: var(--fail); font-weight: 700; }
.partial { background: var(--partial); } .partial td:nth-child(2) { color: var(--warning); }
.mutant { background: var(--partial); } .mutant td:nth-child(2) { color: var(--warning); font-weight: 700; }
mark { background: none; color: inherit; font-weight: 700; text-decoration: underline; }
.keyword { color: var(--keyword); } .string { color: var(--string); } .number { color: var(--number); }
.comment { color: var(--quiet); font-style: italic; }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(21rem, 100%), 1fr)); gap: .75rem; align-items: start; }
figure { margin: 0; padding: .6rem .75rem .2rem; border: 1px solid var(--rule); border-radius: 6px; }
figcaption { display: grid; grid-template-columns: 1fr auto; column-gap: .75rem; } .change { grid-column: 1 / -1; text-align: right; }
.plot { display: grid; grid-template-columns: auto 1fr; column-gap: .5rem; margin-top: .9rem; white-space: nowrap; }
.scale { display: grid; align-content: space-between; margin: -.5rem 0; font-size: .75rem; line-height: 1rem; text-align: right; }
.scale:has(:only-child) { align-content: center; }
.plot svg { display: block; width: 100%; height: 5.5rem; border-block: 1px dashed var(--rule); overflow: visible; }
.plot p { display: flex; grid-column: 2; justify-content: space-between; margin: .3rem 0 0; font-size: .75rem; }
.values { margin: 0; border: 0; overflow-x: auto; } .values summary { padding: .7rem 0; background: none; font-size: .875rem; outline-offset: -2px; }
.values table { width: 100%; margin-bottom: .5rem; border-collapse: collapse; font-size: .8rem; white-space: nowrap; }
.values :is(th, td) { padding: .15rem .2rem; border-top: 1px solid var(--rule); text-align: left; }
.values :is(th, td):nth-child(n + 3) { text-align: right; }
.ranges a { display: inline-block; padding: .2rem .15rem; }
polyline { fill: none; stroke: var(--link); stroke-width: 1.5; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
.rows { margin: 0; padding: 0; list-style: none; }
.row { display: flex; align-items: center; gap: .75rem; margin: 0; padding: .2rem .75rem; }
summary.row::before { content: "▸"; } [open] > summary.row::before { content: "▾"; }
.row code { flex: 1; } .row > span { white-space: nowrap; } .row > span:last-child { min-width: 3.6em; text-align: right; }
progress { width: min(8rem, 12vw); accent-color: var(--pass); }
.diff :is(.missed, .lost) td:first-child { border-left: 4px solid var(--fail); }
.diff .partial td:first-child { border-left: 4px dotted var(--warning); }
.legend { display: none; } .legend span { margin-right: .6em; white-space: nowrap; }
@media (max-width: 40rem) {
  body { padding-inline: .5rem; }
  .legend { display: block; }
  .word { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
  .diff :is(th, td) { padding-inline: .2rem; }
}
`;
