// A run in which every stage succeeded leaves a receipt: what it was asked, and what each file that it rests on holds.
// The next run reads all those files, as it would anyway. If none differs, working out every fingerprint again could
// only give the same keys, so it is spared. Any difference at all sends the run the long way, which explains it.
import { type CacheKey, digestOf } from "./digest.ts";
import type { Fingerprint } from "./fingerprint.ts";
import type { Workspace } from "./lookup.ts";
import { pause } from "./pause.ts";
import type { StageReport } from "./stage-report.ts";
import { copiesOf } from "./store/artifacts.ts";
import { type Expected, hasSum, sumOf } from "./store/checking.ts";
import { clearPlace, writeSealed } from "./store/files.ts";
import { contentOf, objectName, type ResultRecord } from "./store/store.ts";
import type { Study } from "./study/load.ts";
import type { PlannedStage, TrackedCode } from "./study/planned.ts";
import type { RawInput } from "./study/raw-data.ts";

export interface Standing {
  result: ResultRecord;
  fingerprint: Fingerprint;
  /** Those that every run gives. */
  warnings: string[];
}

interface Content {
  /** The digest of the plan and of the raw files. */
  asked: string;
  /** For each stage, the digest of each supplied input. */
  supplied: string[][];
  inStore: Expected[];
  inArtifacts: Expected[];
  reports: (StageReport & { key: CacheKey })[];
}

type Results = ReadonlyMap<PlannedStage, ResultRecord>;

/** A map that is made only if something looks into it. */
function onDemand(make: () => Results): Results {
  let made: Results | undefined;
  return new Proxy(new Map(), {
    get(_, name) {
      made ??= make();
      const member = Reflect.get(made, name);
      return typeof member === "function" ? member.bind(made) : member;
    },
  });
}

export class Receipt {
  constructor(
    readonly study: Study,
    readonly workspace: Workspace,
    readonly stages: readonly PlannedStage[],
  ) {}

  /** What a run would report, if nothing has changed since the receipt was written. */
  async confirm(signal: AbortSignal): Promise<{ reports: StageReport[]; results: Results } | undefined> {
    const { folder } = this.study;
    const { store } = this.workspace;
    const content = store.readSealed<Content>(folder.receipt);
    if (typeof content === "string") return undefined;
    try {
      if (content.asked !== this.#asked()) return undefined;
      for (const [root, files] of [
        [folder.artifacts, content.inArtifacts],
        [store.root, content.inStore],
      ] as const) {
        for (const [i, [path, sum]] of files.entries()) {
          if (i % 64 === 0) await pause(signal);
          if (!hasSum(`${root}/${path}`, sum)) return undefined;
        }
      }
      const { reports, supplied } = content;
      const results = onDemand(
        () => new Map(this.stages.map((stage, i) => [stage, store.peek(reports[i]!.key) as ResultRecord])),
      );
      const suppliedNow = this.stages.map((stage) =>
        Object.values(stage.supplied).map((name) => digestOf(this.workspace.supply(name, stage, results).text)),
      );
      return JSON.stringify(suppliedNow) === JSON.stringify(supplied) ? { reports, results } : undefined;
    } catch {
      // The long way meets the same fault, and lays it at the door of its stage.
      return undefined;
    }
  }

  /** It notes what each file should hold, never what it now holds, so a file that was edited meanwhile will differ. */
  write(standing: ReadonlyMap<PlannedStage, Standing>): void {
    const { folder } = this.study;
    const { store, artifacts } = this.workspace;
    if (standing.size < this.stages.length) return;
    try {
      const content: Content = { asked: this.#asked(), supplied: [], inStore: [], inArtifacts: [], reports: [] };
      for (const stage of this.stages) {
        const { result, fingerprint, warnings } = standing.get(stage)!;
        // Only the stored record has the checksums of a result that has just been computed.
        const record = store.peek(result.key);
        if (typeof record === "string" || contentOf(record) !== contentOf(result)) return;
        const { key, origin, summary } = record;
        const { name } = stage;
        content.supplied.push(Object.keys(stage.supplied).map((slot) => fingerprint.inputs[slot]!.digest));
        content.inStore.push(...store.expected(record));
        content.inArtifacts.push(...artifacts.expected(record));
        content.reports.push({
          name,
          outcome: "cached",
          key,
          reasons: [],
          origin,
          warnings,
          summary,
          files: copiesOf(record),
        });
      }
      const raw = this.#rawFiles().flatMap((file): Expected[] =>
        file ? [[objectName(file.digest), sumOf(file.bytes)]] : [],
      );
      content.inStore = [...new Map([...content.inStore, ...raw])];
      clearPlace(folder.receipt);
      writeSealed(folder.receipt, content, folder.scratch);
    } catch {
      // Without it, the next run only takes longer.
    }
  }

  #rawFiles(): (RawInput | undefined)[] {
    const names = this.stages.flatMap(({ inputs }) => inputs.flatMap((input) => ("file" in input ? input.file : [])));
    return [...new Set(names)].map((name) => this.workspace.rawData.read(name));
  }

  #asked(): string {
    // The build's version stands for all that is recorded of built-in code.
    const codeOf = (code: TrackedCode): unknown => ("builtIn" in code.source ? code.id : code.record);
    const stages = this.stages.map(({ inputs, settings, code, settingsCode, ...rest }) => [
      rest,
      inputs.map((input) => ("from" in input ? { ...input, from: input.from.name } : input)),
      settings.text,
      [code, ...Object.values(settingsCode)].map(codeOf),
    ]);
    const files = this.#rawFiles().map((file) => file && { ...file, bytes: undefined });
    return digestOf(JSON.stringify([this.study.code.version, stages, files]));
  }
}
