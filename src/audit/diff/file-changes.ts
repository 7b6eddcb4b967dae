// The changes in one raw file, from what each stage that reads it makes of them.
import type { RawInput } from "../../engine/study/raw-data.ts";
import { counted, listed } from "../wording.ts";
import type { Change, Part } from "./change.ts";
import type { Reading } from "./readings.ts";
import type { SideFile } from "./sides.ts";

/** One stage's use of a file that changed. */
export interface Use {
  stage: string;
  was?: SideFile;
  is?: SideFile;
  /** Absent if the file came or went, or its bytes are the same. */
  reading?: Reading;
  /** What the records show, if nothing else about the stage changed. */
  result?: "same" | "other";
  /** The stage's settings that changed with the file, and cannot be told apart from it. */
  bound: Change[];
}

type ByRow = Use & { reading: Reading & { found: "rows" } };

const pathOf = ({ was, is }: Use): string => (is ?? was)!.path;
const partsOf = (use: Use): Part[] => [
  { stage: use.stage, part: "file", file: pathOf(use) },
  ...use.bound.flatMap(({ parts }) => parts),
];

function aside({ was, is, bound }: Use): string {
  const renamed = was && is && was.path !== is.path ? `; in place of ${was.path}` : "";
  return renamed + bound.map(({ name, detail }) => `; read with ${name} changed ${detail}`).join("");
}

function asWhole({ stage, was, is, reading, result }: Use): Pick<Change, "kind" | "detail"> {
  if (!was || !is) return { kind: "file", detail: is ? "added" : "removed" };
  const resaved = (detail: string): Pick<Change, "kind" | "detail"> =>
    result === "other"
      ? { kind: "file", detail: `${detail}, and the result of ${stage} changed` }
      : { kind: "resaved", detail };
  if (was.digest === is.digest) return resaved("it has the same bytes");
  if (reading?.found === "the same result") return resaved("its bytes changed, but nothing that is read from it");
  if (reading?.found === "the same rows") return resaved("its bytes changed, but it has the same rows");
  if (result === "same") return resaved(`its bytes changed, but not the result of ${stage}`);
  if (reading?.found === "other columns") {
    const clauses = Object.entries({ gained: reading.gained, lost: reading.lost }).flatMap(([what, names]) =>
      names.length > 0 ? `${what} the ${names.length > 1 ? "columns" : "column"} ${listed(names, 4)}` : [],
    );
    return { kind: "file", detail: `it ${clauses.join(", and ")}` };
  }
  const why = was.bytes && is.bytes ? "its rows cannot be compared" : "its rows are not here to compare";
  return { kind: "file", detail: `changed from ${was.size} to ${is.size} bytes; ${why}` };
}

function byRow(use: ByRow): Change[] {
  const { stage, reading } = use;
  const { rows, time } = reading;
  const { appended, inserted, removed, revised, key } = rows;
  const file = pathOf(use);
  const counts = Object.entries({ revised, added: inserted, removed }).filter(([, list]) => list.length > 0);
  const halfway = appended.length > 0 && counts.length > 0 ? reading.halfway() : undefined;
  const common = (rest: "onlyAppended" | "onlyRevised"): Pick<Change, "file" | "parts" | "stages" | "aloneParts"> => ({
    file,
    parts: partsOf(use),
    stages: [stage],
    aloneParts: halfway ? [{ stage, part: "file", file, bytes: halfway[rest] }] : partsOf(use),
  });
  const times = [...new Set(appended.map((row) => row[time!]))].sort();
  const span = times.length > 1 ? `from ${times[0]} to ${times.at(-1)}` : `of ${times[0]}`;
  const changes: (Change | false)[] = [
    appended.length > 0 && {
      kind: "new years",
      name: `new years in ${file}`,
      detail: `${counted(appended.length, "row")}, ${span}${aside(use)}`,
      rows: { key, appended, inserted: [], removed: [], revised: [] },
      ...common("onlyRevised"),
    },
    counts.length > 0 && {
      kind: "revisions",
      name: `revisions in ${file}`,
      detail: counts.map(([what, list]) => `${counted(list.length, "row")} ${what}`).join(", ") + aside(use),
      rows: { ...rows, appended: [] },
      ...common("onlyAppended"),
    },
  ];
  return changes.filter((change) => change !== false);
}

function merged([first, ...rest]: readonly Change[]): Change {
  const all = [first!, ...rest];
  return {
    ...first!,
    stages: [...new Set(all.flatMap((it) => it.stages))],
    parts: all.flatMap((it) => it.parts),
    aloneParts: all.flatMap((it) => it.aloneParts ?? it.parts),
  };
}

/** However many stages read the file, it has at most its new years and its revisions, or one change as a whole. */
export function contentChanges(uses: readonly Use[]): Change[] {
  const found = uses.flatMap((use): Change[] => {
    if (use.reading?.found === "rows") return byRow(use as ByRow);
    const { kind, detail } = asWhole(use);
    const file = pathOf(use);
    return [{ kind, name: file, file, detail: detail + aside(use), parts: partsOf(use), stages: [use.stage] }];
  });
  const ofKind = (kind: Change["kind"]): Change[] => found.filter((it) => it.kind === kind);
  const groups = [ofKind("new years"), ofKind("revisions")].filter(({ length }) => length > 0);
  const rest = [...ofKind("file"), ...ofKind("resaved")];
  return [...groups.slice(0, -1), [...(groups.at(-1) ?? []), ...rest]].filter(({ length }) => length > 0).map(merged);
}

/** What datapackage.json says of a file reaches its stage, which may treat a stand-in differently. */
export function descriptionChange(stage: string, was: Omit<RawInput, "bytes">, is: Omit<RawInput, "bytes">): Change[] {
  const clauses = [
    was.origin !== is.origin && `now ${is.origin}, not ${was.origin}`,
    was.standIn !== is.standIn && `${is.standIn ? "now" : "no longer"} a stand-in`,
  ].filter(Boolean);
  if (clauses.length === 0) return [];
  const parts: Part[] = [{ stage, part: "description", file: is.path }];
  return [{ kind: "origin", name: is.path, detail: clauses.join("; "), parts, stages: [stage] }];
}
