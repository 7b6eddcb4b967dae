import { type Figure, isDrawn, type Picture } from "../../src/report/blocks.ts";
import type { Drawable, FigureFiles } from "../../src/report/figure-files.ts";
import { renderPage, sectionsOf } from "../../src/report/page.tsx";
import { counted } from "../../src/report/words.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import { type Assembled, assemble, type Contents } from "./assemble.ts";

const figuresOf = ({ page }: Assembled): (Figure | Picture)[] =>
  sectionsOf(page).flatMap(({ blocks }) => blocks.filter(isDrawn));

/** Each figure is a branch, which is drawn again only when what it shows changes. */
export function figureBranches(contents: Contents): { items: { key: string; item: Drawable }[] } {
  return { items: figuresOf(assemble(contents)).map(({ caption: _, from: __, ...item }) => ({ key: item.id, item })) };
}

/** The page, each figure with its data, and a list of the figures. */
export function reportFiles(contents: Contents, branches: readonly { key: string; value: FigureFiles }[]) {
  const assembled = assemble(contents);
  const drawn = new Map(branches.map(({ key, value }) => [key, value]));
  const files: Record<string, string | Uint8Array> = {};
  const figures = figuresOf(assembled).map(({ id, caption, alt, cautions }, i) => {
    const own = drawn.get(id)!;
    const extensions = (["svg", "png", "csv"] as const).filter((as) => own[as]);
    for (const as of extensions) files[`figures/${id}.${as}`] = own[as]!;
    return {
      ...{ id, number: i + 1, caption, alt, cautions, csv: own.csv },
      // In the page, a title would show as a tooltip over the whole figure.
      svg: new TextDecoder().decode(own.svg).replace(/<title>.*?<\/title>/, ""),
      stages: assembled.stages.get(id)!,
      files: `figures/${id}.${extensions.join(", .")}`,
    };
  });
  files["index.html"] = renderPage(assembled.page, new Map(figures.map((it) => [it.id, it])));
  files["figures.csv"] = toCsv(figures, {
    number: (it) => it.number,
    figure: (it) => it.id,
    caption: (it) => it.caption,
    alt: (it) => it.alt,
    stages: (it) => it.stages.join(" "),
    caution: (it) => it.cautions.join("; "),
  });
  return {
    value: null,
    files,
    summary: counted(figures.length, "figure") + (assembled.incomplete ? ", INCOMPLETE" : ""),
  };
}
