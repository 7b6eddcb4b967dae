import { analyse } from "../../src/engine/analyse.ts";
import { renderPage, sectionsOf } from "../../src/report/page.tsx";
import { assemble } from "../../stages/report/assemble.ts";
import { wordsOf } from "./small-study.ts";

/** A section's value, from plain values. An input named in `simulated` has that origin. */
export async function written(stage, inputs, settings = {}, simulated = []) {
  const given = Object.entries(inputs).map(([name, value]) => [
    name,
    { value, origin: simulated.includes(name) ? "simulated" : "observed" },
  ]);
  return (await analyse(stage, Object.fromEntries(given), settings)).value;
}

export const placed = (section, name = section.usualName) => ({ name, stage: name, section });

export const assembled = (contents) =>
  assemble({ title: "A study", sections: [], appendices: [], outline: [], since: null, missing: [], ...contents });

/** The page with its figures left undrawn. */
export function pageOf(contents) {
  const { page } = assembled(contents);
  const figures = sectionsOf(page).flatMap(({ blocks }) => blocks.filter(({ id }) => id));
  return renderPage(page, new Map(figures.map(({ id }) => [id, { svg: "", stages: [], files: "" }])));
}

export const readerSees = (contents) => wordsOf(pageOf(contents));
