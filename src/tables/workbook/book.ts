// What a workbook's sheets share: their list, the date system, the styles and the strings.
import type { Archive } from "./archive.ts";
import { type Shown, stylesIn } from "./number-formats.ts";
import { Damaged, isTrue, unescaped, walk } from "./xml.ts";

export interface Book {
  /** In the order of their tabs. A chart on a tab of its own has no part with cells. */
  sheets: { name: string; part: string | undefined }[];
  system: 1900 | 1904;
  /** It asks for the 1904 system and also switches that off, which programs settle differently. */
  isSystemInDoubt: boolean;
  /** Its writer asks for every formula to be calculated on opening, and may have stored 0 for each. */
  awaitsCalculation: boolean;
  styles: Shown[];
  /** It refers to styles that the archive lacks, so its dates cannot be told from its numbers. */
  hasLostStyles: boolean;
  strings: string[];
}

export function bookIn(archive: Archive): Book {
  const main = archive.relationships("").find(({ type }) => type === "officeDocument")?.part ?? "xl/workbook.xml";
  const related = archive.relationships(main);
  const byId = new Map(related.map((relationship) => [relationship.id, relationship]));
  const partOf = (type: string): string | undefined =>
    [related.find((it) => it.type === type)?.part, `xl/${type}.xml`].find((part) => part && archive.has(part));
  const [styles, strings] = [partOf("styles"), partOf("sharedStrings")];
  const book: Book = {
    sheets: [],
    system: 1900,
    isSystemInDoubt: false,
    awaitsCalculation: false,
    styles: styles ? stylesIn(archive.text(styles)) : [],
    hasLostStyles: !styles && related.some(({ type }) => type === "styles"),
    strings: strings ? stringsIn(archive.text(strings)) : [],
  };
  walk(archive.text(main), {
    open(name, attribute) {
      if (name === "workbookPr" && isTrue(attribute("date1904"))) {
        book.system = 1904;
        book.isSystemInDoubt = !isTrue(attribute("dateCompatibility") ?? "true");
      }
      if (name === "calcPr") book.awaitsCalculation = isTrue(attribute("fullCalcOnLoad"));
      if (name !== "sheet") return;
      const { type, part } = byId.get(attribute("id") ?? "") ?? {};
      book.sheets.push({ name: unescaped(attribute("name") ?? ""), part: type === "worksheet" ? part : undefined });
    },
  });
  if (book.sheets.length === 0) throw new Damaged();
  return book;
}

/** A string may be in several runs of formatting. Its phonetic guide is no part of it. */
function stringsIn(xml: string): string[] {
  const strings: string[] = [];
  let [current, isText, isGuide] = ["", false, false];
  walk(xml, {
    open(name) {
      if (name === "si") current = "";
      if (name === "rPh") isGuide = true;
      isText = name === "t" && !isGuide;
    },
    close(name) {
      isText = false;
      if (name === "rPh") isGuide = false;
      if (name === "si") strings.push(unescaped(current));
    },
    text(text) {
      if (isText) current += text;
    },
  });
  return strings;
}
