// Puts written sections in their places, and adds what only the whole report can know.
import { InputError } from "../../src/engine/errors.ts";
import type { MissingInput, Outline } from "../../src/engine/stage.ts";
import { type Block, isDrawn, notice, paragraph, type Section } from "../../src/report/blocks.ts";
import type { Page, PageSection } from "../../src/report/page.tsx";
import { inWords, SIMULATED } from "../../src/report/words.ts";
import { stagesGiving } from "./lineage.ts";
import { lineageSection } from "./lineage-section.ts";
import { type SinceRelease, sinceInBrief, sinceInFull } from "./since-release.ts";
import type { WrittenSection } from "./written-section.ts";

export interface Placed {
  name: string;
  /** The stage to which its inputs are connected. */
  stage: string;
  section: WrittenSection;
}

export interface Contents {
  title: string;
  brief?: Placed;
  sections: Placed[];
  appendices: { title: string; sections: Placed[] }[];
  outline: Outline;
  since: SinceRelease | null;
  /** The report's own inputs that have no result. */
  missing: readonly MissingInput[];
  /** Whether anything in it rests on simulated input. */
  simulated: boolean;
}

export interface Assembled {
  page: Page;
  /** By figure, the stages whose results it draws. */
  stages: Map<string, string[]>;
  incomplete: boolean;
}

const shortName = (name: string): string => name.replace(/^section-/, "");
const isEmpty = ({ section }: Placed): boolean => section.blocks.length === 0 && !section.finding;

function failureNotices(missing: readonly MissingInput[]): Block[] {
  const lacking = new Map<string, Set<string>>();
  for (const { stage, blockedBy } of missing) {
    const failed = blockedBy.join(" ");
    lacking.set(failed, (lacking.get(failed) ?? new Set<string>()).add(stage));
  }
  return [...lacking].map(([names, stages]) => {
    const failed = names.split(" ");
    return notice([
      `This report is incomplete. The ${failed.length > 1 ? "stages" : "stage"} ${inWords(failed)} failed, so it ` +
        `lacks the results of ${inWords([...stages])}. `,
      { code: `demersus run ${names}` },
      " shows why.",
    ]);
  });
}

const SIMULATED_LATER =
  "Some later results in this report rest on simulated input. Each is marked, and is no evidence about the real world.";

export function assemble(contents: Contents): Assembled {
  const { title, brief, outline, since, simulated } = contents;
  const main = [...(brief ? [brief] : []), ...contents.sections];
  const all = [...main, ...contents.appendices.flatMap(({ sections }) => sections)];
  const missing = [...contents.missing, ...all.flatMap(({ section }) => section.missing)];
  const absent = new Set(missing.map(({ stage }) => stage));

  const stages = new Map<string, string[]>([["pipeline", []]]);
  const owners = new Map([["pipeline", "the report itself"]]);
  const shown: string[] = [];
  const names = new Set<string>();
  const onPage = ({ name, stage, section }: Placed): PageSection => {
    if (names.has(shortName(name))) throw new InputError(`The section ${name} is in the report twice. Take one out.`);
    names.add(shortName(name));
    const prefix = name === section.usualName ? "" : `${shortName(name)}-`;
    const blocks = section.blocks.map((block) => (isDrawn(block) ? { ...block, id: prefix + block.id } : block));
    for (const block of [...blocks, section.finding]) {
      if (!block || !("cautions" in block)) continue;
      const giving = stagesGiving(block.from ?? [], stage, outline).filter((it) => !absent.has(it));
      shown.push(...giving);
      if (!("id" in block)) continue;
      if (owners.has(block.id))
        throw new InputError(
          `Two figures have the id "${block.id}", in ${owners.get(block.id)} and ${name}. Rename one.`,
        );
      owners.set(block.id, name);
      stages.set(block.id, giving);
    }
    return { ...section, id: shortName(name), blocks };
  };
  const written = (placed: readonly Placed[]): PageSection[] => placed.filter((it) => !isEmpty(it)).map(onPage);
  const [first] = written(brief ? [brief] : []);
  const sections = written(contents.sections);
  const appendices = contents.appendices.map((it) => ({ ...it, sections: written(it.sections) }));

  // Sections are left out of the graph: they only put results into words.
  const resultsGivenTo = (placed: readonly Placed[]): string[] =>
    placed.flatMap(({ stage, section }) => stagesGiving(section.inputs, stage, outline));
  const ends = [
    ...resultsGivenTo(main),
    ...contents.missing.flatMap(({ slot, stage }) => (slot === "appendices" ? [] : stage)),
  ];
  const graphed = { ends, ofAll: resultsGivenTo(all).every((stage) => ends.includes(stage)) };
  const failed = new Set(missing.flatMap(({ blockedBy }) => blockedBy));
  const own = (id: string, section: Section): { title: string; sections: PageSection[] } => ({
    title: section.title,
    sections: [{ ...section, id: `report.${id}` }],
  });
  const closing = [
    ...(since ? sinceInFull(since, simulated) : []).map((section) => own("changes", section)),
    ...(outline.length > 1 ? [own("lineage", lineageSection({ outline, graphed, shown, failed }))] : []),
  ];

  const restsOnSimulated = ({ finding, blocks }: Section): boolean =>
    [finding, ...blocks].some((it) => it && "cautions" in it && it.cautions.some((mark) => mark.startsWith(SIMULATED)));
  const onlyLater =
    !(first && restsOnSimulated(first)) &&
    [...sections, ...appendices.flatMap((it) => it.sections)].some(restsOnSimulated);
  const changes = [
    ...(onlyLater ? [paragraph(SIMULATED_LATER)] : []),
    ...(since ? sinceInBrief(since, simulated) : []),
  ];
  const page: Page = {
    title,
    notices: [...failureNotices(missing), ...(first ? [] : changes)],
    brief: first && { ...first, blocks: [...first.blocks, ...changes] },
    sections,
    appendices: [...appendices.filter((it) => it.sections.length > 0), ...closing],
  };
  return { page, stages, incomplete: missing.length > 0 };
}
