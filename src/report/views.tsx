// Each kind of block as HTML. Preact escapes all text.
import { Buffer } from "node:buffer";
import type { JSX } from "preact";
import type { Block, Card, Figure, Lineage, Table, Text } from "./blocks.ts";

/** What a figure shows besides its block. */
export interface Drawing {
  svg: string;
  csv: string;
  /** The stages whose results it draws. */
  stages: string[];
  /** Its copies beside the page. */
  files: string;
}

/** Only for markup that we made: the style sheet, and SVG in which Vega or Graphviz has escaped all text. */
export const trusted = (markup: string): object => ({ dangerouslySetInnerHTML: { __html: markup } });

/** A longer table may break across printed pages. */
const ROWS_KEPT_TOGETHER = 36;

const lineageId = (stage: string): string => `lineage-${stage}`;

const cautionViews = (cautions: readonly string[]): JSX.Element[] =>
  cautions.map((caution) => <strong class="caution">{caution}</strong>);

const textView = (text: Text): (string | JSX.Element)[] =>
  [text].flat().map((part) => (typeof part === "string" ? part : <code>{part.code}</code>));

function CardView({ title, figures, note, cautions }: Card): JSX.Element {
  return (
    <div class="card">
      <h3>{title}</h3>
      <dl>
        {figures.map(({ value, label }) => (
          <div>
            <dt>{value}</dt>
            <dd>{label}</dd>
          </div>
        ))}
      </dl>
      <p class="note">{note}</p>
      {cautionViews(cautions)}
    </div>
  );
}

function TableView({ caption, columns, rows, textColumns, cautions, number }: Table & { number: number }): JSX.Element {
  const align = (column: number): string | undefined => (column < textColumns ? "text" : undefined);
  const id = `table-${number}`;
  return (
    <div class={rows.length > ROWS_KEPT_TOGETHER ? "table long" : "table"}>
      <p class="note" id={id}>
        <b>Table {number}.</b> {caption} {cautionViews(cautions)}
      </p>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll a wide table */}
      <section class="scroll" tabIndex={0} aria-label={`Table ${number}`}>
        <table aria-labelledby={id}>
          <thead>
            <tr>
              {columns.map((column, i) => (
                <th scope="col" class={align(i)}>
                  {column}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr>
                {row.map((cell, i) => (
                  <td class={align(i)}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
    </div>
  );
}

function FigureView({
  chart,
  alt,
  caption,
  number,
  svg,
  csv,
  stages,
  files,
}: Figure & Drawing & { number: number }): JSX.Element {
  return (
    <figure id={chart.id}>
      <div role="img" aria-label={[alt, ...chart.cautions.map((it) => `${it}.`)].join(" ")} {...trusted(svg)} />
      <figcaption>
        <b>Figure {number}.</b> {caption}
        <span class="source">
          <a
            class="data"
            download={`${chart.id}.csv`}
            href={`data:text/csv;charset=utf-8;base64,${Buffer.from(csv).toString("base64")}`}
          >
            Data (CSV)
          </a>
          {stages.length > 0 && (
            <span>
              Lineage: {stages.flatMap((stage, i) => [i > 0 && ", ", <a href={`#${lineageId(stage)}`}>{stage}</a>])}
            </span>
          )}
          <span>Files: {files}</span>
        </span>
      </figcaption>
    </figure>
  );
}

function LineageView({ stage, stages, files }: Lineage): JSX.Element {
  return (
    <div id={lineageId(stage)}>
      <dt>
        {stage} <code>demersus trace {stage}</code>
      </dt>
      <dd>Raw files: {files.join(", ") || "none"}.</dd>
      {stages.length > 0 && <dd>Earlier stages: {stages.join(", ")}.</dd>}
    </div>
  );
}

/** `number` is its place among the page's blocks of its type. */
export function blockView(block: Block, number: number, drawings: ReadonlyMap<string, Drawing>): JSX.Element {
  switch (block.type) {
    case "heading":
      return <h3>{block.text}</h3>;
    case "paragraph":
      return <p>{textView(block.text)}</p>;
    case "notice":
      return <p class="notice">{textView(block.text)}</p>;
    case "list":
      return (
        <ul>
          {block.items.map((item) => (
            <li>{item}</li>
          ))}
        </ul>
      );
    case "cards":
      return <div class="cards">{block.cards.map(CardView)}</div>;
    case "lineages":
      return <dl class="lineages">{block.lineages.map(LineageView)}</dl>;
    case "table":
      return <TableView {...block} number={number} />;
    case "figure":
      return <FigureView {...block} {...drawings.get(block.chart.id)!} number={number} />;
  }
}
