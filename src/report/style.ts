import { CAUTION, INK } from "./theme.ts";

export const styleSheet = `
body { max-width: 52rem; margin: 0 auto; padding: 1.5rem 1rem 4rem; color: ${INK}; background: white;
  font: 16px/1.5 system-ui, sans-serif; overflow-wrap: break-word; }
h1 { font-size: 1.7rem; line-height: 1.25; margin: 0.5rem 0; }
h2 { font-size: 1.3rem; margin: 2.2rem 0 0.6rem; padding-bottom: 0.2rem; border-bottom: 1px solid #bbb; }
h3 { font-size: 1rem; margin: 0; }
a { color: #005a8e; }
nav a { margin-right: 1rem; display: inline-block; }
li { margin: 0.3rem 0; }
figure { margin: 1.5rem 0; break-inside: avoid; }
figure svg { display: block; margin-bottom: 0.4rem; max-width: 100%; height: auto; }
figcaption, caption, .note { font-size: 0.9rem; color: #444; }
.scroll { overflow-x: auto; margin: 1.5rem 0; }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; min-width: 60%; }
caption { text-align: left; margin-bottom: 0.4rem; }
th, td { padding: 0.2rem 0.6rem; text-align: right; border-bottom: 1px solid #e3e3e3; }
td { white-space: nowrap; }
thead th { border-bottom: 1px solid #777; vertical-align: bottom; }
.text { text-align: left; }
.cards { display: flex; flex-wrap: wrap; gap: 1rem; }
.card { flex: 1 1 18rem; padding: 0.8rem 1rem; border: 1px solid #bbb; border-radius: 6px; break-inside: avoid; }
.card dl { display: flex; flex-wrap: wrap; gap: 0.5rem 1rem; margin: 0.3rem 0; }
.card dl div { flex: 1 1 8rem; }
.card dt { font-size: 2.4rem; line-height: 1.2; font-weight: 600; }
.card dd { margin: 0; font-size: 0.9rem; }
.card p { margin: 0.5rem 0 0; }
.caution { display: inline-block; margin: 0.3rem 0.4rem 0 0; padding: 0 0.4rem; border: 1px solid; border-radius: 4px;
  color: ${CAUTION}; font-size: 0.85rem; font-weight: 600; }
@media print { nav { display: none; } h2 { break-after: avoid; } body { font-size: 11pt; padding: 0; } }
`;
