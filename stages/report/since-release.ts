import { type Block, headed, list, paragraph, table } from "../../src/report/blocks.ts";
import { cautionsOf, counted, fixed, quoted, whole } from "../../src/report/words.ts";

/** The last release, and what has changed since. A headline that one side lacks is NaN there. */
export interface SinceRelease {
  release: string;
  date: string;
  changes: string[];
  headlines: {
    quantity: string;
    label: string;
    before: number;
    after: number;
    mcse: number;
    /** Of either side. A release of 0.2.0 did not record these two. */
    simulated?: boolean;
    converged?: boolean;
  }[];
}

/** Any more would push the brief over its page. */
const CHANGES_IN_BRIEF = 3;

const movedIn = ({ headlines }: SinceRelease): SinceRelease["headlines"] =>
  headlines.filter(({ before, after }) => !Object.is(before, after));

const titleOf = ({ release, date }: SinceRelease): string =>
  `What changed since the release ${quoted(release)} of ${date.slice(0, 10)}`;

/** `simulated` says whether any of the report is, for headlines that do not say so themselves. */
const marksOf = (moved: SinceRelease["headlines"], simulated: boolean): string[] =>
  cautionsOf({
    simulated: moved.some((it) => it.simulated ?? simulated),
    converged: moved.every((it) => it.converged ?? true),
  });

const hasDetails = (since: SinceRelease): boolean =>
  since.changes.length > CHANGES_IN_BRIEF || movedIn(since).length > 0;

/** The few lines that end the first page. */
export function sinceInBrief(since: SinceRelease, simulated: boolean): Block[] {
  const { changes, headlines } = since;
  const moved = movedIn(since);
  const more = changes.length - CHANGES_IN_BRIEF;
  const first = moved.find(({ before, after }) => Number.isFinite(after - before));
  const marks = first ? marksOf([first], simulated).map((mark) => ` (${mark.toLowerCase()})`) : [];
  const sentences = [
    more > 0 && `That leaves ${counted(more, "more change")}.`,
    headlines.length > 0 && moved.length === 0 && "No headline number has moved.",
    moved.length > 0 &&
      `${whole(moved.length)} of the ${counted(headlines.length, "headline number")} ${moved.length > 1 ? "have" : "has"} moved.`,
    first && `${quoted(first.label)} went from ${fixed(first.before, 3)} to ${fixed(first.after, 3)}${marks.join("")}.`,
    hasDetails(since) && "An appendix lists all that changed.",
  ].filter(Boolean);
  return headed(titleOf(since), [
    changes.length > 0 ? list(changes.slice(0, CHANGES_IN_BRIEF)) : paragraph("No data, setting or code has changed."),
    sentences.length > 0 && paragraph(sentences.join(" ")),
  ]);
}

/** An appendix, unless the brief has said it all. */
export function sinceInFull(since: SinceRelease, simulated: boolean): { title: string; blocks: Block[] }[] {
  if (!hasDetails(since)) return [];
  const moved = movedIn(since);
  const bridge = [{ code: `demersus bridge ${since.release}` }, " shows how much of each move is due to each change."];
  const blocks = [
    ...list(since.changes),
    ...table({
      caption:
        "The headline numbers that moved. A move of less than twice its Monte Carlo error may be due to the draws alone.",
      columns: ["Quantity", "Then", "Now", "Move", "Monte Carlo error"],
      rows: moved.map(({ label, before, after, mcse }) =>
        [label, before, after, after - before, mcse].map((it) => (typeof it === "string" ? it : fixed(it, 3))),
      ),
      textColumns: 1,
      cautions: marksOf(moved, simulated),
    }),
    ...(moved.length > 0 ? [paragraph(bridge)] : []),
  ];
  return [{ title: titleOf(since), blocks }];
}
