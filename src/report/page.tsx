import type { JSX } from "preact";
import { renderToString } from "preact-render-to-string";
import type { Block, Section } from "./blocks.ts";
import { styleSheet } from "./style.ts";
import { blockView, type Drawing, trusted } from "./views.tsx";

/** One page that needs no other file and no network. The contents follow the first section. */
export function renderPage(
  title: string,
  sections: readonly Section[],
  drawings: ReadonlyMap<string, Drawing>,
): string {
  const blocks = sections.flatMap((section) => section.blocks);
  const numberOf = (block: Block): number => blocks.filter(({ type }) => type === block.type).indexOf(block) + 1;

  const sectionView = (section: Section, i: number): JSX.Element => (
    <section id={`section-${section.id}`}>
      <h2>
        {i + 1}. {section.title}
      </h2>
      {section.blocks.map((block) => blockView(block, numberOf(block), drawings))}
    </section>
  );
  const entryView = (section: Section): JSX.Element => {
    const numbers = section.blocks.filter(({ type }) => type === "figure").map(numberOf);
    const figures = numbers.length > 1 ? `Figures ${numbers[0]}–${numbers.at(-1)}` : `Figure ${numbers[0]}`;
    return (
      <li>
        <a href={`#section-${section.id}`}>{section.title}</a>{" "}
        {numbers.length > 0 && <span class="note">{figures}</span>}
      </li>
    );
  };

  const [opening, ...rest] = sections.map(sectionView);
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
          <a class="jump" href="#contents">
            Go to the contents
          </a>
        </header>
        <main>
          {opening}
          <nav id="contents" aria-label="Contents">
            <h2>Contents</h2>
            <ol>{sections.map(entryView)}</ol>
          </nav>
          {rest}
        </main>
      </body>
    </html>
  );
  return `<!doctype html>\n${renderToString(page)}\n`;
}

/** A figure that leaves the page takes its alt text along. */
export function titledSvg(svg: string, alt: string): string {
  return svg.replace(">", () => `>${renderToString(<title>{alt}</title>)}`);
}
