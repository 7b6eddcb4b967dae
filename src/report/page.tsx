import type { JSX } from "preact";
import { renderToString } from "preact-render-to-string";
import { type Block, isDrawn, type Section } from "./blocks.ts";
import { styleSheet } from "./style.ts";
import { blockView, cautionViews, type Drawing, textView, trusted } from "./views.tsx";

export type PageSection = Section & { id: string };

export interface Page {
  title: string;
  /** Above all else. */
  notices?: Block[];
  /** The first page, which has no number. */
  brief?: PageSection;
  sections: PageSection[];
  /** One with a single section of its own title is just that section. */
  appendices?: { title: string; sections: PageSection[] }[];
}

/** Nothing may run or be fetched, whatever a figure or a picture holds. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

export function sectionsOf({ brief, sections, appendices = [] }: Page): PageSection[] {
  return [...(brief ? [brief] : []), ...sections, ...appendices.flatMap((appendix) => appendix.sections)];
}

const letterOf = (i: number): string =>
  (i < 26 ? "" : letterOf(Math.floor(i / 26) - 1)) + String.fromCharCode(65 + (i % 26));

/** One page that needs no other file and no network. `drawings` holds each figure's, by id. */
export function renderPage(page: Page, drawings: ReadonlyMap<string, Drawing>): string {
  const { title, notices = [], brief, sections, appendices = [] } = page;
  const blocks = sectionsOf(page).flatMap((section) => section.blocks);
  const numbered = [blocks.filter(isDrawn), blocks.filter(({ type }) => type === "table")];
  const numbers = new Map<Block, number>(numbered.flatMap((kind) => kind.map((block, i) => [block, i + 1] as const)));

  const sectionView = ({ id, finding, blocks }: PageSection, heading: string, level = 2): JSX.Element => {
    const Heading = `h${level}` as "h2";
    return (
      <section id={`section-${id}`}>
        <Heading class="title">{heading}</Heading>
        {finding && (
          <p class="finding">
            {textView(finding.text)} {cautionViews(finding.cautions)}
          </p>
        )}
        {blocks.map((block) => blockView(block, { number: numbers.get(block)!, level: level + 1, drawings }))}
      </section>
    );
  };
  // Chromium cannot print the page that a link leads to. A reader of paper goes by the figures' numbers instead.
  const figuresIn = ({ blocks }: Section): string => {
    const own = blocks.filter(isDrawn).map((block) => numbers.get(block));
    return own.length > 1 ? `Figures ${own[0]}–${own.at(-1)}` : own.length > 0 ? `Figure ${own[0]}` : "";
  };
  const entryView = (id: string, number: string, entry: Section, within?: JSX.Element[]): JSX.Element => (
    <li>
      <a href={`#${id}`} data-figures={figuresIn(entry)}>
        <span>{number}</span> {entry.title}
      </a>
      {within && <ol>{within}</ol>}
    </li>
  );

  const main = sections.map((section, i) => ({
    entry: entryView(`section-${section.id}`, `${i + 1}`, section),
    view: sectionView(section, `${i + 1}. ${section.title}`),
  }));
  const appended = appendices.map(({ title, sections }, i) => {
    const letter = letterOf(i);
    const [id, heading] = [`appendix-${letter.toLowerCase()}`, `Appendix ${letter}. ${title}`];
    const alone = sections.length === 1 && sections[0]!.title === title;
    const entries = sections.map((section, j) => entryView(`section-${section.id}`, `${letter}${j + 1}`, section));
    return {
      entry: alone ? entryView(id, letter, sections[0]!) : entryView(id, letter, { title, blocks: [] }, entries),
      view: (
        <div class="appendix" id={id}>
          {!alone && <h2 class="title">{heading}</h2>}
          {sections.map((section, j) =>
            alone ? sectionView(section, heading) : sectionView(section, `${letter}${j + 1}. ${section.title}`, 3),
          )}
        </div>
      ),
    };
  });

  const html = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content={POLICY} />
        <title>{title}</title>
        <style {...trusted(styleSheet)} />
      </head>
      <body>
        <main>
          <div class={brief ? "brief" : undefined}>
            <h1>{title}</h1>
            {notices.map((block) => blockView(block, { number: 0, level: 2, drawings }))}
            {brief && sectionView(brief, brief.title)}
          </div>
          <nav id="contents" aria-label="Contents">
            <h2 class="title">Contents</h2>
            <ol>
              {brief && entryView(`section-${brief.id}`, "", { ...brief, title: "In brief" })}
              {main.map(({ entry }) => entry)}
            </ol>
            {appended.length > 0 && <p>Appendices</p>}
            {appended.length > 0 && <ol class="appendices">{appended.map(({ entry }) => entry)}</ol>}
          </nav>
          {[...main, ...appended].map(({ view }) => view)}
        </main>
      </body>
    </html>
  );
  return `<!doctype html>\n${renderToString(html)}\n`;
}
