import type { JSX } from "preact";
import { renderToString } from "preact-render-to-string";
import type { Block, Card, Section } from "./blocks.ts";
import { styleSheet } from "./style.ts";

/** Only for markup that we made: the style sheet, and SVG in which Vega has escaped all text. */
const trusted = (markup: string): object => ({ dangerouslySetInnerHTML: { __html: markup } });

function Cautions({ of }: { of: readonly string[] }): JSX.Element {
  return (
    <>
      {of.map((caution) => (
        <strong key={caution} class="caution">
          {caution}
        </strong>
      ))}
    </>
  );
}

function HeadlineCard({ title, figures, note, cautions }: Card): JSX.Element {
  return (
    <div class="card">
      <h3>{title}</h3>
      <dl>
        {figures.map(({ value, label }) => (
          <div key={label}>
            <dt>{value}</dt>
            <dd>{label}</dd>
          </div>
        ))}
      </dl>
      <p class="note">{note}</p>
      <Cautions of={cautions} />
    </div>
  );
}

function Table({
  caption,
  columns,
  rows,
  textColumns,
  cautions,
  number,
}: Block & { type: "table"; number: number }): JSX.Element {
  const align = (column: number): string | undefined => (column < textColumns ? "text" : undefined);
  return (
    <div class="scroll">
      <table>
        <caption>
          <b>Table {number}.</b> {caption} <Cautions of={cautions} />
        </caption>
        <thead>
          <tr>
            {columns.map((column, i) => (
              <th key={column} scope="col" class={align(i)}>
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row.join()}>
              {row.map((cell, i) => (
                <td key={columns[i]} class={align(i)}>
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function BlockView({
  block,
  number,
  drawings,
}: {
  block: Block;
  number: number;
  drawings: ReadonlyMap<string, string>;
}): JSX.Element {
  switch (block.type) {
    case "paragraph":
      return <p>{block.text}</p>;
    case "list":
      return (
        <ul>
          {block.items.map((item) => (
            <li key={item}>{item}</li>
          ))}
        </ul>
      );
    case "cards":
      return (
        <div class="cards">
          {block.cards.map((card) => (
            <HeadlineCard key={card.title} {...card} />
          ))}
        </div>
      );
    case "table":
      return <Table {...block} number={number} />;
    case "figure":
      return (
        <figure id={block.chart.id}>
          <div
            role="img"
            aria-label={[block.alt, ...block.chart.cautions].join(" ")}
            {...trusted(drawings.get(block.chart.id)!)}
          />
          <figcaption>
            <b>Figure {number}.</b> {block.caption}
          </figcaption>
        </figure>
      );
  }
}

/** One page that needs no other file and no network. */
export function renderPage(title: string, sections: readonly Section[], drawings: ReadonlyMap<string, string>): string {
  const blocks = sections.flatMap((section) => section.blocks);
  const numberOf = (block: Block): number => blocks.filter(({ type }) => type === block.type).indexOf(block) + 1;
  const page = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <style {...trusted(styleSheet)} />
      </head>
      <body>
        <header>
          <h1>{title}</h1>
          <nav>
            {sections.map((section) => (
              <a key={section.id} href={`#${section.id}`}>
                {section.title}
              </a>
            ))}
          </nav>
        </header>
        <main>
          {sections.map((section) => (
            <section key={section.id} id={section.id}>
              <h2>{section.title}</h2>
              {section.blocks.map((block) => (
                <BlockView key={block} block={block} number={numberOf(block)} drawings={drawings} />
              ))}
            </section>
          ))}
        </main>
      </body>
    </html>
  );
  return `<!doctype html>\n${renderToString(page)}\n`;
}
