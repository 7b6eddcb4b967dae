import { CAUTION, FONT, INK } from "./theme.ts";

export const styleSheet = `
body { max-width: 50rem; margin: 0 auto; padding: 1.5rem 1rem 4rem; color: ${INK}; background: white;
  font: 16px/1.5 ${FONT}; overflow-wrap: break-word; }
h1 { font-size: 1.7rem; line-height: 1.25; margin: 0.5rem 0; }
h2 { font-size: 1.3rem; margin: 2.2rem 0 0.6rem; padding-bottom: 0.2rem; border-bottom: 1px solid #bbb; }
h3 { font-size: 1.05rem; margin: 1.4rem 0 0.4rem; }
h2, h3, .table > p { break-after: avoid; }
a { color: #005a8e; }
code { font-size: 0.9em; font-weight: normal; }
ul, ol { margin: 0.6rem 0; padding-left: 1.8rem; }
li { margin: 0.3rem 0; }
nav ol { columns: 19rem; }
nav li { margin: 0; padding: 0.15rem 0; }
nav li .note { white-space: nowrap; margin-left: 0.3rem; }
figure, .table { margin: 1.6rem 0; }
figure, .table:not(.long), tr, li, nav, .card, .lineages div { break-inside: avoid; }
figure svg { display: block; margin-bottom: 0.4rem; max-width: 100%; height: auto; }
figcaption, .note, .lineages dd { font-size: 0.9rem; color: #444; }
.source { display: flex; flex-wrap: wrap; gap: 0.2rem 1.2rem; margin-top: 0.2rem; font-size: 0.8rem; color: #555; }
.source > * { min-width: 0; }
.table > p { margin: 0 0 0.4rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; min-width: 60%; }
th, td { padding: 0.2rem 0.5rem; text-align: right; vertical-align: top; border-bottom: 1px solid #e3e3e3; }
td:not(.text) { white-space: nowrap; }
thead th { border-bottom: 1px solid #777; vertical-align: bottom; }
.text { text-align: left; }
.cards { display: flex; flex-wrap: wrap; gap: 1rem; }
.card { flex: 1 1 18rem; min-width: 0; padding: 0.8rem 1rem; border: 1px solid #bbb; border-radius: 6px; }
.card h3 { font-size: 1rem; margin: 0; }
.card dl { display: flex; flex-wrap: wrap; gap: 0.5rem 1rem; margin: 0.3rem 0; }
.card dl div { flex: 1 1 7rem; min-width: 0; }
.card dt { font-size: 2.4rem; line-height: 1.2; font-weight: 600; }
.card dd { margin: 0; font-size: 0.9rem; }
.card p { margin: 0.5rem 0 0; }
.caution { display: inline-block; margin: 0.3rem 0.4rem 0 0; padding: 0 0.4rem; border: 1px solid; border-radius: 4px;
  color: ${CAUTION}; font-size: 0.85rem; font-weight: 600; }
.notice { padding: 0.4rem 0.8rem; border-left: 4px solid; color: ${CAUTION}; font-weight: 600; }
.lineages div { margin: 0.7rem 0; }
.lineages div:target { outline: 2px solid #005a8e; outline-offset: 4px; }
.lineages dt { font-weight: 600; }
.lineages dt code { margin-left: 0.6rem; }
.lineages dd { margin: 0; }
@page { size: A4; margin: 16mm 16mm 18mm;
  @bottom-center { content: counter(page) " of " counter(pages); font: 8pt ${FONT}; } }
@media print {
  html { font-size: 10pt; }
  body { max-width: none; padding: 0; font-size: 1rem; line-height: 1.4; }
  a { color: inherit; text-decoration: none; }
  .jump, .data { display: none; }
  figure, .table { margin: 1.1rem 0; }
  figure svg { max-height: 215mm; }
  .scroll { overflow: visible; }
  table { font-size: 0.85rem; }
  th, td { padding: 0.1rem 0.4rem; }
  .lineages { font-size: 0.9rem; }
  .lineages dd { font-size: 0.8rem; }
}
`;
