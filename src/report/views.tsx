// Each kind of block as HTML. Preact escapes all text.
import { Buffer } from "node:buffer";
import type { JSX } from "preact";
import type { Answers, Block, Described, Lineage, Table, Text } from "./blocks.ts";
import { toMathMl } from "./mathml.ts";

/** What a figure shows besides its block. */
export interface Drawing {
  svg: string;
  csv?: Uint8Array;
  /** The stages whose results it draws. */
  stages: string[];
  /** Its copies beside the page. */
  files: string;
}

/** Only for markup that we made: the style sheet, and SVG or MathML in which all text has been escaped. */
export const trusted = (markup: string): object => ({ dangerouslySetInnerHTML: { __html: markup } });

/** A longer table may break across printed pages. */
const ROWS_KEPT_TOGETHER = 8;

const lineageId = (stage: string): string => `lineage-${stage}`;

export const cautionViews = (cautions: readonly string[]): JSX.Element[] =>
  cautions.map((caution) => <strong class="caution">{caution}</strong>);

export const textView = (text: Text): (string | JSX.Element)[] =>
  [text].flat().map((part) => {
    if (typeof part !== "object") return part;
    if ("math" in part) return <span {...trusted(toMathMl(part.math))} />;
    return "code" in part ? <code>{part.code}</code> : <strong>{part.strong}</strong>;
  });

function AnswersView({ answers, cautions }: Answers): JSX.Element {
  return (
    <div class="answers">
      <dl>
        {answers.map(({ value, interval, label }) => (
          <div>
            <dt>
              {value} {interval && <span>{interval}</span>}
            </dt>
            <dd>{label}</dd>
          </div>
        ))}
      </dl>
      {cautionViews(cautions)}
    </div>
  );
}

function TableView({ caption, columns, rows, textColumns, cautions, number }: Table & { number: number }): JSX.Element {
  const align = (column: number): string | undefined => (column < textColumns ? "text" : undefined);
  const id = `table-${number}`;
  const isLong = rows.length > ROWS_KEPT_TOGETHER;
  return (
    <div class={isLong ? "table long" : "table"}>
      <p class="note" id={id}>
        <b>Table {number}.</b> {caption} {cautionViews(cautions)}
      </p>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll a wide table */}
      <section class="scroll" tabIndex={0} aria-label={`Table ${number}`}>
        <table aria-labelledby={id}>
          <thead>
            {/* A table's head is printed again on each page, and its cautions must be too. */}
            {isLong && cautions.length > 0 && (
              <tr class="repeated">
                <td class="text" colSpan={columns.length} data-cautions={cautions.join(". ")} />
              </tr>
            )}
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
  id,
  cautions,
  alt,
  caption,
  number,
  svg,
  csv,
  stages,
  files,
}: Described & Drawing & { number: number }): JSX.Element {
  return (
    <figure id={id}>
      <div role="img" aria-label={[alt, ...cautions.map((it) => `${it}.`)].join(" ")} {...trusted(svg)} />
      <figcaption>
        <b>Figure {number}.</b> {caption}{" "}
        <span class="source">
          {csv && (
            <a
              class="data"
              download={`${id}.csv`}
              href={`data:text/csv;charset=utf-8;base64,${Buffer.from(csv).toString("base64")}`}
            >
              Data (CSV)
            </a>
          )}
          {stages.length > 0 && (
            <span>
              Lineage: {stages.flatMap((stage, i) => [i > 0 && ", ", <a href={`#${lineageId(stage)}`}>{stage}</a>])}
            </span>
          )}
          <span class="data">Files: {files}</span>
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

interface Place {
  /** Among the page's figures, or its tables. */
  number: number;
  /** Of a heading here. */
  level: number;
  drawings: ReadonlyMap<string, Drawing>;
}

export function blockView(block: Block, { number, level, drawings }: Place): JSX.Element {
  switch (block.type) {
    case "heading": {
      const Heading = `h${level}` as "h3";
      return <Heading>{block.text}</Heading>;
    }
    case "paragraph":
      return <p>{textView(block.text)}</p>;
    case "notice":
      return <p class="notice">{textView(block.text)}</p>;
    case "equation":
      // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll a wide equation
      return <div class="equation scroll" tabIndex={0} {...trusted(toMathMl(block.tex, true))} />;
    case "list":
      return (
        <ul>
          {block.items.map((item) => (
            <li>{textView(item)}</li>
          ))}
        </ul>
      );
    case "answers":
      return <AnswersView {...block} />;
    case "lineages":
      return <dl class="lineages">{block.lineages.map(LineageView)}</dl>;
    case "table":
      return <TableView {...block} number={number} />;
    case "figure":
    case "picture":
      return <FigureView {...block} {...drawings.get(block.id)!} number={number} />;
  }
}
