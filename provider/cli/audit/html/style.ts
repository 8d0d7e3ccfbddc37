/** The page's style sheet. Paper is always light. */
export const STYLE = `
:root { color-scheme: light; --page: #f6f7f9; --card: #fff; --text: #1b2028; --muted: #566070; --line: #d3d8e0;
  --link: #1f56c4; --high: #b3261e; --high-fill: #fdeceb; --medium: #8a5300; --medium-fill: #fff3dc; --low: #3d5673;
  --low-fill: #e8eef6; --valid: #5b84c4; }
@media screen and (prefers-color-scheme: dark) {
  :root { color-scheme: dark; --page: #12151a; --card: #1b2027; --text: #e6e9ee; --muted: #a0aab8; --line: #3b4452;
    --link: #8db4ff; --high: #ff9a92; --high-fill: #43201f; --medium: #f2c069; --medium-fill: #3b2e14; --low: #b3c8e4;
    --low-fill: #263344; }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0 auto; padding: 24px; max-width: 1280px; background: var(--page); color: var(--text);
  font: 14px/1.45 system-ui, "Segoe UI", Arial, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 26px; }
h2 { margin: 30px 0 10px; font-size: 19px; break-after: avoid; }
h3 { margin: 0; font-size: 15px; }
p { margin: 0 0 4px; }
a, summary { color: var(--link); }
summary { cursor: pointer; }
code { color: var(--muted); font: 11px ui-monospace, Consolas, "Liberation Mono", monospace; }
nav { display: flex; gap: 18px; margin-top: 10px; }
footer { margin-top: 30px; }
.muted { color: var(--muted); font-size: 13px; }
.high, .expired, .risky { --tone: var(--high); --fill: var(--high-fill); }
.medium, .expiring, .unchecked { --tone: var(--medium); --fill: var(--medium-fill); }
.low { --tone: var(--low); --fill: var(--low-fill); }
.badge { padding: 1px 8px; border-radius: 9px; background: var(--fill); color: var(--tone); font-size: 12px;
  font-weight: 600; white-space: nowrap; }

.tiles { display: flex; flex-wrap: wrap; gap: 12px; margin: 16px 0 10px; }
.tile, .findings, .timeline, .family, #unchecked { background: var(--card); border: 1px solid var(--line); border-radius: 8px; }
.tile { flex: 1 1 100px; padding: 10px 16px; color: var(--muted); }
.tile b { display: block; font-size: 28px; line-height: 1.2; color: var(--tone, var(--text)); }
#unchecked { margin-top: 14px; padding: 12px 16px; border-color: var(--tone); background: var(--fill); }
#unchecked h2 { margin-top: 0; }
#unchecked ul { margin: 6px 0 0; padding-left: 20px; }

#filters { display: flex; flex-wrap: wrap; gap: 8px; margin-bottom: 8px; }
#filters > * { max-width: 100%; padding: 6px 8px; border: 1px solid var(--line); border-radius: 6px; background: var(--card);
  color: inherit; font: inherit; }
#filters input { flex: 1 1 240px; }
#filters select { width: 180px; }
.findings { width: 100%; border-spacing: 0; table-layout: fixed; }
.findings th, .findings td { padding: 8px 10px; text-align: left; vertical-align: top; }
.findings td { border-top: 1px solid var(--line); }
.findings tr { break-inside: avoid; }
.findings th:nth-child(1) { width: 94px; }
.findings th:nth-child(2) { width: 13.5%; }
.findings th:nth-child(3) { width: 13%; }
.findings th:nth-child(4) { width: 22%; }
.findings button { padding: 0; border: 0; background: none; color: inherit; font: inherit; cursor: pointer; white-space: nowrap; }
.findings button::after { content: " \\2195"; color: var(--muted); }
[aria-sort="ascending"] button::after { content: " \\2191"; }
[aria-sort="descending"] button::after { content: " \\2193"; }
.subject code { display: block; }

.timeline { margin: 0; padding: 8px 14px; list-style: none; }
.timeline li { display: grid; grid-template-columns: 29% 1fr 180px; column-gap: 14px; break-inside: avoid; }
.timeline li > span { padding: 3px 0; }
.track { position: relative; min-height: 24px; }
li:not(.axis) > .track::before { content: ""; position: absolute; inset: 0 calc(100% - var(--soon)) 0 var(--today);
  border-left: 1px solid var(--muted); background: var(--medium-fill); }
.axis .track span { position: absolute; padding-left: 3px; border-left: 1px solid var(--line); color: var(--muted);
  font-size: 11px; white-space: nowrap; }
.bar { position: absolute; top: calc(50% - 4px); min-width: 6px; height: 8px; border-radius: 4px; background: var(--tone, var(--valid)); }
.bar.open { border-radius: 4px 0 0 4px; clip-path: polygon(0 0, calc(100% - 8px) 0, 100% 50%, calc(100% - 8px) 100%, 0 100%); }
.when { color: var(--tone, var(--muted)); }

.family { margin: 0 0 12px; padding: 12px 16px; break-inside: avoid; }
figcaption { display: flex; flex-wrap: wrap; align-items: baseline; gap: 8px; margin-bottom: 8px; }
figcaption code { margin-left: auto; }
.picture { display: grid; grid-template-columns: 20% 25% 55%; align-items: start; }
.box { padding: 6px 10px; border: 1px solid var(--tone, var(--line)); border-radius: 6px; background: var(--fill, var(--card)); }
.box.root { border-color: var(--link); }
.box.absent { border-style: dashed; color: var(--muted); }
.kind { display: block; color: var(--muted); font-size: 10.5px; letter-spacing: 0.04em; text-transform: uppercase; }
.credentials { padding-right: 14px; }
.credentials .box { margin-bottom: 6px; }
.blueprint { padding: 0 14px; }
.branches { padding-left: 14px; }
.branch { display: grid; grid-template-columns: 34% 1fr; column-gap: 20px; align-items: start; margin-bottom: 6px; }
.branch:not(:last-child)::before, .credentials .box:not(:last-child)::before {
  content: ""; position: absolute; top: 20px; bottom: -29px; border-left: 1px solid var(--muted); }
.branch:not(:last-child)::before { top: 21px; left: -15px; bottom: -28px; }
.credentials .box:not(:last-child)::before { right: -16px; }
.access { padding-top: 7px; }
.picture .box, .branch, .access { position: relative; }
.credentials .box::after, .blueprint .box::before, .blueprint .box::after, .branch .box::before, .access::before {
  content: ""; position: absolute; top: 20px; width: 15px; border-top: 1px solid var(--muted); }
.picture .box::after { left: 100%; }
.blueprint .box::before, .branch .box::before { right: 100%; }
.access::before { right: calc(100% + 3px); top: 21px; width: 17px; }
.access > .muted { display: inline-block; padding-top: 4px; }
.chip { display: inline-block; margin: 2px 4px 2px 0; padding: 1px 7px; border: 1px solid var(--tone, var(--line));
  border-radius: 5px; background: var(--fill, var(--page)); color: var(--tone, inherit); font-size: 13px; }
.chip.risky { font-weight: 600; }
.chip small { color: var(--muted); font-weight: 400; }

@media screen and (max-width: 760px) {
  body { padding: 12px; }
  .findings, .findings tbody, .findings tr, .findings td, .timeline li, .track, .picture { display: block; }
  .findings thead, .findings thead tr { display: flex; flex-wrap: wrap; }
  .findings thead th:nth-child(n) { width: auto; }
  .findings td + td { padding-top: 0; border: 0; }
  .axis .track span:nth-child(even) { display: none; }
  .credentials, .blueprint { padding: 0; border: 0; }
  .credentials .box::before, .credentials .box::after, .blueprint .box::before, .blueprint .box::after { display: none; }
  .branches { margin-left: 12px; padding-top: 8px; border-left: 1px solid var(--muted); }
}
@media print {
  body { padding: 0; background: none; font-size: 10.5px; print-color-adjust: exact; }
  nav, #filters, summary, .findings button::after { display: none; }
  a { color: inherit; text-decoration: none; }
  .muted, .chip { font-size: 10px; }
  .badge, .kind, code, .axis .track span { font-size: 8.5px; }
  .findings th:nth-child(1) { width: 66px; }
  .findings tr:has(details), .family:has(details) { break-inside: auto; }
  .findings details .subject { display: inline; }
  .findings details .subject:not(:last-child)::after { content: ", "; }
  .findings details code { display: none; }
  .timeline li { grid-template-columns: 29% 1fr 130px; }
}
`;
