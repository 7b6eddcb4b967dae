import { parse } from "csv-parse/sync";
import { z } from "zod";
import { InputError, messageOf } from "../../src/engine/errors.ts";
import { list, optional, type RawFile, rawFile } from "../../src/engine/stage.ts";
import { type Blocks, type Evidence, paragraph, picture, table } from "../../src/report/blocks.ts";
import { NOT_CONVERGED } from "../../src/report/words.ts";
import { defineSection } from "../report/define-section.ts";

const MOST_ROWS = 500;

/** A file's name as the config gives it: without `raw-data/`, or without its stage's folder. */
const nameOf = ({ path }: RawFile): string => path.replace(/^(raw-data|artifacts\/[^/]+)\//, "");
const isTable = ({ path }: RawFile): boolean => /\.csv$/i.test(path);

function rowsOf({ path, bytes }: RawFile): string[][] {
  try {
    return parse(Buffer.from(bytes), { bom: true, skipEmptyLines: true, recordDelimiter: ["\r\n", "\n"] });
  } catch (error) {
    throw new InputError(`${path} is not a table with commas between its cells: ${messageOf(error)}.`);
  }
}

function saysUnconverged(file: RawFile): boolean {
  const [header = [], ...rows] = rowsOf(file);
  return rows.some((row) => row[header.indexOf("converged")]?.toLowerCase() === "false");
}

function tableOf(file: RawFile, caption: string, evidence: Evidence): Blocks {
  const [columns = [], ...cells] = rowsOf(file);
  if (cells.length > MOST_ROWS) {
    throw new InputError(
      `${file.path} has ${cells.length} rows, and a page shows ${MOST_ROWS} at most. Show a summary of it.`,
    );
  }
  const isBlank = (cell: string): boolean => cell === "" || cell === "NA";
  // Whole numbers stay as they were written, since they may be years or bands.
  const measured = columns.map((_, i) => {
    const known = cells.map((row) => row[i]!).filter((cell) => !isBlank(cell));
    return known.every((cell) => /^-?\d*\.?\d+(e[-+]?\d+)?$/i.test(cell)) && known.some((cell) => /[.e]/i.test(cell));
  });
  const rows = cells.map((row) =>
    row.map((cell, i) => (isBlank(cell) ? null : measured[i] ? Number(cell) : cell.replace(/^'(?=[-=+@])/, ""))),
  );
  return table({ caption, columns, rows, ...evidence });
}

function blocksOf(file: RawFile, captions: Record<string, string>, evidence: Evidence): Blocks {
  if (/\.txt$/i.test(file.path)) {
    const paragraphs = new TextDecoder().decode(file.bytes).split(/\r?\n\s*\n/);
    return paragraphs.map((text) => text.trim() !== "" && paragraph(text.trim()));
  }
  if (!/\.(png|svg|csv)$/i.test(file.path))
    throw new InputError(`${file.path} cannot be shown in a report. Give a .png, .svg, .csv or .txt file.`);
  const caption = captions[nameOf(file)];
  if (caption === undefined)
    throw new InputError(`${file.path} has no caption. Add "${nameOf(file)}" to the setting captions.`);
  if (isTable(file)) return tableOf(file, caption, evidence);
  const id = file.path
    .replace(/^artifacts\/|\.\w+$/g, "")
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-");
  return picture({ id, file: file.bytes, caption, alt: caption, ...evidence });
}

export const scriptSection = defineSection({
  name: "section-script",
  about: "Shows the pictures, tables and text that a script wrote as a section of the report.",
  inputs: { files: list(rawFile), headlines: optional(rawFile) },
  settings: z.strictObject({
    title: z.string().min(1).describe("The section's title."),
    captions: z
      .record(z.string(), z.string().min(1))
      .default({})
      .describe("A caption for each picture and table, by the name of its file."),
  }),
  write({ inputs: { files, headlines }, settings: { title, captions } }) {
    const tables = [...files.filter(isTable), ...(headlines ? [headlines] : [])];
    const cautions = tables.some(saysUnconverged) ? [NOT_CONVERGED] : [];
    return {
      title,
      blocks: files.map((file, i) => blocksOf(file, captions, { from: [["files", String(i)]], cautions })),
    };
  },
});
