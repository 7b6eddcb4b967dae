// What differs between two studies, as changes that can each be undone alone.
import { groupBy } from "../ecology/group-by.ts";
import { joinPath } from "../engine/encoding.ts";
import type { PlannedStage, Study } from "../engine/study/load.ts";
import type { TrackedCode } from "../engine/study/tracked-code.ts";
import { wireName } from "../engine/study/wiring.ts";
import type { RowChanges } from "../tables/row-changes.ts";
import { fileChanges } from "./file-changes.ts";
import type { Part } from "./mixture.ts";
import { codeChanges, isCode, settingChanges, settingInWords } from "./setting-changes.ts";
import { codeSummary } from "./summaries.ts";

export interface Change {
  /** A file that is `resaved`, or has another `origin`, gives the same numbers. */
  kind: "new years" | "revisions" | "file" | "resaved" | "origin" | "setting" | "code" | "stages" | "seed";
  /** Its file or setting. */
  name: string;
  detail: string;
  /** What undoes it. */
  parts: Part[];
  /** The stages that it acts on directly. */
  stages: string[];
  rows?: RowChanges;
  /** For the new years and the revisions of one file: what undoes this, if the other stays. */
  aloneParts?: Part[];
}

/** A stage in the earlier study and in the later. */
export type Pair = readonly [earlier: PlannedStage, later: PlannedStage];

const editsTo = (was: TrackedCode, is: TrackedCode): string[] => codeChanges(codeSummary(was), codeSummary(is));

function wiringChanges([earlier, later]: Pair): string[] {
  const sources = ({ inputs }: PlannedStage): Map<string, string> =>
    new Map(inputs.map((it) => [wireName(it), "from" in it ? it.from.name : "a file"]));
  const [was, is] = [sources(earlier), sources(later)];
  return [...new Set([...is.keys(), ...was.keys()])]
    .filter((wire) => was.get(wire) !== is.get(wire))
    .map((wire) => `${wire} from ${was.get(wire) ?? "nothing"} to ${is.get(wire) ?? "nothing"}`);
}

/** Before the changes that several stages share are brought together. */
function changesOfStage(pair: Pair): (Change & { shared?: unknown })[] {
  const [earlier, later] = pair;
  const stage = later.name;
  const stages = [stage];
  const code = (files: string[], part: Part): Change => ({
    kind: "code",
    name: `code in ${files.join(", ")}`,
    detail: "",
    parts: [part],
    stages,
  });
  const settings = settingChanges(JSON.parse(earlier.settings.text), JSON.parse(later.settings.text)).flatMap(
    (change) => {
      const part: Part = { stage, part: "setting", change };
      if (!isCode(change.before) || !isCode(change.after))
        return [{ kind: "setting" as const, ...settingInWords(change, stages), parts: [part], stages, shared: change }];
      const edited = editsTo(earlier.settingsCode[joinPath(change.path)]!, later.settingsCode[joinPath(change.path)]!);
      return edited.length > 0 ? [code(edited, part)] : [];
    },
  );
  const [edited, rewired] = [editsTo(earlier.code, later.code), wiringChanges(pair)];
  const [wasSeed, isSeed] = pair.map(({ seed }) => seed.split("/")[0]);
  const others: (Change | false)[] = [
    edited.length > 0 && code(edited, { stage, part: "code" }),
    rewired.length > 0 && {
      kind: "stages",
      name: `inputs of ${stage}`,
      detail: rewired.join("; "),
      parts: [{ stage, part: "wiring" }],
      stages,
    },
    wasSeed !== isSeed && {
      kind: "seed",
      name: "the seed",
      detail: `from ${wasSeed} to ${isSeed}`,
      parts: [{ stage, part: "seed" }],
      stages,
    },
  ];
  return [...settings, ...others.filter((change) => change !== false)];
}

const ORDER: Change["kind"][] = [
  "new years",
  "revisions",
  "file",
  "origin",
  "resaved",
  "setting",
  "seed",
  "code",
  "stages",
];

/** One edit of the config can reach several stages, and one file can have several readers: each is one change. */
export async function changesBetween(before: Study, after: Study): Promise<Change[]> {
  const found: (Change & { shared?: unknown })[] = [];
  for (const later of after.stages) {
    const earlier = before.stages.find(({ name }) => name === later.name);
    if (!earlier) continue;
    const [files, own] = [await fileChanges([earlier, later], before, after), changesOfStage([earlier, later])];
    // Rows were compared as each side's own settings read them, so a new mapping goes with its new file.
    const bound = files.some(({ rows }) => rows) ? own.filter(({ kind }) => kind === "setting") : [];
    for (const change of files.filter(({ rows }) => rows)) {
      change.parts.push(...bound.flatMap(({ parts }) => parts));
      change.detail += bound.map(({ name, detail }) => `; read with ${name} changed ${detail}`).join("");
    }
    found.push(...files, ...own.filter((change) => !bound.includes(change)));
  }
  const changes = groupBy(found, ({ kind, name, detail, shared }) => shared ?? [kind, name, detail]).map(
    (same): Change => {
      const { shared: _, ...first } = same[0]!;
      const stages = [...new Set(same.flatMap((it) => it.stages))];
      const parts = same.flatMap((it) => it.parts);
      const worded =
        first.kind === "setting" && parts[0]?.part === "setting" ? settingInWords(parts[0].change, stages) : {};
      return {
        ...first,
        ...worded,
        stages,
        parts,
        aloneParts: first.aloneParts && same.flatMap((it) => it.aloneParts!),
      };
    },
  );
  return changes.sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
}

/** The stages that only one of the two has. */
export function stagesOnlyIn(study: Study, other: Study): string[] {
  return study.stages.map(({ name }) => name).filter((name) => !other.stages.some((it) => it.name === name));
}
