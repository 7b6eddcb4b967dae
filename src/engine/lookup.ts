import { InputError } from "./errors.ts";
import { explain } from "./explain.ts";
import { type Fingerprint, fingerprintOf, type InputRecord, keyOf } from "./fingerprint.ts";
import { Artifacts } from "./store/artifacts.ts";
import { type ResultRecord, Store } from "./store/store.ts";
import { RAW_DATA } from "./study/folder.ts";
import type { PlannedInput, PlannedStage, Study } from "./study/load.ts";
import type { RawData, RawInput } from "./study/raw-data.ts";
import { wireName } from "./study/wiring.ts";

export interface Lookup {
  fingerprint: Fingerprint;
  rawFiles: RawInput[];
  /** Inputs whose stages have no result yet. While there are any, nothing is looked up. */
  unknownInputs: string[];
  stored: ResultRecord | "absent" | "damaged";
  /** How the fingerprint differs from that of the result now under `artifacts/`. */
  changes: string[];
}

/** A study's raw data, store and artifacts, and the one way in which `run` and `status` both consult them. */
export class Workspace {
  readonly rawData: RawData;
  readonly store: Store;
  readonly artifacts: Artifacts;

  constructor({ folder, rawData }: Study) {
    this.rawData = rawData;
    this.store = new Store(folder.store);
    this.store.checkFormat();
    this.artifacts = new Artifacts(folder, this.store);
  }

  lookUp(stage: PlannedStage, results: ReadonlyMap<PlannedStage, ResultRecord>): Lookup {
    const inputs: Record<string, InputRecord> = {};
    const rawFiles: RawInput[] = [];
    const unknownInputs: string[] = [];
    for (const input of stage.inputs) {
      const name = wireName(input);
      if ("from" in input) {
        const result = results.get(input.from);
        if (result) inputs[name] = { from: input.from.name, digest: result.value.digest, origin: result.origin };
        else unknownInputs.push(name);
        continue;
      }
      const file = this.#rawFile(input);
      if (file === undefined) continue;
      const { path, digest, origin, standIn } = file;
      inputs[name] = { from: path, digest, origin, file: { path, standIn } };
      rawFiles.push(file);
    }
    const fingerprint = fingerprintOf(stage, inputs);
    const stored = unknownInputs.length > 0 ? "absent" : this.store.find(keyOf(fingerprint));
    const changes = explain(this.artifacts.shown(stage.name)?.fingerprint, fingerprint, unknownInputs);
    return { fingerprint, rawFiles, unknownInputs, stored, changes };
  }

  #rawFile({ file, optional }: PlannedInput & { file: string; optional: boolean }): RawInput | undefined {
    const found = this.rawData.read(file);
    if (found || optional) return found;
    throw new InputError(`${RAW_DATA}/${file} is missing. Put it back, or name another file in the config.`);
  }
}

/** Why a stage with no usable stored result has to run. */
export function reasonsToRun({ stored, changes }: Lookup): string[] {
  if (stored === "damaged") return [...changes, "its stored result is damaged"];
  return changes.length > 0 ? changes : ["its result is no longer in the store"];
}
