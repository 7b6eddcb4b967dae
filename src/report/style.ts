import { CAUTION, INK, PAGE_FONT } from "./theme.ts";

const LINK = "#005a8e";

/** A phone shows no scroll bar, so a shadow marks an edge with more beyond it. White that scrolls hides it at the end. */
const EDGE_SHADOW = `linear-gradient(white, white) right / 1rem 100% no-repeat local,
    linear-gradient(to left, #0005, #0000) right / 0.8rem 100% no-repeat`;

export const styleSheet = `
body { max-width: 47rem; margin: 0 auto; padding: 1.5rem 1rem 4rem; color: ${INK}; background: white;
  font: 16px/1.5 ${PAGE_FONT}; overflow-wrap: break-word; }
h1 { font-size: 1.7rem; line-height: 1.25; margin: 0.5rem 0; }
h3, h4 { font-size: 1.05rem; margin: 1.4rem 0 0.4rem; }
.title { font-size: 1.3rem; line-height: 1.3; margin: 2.4rem 0 0.6rem; padding-bottom: 0.2rem; border-bottom: 1px solid #bbb; }
.appendix h2.title { font-size: 1.5rem; margin-top: 3.5rem; border-bottom: 3px solid ${INK}; }
.brief .title { margin-top: 0.8rem; border: 0; padding: 0; color: ${LINK}; }
.brief li { margin: 0.15rem 0; }
h2, h3, h4, .table > p, tbody tr:first-child, tbody tr:nth-last-child(2) { break-after: avoid; }
p { margin: 0.7rem 0; }
a { color: ${LINK}; }
code { font-size: 0.9em; font-weight: normal; }
ul { margin: 0.6rem 0; padding-left: 1.4rem; }
li { margin: 0.3rem 0; }
nav ol { list-style: none; margin: 0; padding: 0; }
nav ol ol { margin-left: 1.9em; }
nav li { margin: 0; }
nav a { display: flex; padding: 0.15rem 0; text-decoration: none; }
nav a:hover { text-decoration: underline; }
nav a span { flex: 0 0 1.9em; color: #555; }
nav p { margin: 0.8rem 0 0.1rem; font-weight: 600; }
.finding { padding: 0.5rem 0.9rem; background: #eef4f8; border-left: 4px solid ${LINK}; }
figure, .table { margin: 1.6rem 0; }
figure, .table:not(.long), tr, li, .finding, .answers, .equation, .lineages div { break-inside: avoid; }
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
.repeated { display: none; }
math { font-family: "Cambria Math", "STIX Two Math", "Latin Modern Math", "DejaVu Math TeX Gyre", math; }
.equation { margin: 0.5rem 0; padding: 0.3rem 0; overflow-y: hidden; break-before: avoid; }
.equation math { width: 100%; }
mtd.tml-left { text-align: left; text-align: -webkit-left; }
mtd.tml-right { text-align: right; text-align: -webkit-right; }
.answers dl { display: flex; flex-wrap: wrap; gap: 0.8rem; margin: 0.8rem 0 0; }
.answers dl div { flex: 1 1 12rem; min-width: 0; padding: 0.5rem 0.9rem; border: 1px solid #bbb; border-radius: 6px; }
.answers dt { font-size: 2.2rem; line-height: 1.2; font-weight: 600; }
.answers dt span { display: inline-block; font-size: 1rem; font-weight: normal; }
.answers dd { margin: 0; font-size: 0.9rem; }
.caution { display: inline-block; margin: 0.3rem 0.4rem 0 0; padding: 0 0.4rem; border: 1px solid; border-radius: 4px;
  color: ${CAUTION}; font-size: 0.85rem; font-weight: 600; }
.notice { padding: 0.4rem 0.8rem; border-left: 4px solid; color: ${CAUTION}; font-weight: 600; }
.lineages div { margin: 0.7rem 0; }
.lineages div:target { outline: 2px solid ${LINK}; outline-offset: 4px; }
.lineages dt { font-weight: 600; }
.lineages dt code { margin-left: 0.6rem; }
.lineages dd { margin: 0; }
@media screen and (max-width: 40rem) {
  table { width: max-content; max-width: 44rem; }
  td.text { max-width: 9rem; }
  .scroll { background: ${EDGE_SHADOW}; }
}
@media screen and (min-width: 68rem) {
  body { padding-left: 20rem; }
  nav { position: fixed; top: 0; bottom: 0; width: 17rem; margin-left: -19.5rem; padding: 0 0.8rem 1rem 0.3rem;
    overflow-y: auto; border-right: 1px solid #ddd; font-size: 0.85rem; line-height: 1.3; }
  nav .title { font-size: 1rem; border: 0; margin: 2.2rem 0 0.2rem; }
}
@page { size: A4; margin: 16mm 16mm 18mm;
  @bottom-center { content: counter(page) " of " counter(pages); font: 8pt ${PAGE_FONT}; } }
@media print {
  html { font-size: 10pt; }
  body { max-width: none; padding: 0; font-size: 1rem; line-height: 1.4; print-color-adjust: exact; }
  a { color: inherit; text-decoration: none; }
  .data { display: none; }
  .brief { break-after: page; font-size: 0.93rem; line-height: 1.33; }
  .brief p, .brief ul { margin: 0.45rem 0; }
  nav > ol { columns: 2; column-gap: 2rem; font-size: 0.9rem; }
  nav a { padding: 0.05rem 0; }
  nav a::after { content: attr(data-figures); margin-left: auto; padding-left: 0.6rem; white-space: nowrap; color: #555; }
  .brief figure { margin: 0.7rem 0; }
  .brief h3 { margin-top: 0.8rem; }
  nav .title { margin-top: 0; }
  figure, .table { margin: 1.1rem 0; }
  figure svg { max-height: 225mm; zoom: 0.88; }
  .source { display: inline-block; margin: 0; }
  .long .caution { display: none; }
  .repeated { display: table-row; color: ${CAUTION}; font-weight: 600; }
  .repeated td::before { content: attr(data-cautions); }
  .scroll { overflow: visible; }
  table { font-size: 0.85rem; }
  th, td { padding: 0.1rem 0.55rem; }
  th:not(.text) { max-width: 6em; }
  .lineages { font-size: 0.9rem; }
  .lineages dd { font-size: 0.8rem; }
}
`;
