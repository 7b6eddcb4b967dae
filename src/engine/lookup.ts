import { digestOf } from "./digest.ts";
import { type Encoded, encode } from "./encoding.ts";
import { InputError, suggestion } from "./errors.ts";
import { explain } from "./explain.ts";
import { type Fingerprint, fingerprintOf, type InputRecord, keyOf } from "./fingerprint.ts";
import type { MissingInput } from "./stage.ts";
import { Artifacts } from "./store/artifacts.ts";
import { type ResultRecord, Store } from "./store/store.ts";
import { RAW_DATA } from "./study/folder.ts";
import type { Study } from "./study/load.ts";
import type { PlannedInput, PlannedStage } from "./study/planned.ts";
import type { RawData, RawInput } from "./study/raw-data.ts";
import type { Suppliers } from "./study/suppliers.ts";
import { wireName } from "./study/wiring.ts";

export interface Lookup {
  fingerprint: Fingerprint;
  rawFiles: RawInput[];
  supplied: Encoded[];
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
  readonly #suppliers: Suppliers;

  constructor({ folder, rawData, suppliers }: Study) {
    this.#suppliers = suppliers;
    this.rawData = rawData;
    this.store = new Store(folder.store);
    this.store.checkFormat();
    this.artifacts = new Artifacts(folder, this.store);
  }

  lookUp(stage: PlannedStage, results: ReadonlyMap<PlannedStage, ResultRecord>, missing: MissingInput[] = []): Lookup {
    const inputs: Record<string, InputRecord> = {};
    const rawFiles: RawInput[] = [];
    const unknownInputs: string[] = [];
    for (const input of stage.inputs) {
      const name = wireName(input);
      if ("from" in input) {
        const result = results.get(input.from);
        if (result) inputs[name] = inputFrom(input, result);
        else if (!missing.some((it) => wireName(it) === name)) unknownInputs.push(name);
        continue;
      }
      const file = this.#rawFile(input);
      if (file === undefined) continue;
      const { path, digest, origin, standIn } = file;
      inputs[name] = { from: path, digest, origin, file: { path, standIn } };
      rawFiles.push(file);
    }
    const supplied: Encoded[] = [];
    for (const [slot, name] of Object.entries(stage.supplied)) {
      if (unknownInputs.length > 0) {
        unknownInputs.push(slot);
        continue;
      }
      const value = this.supply(name, stage, results);
      inputs[slot] = { from: `the supplied "${name}"`, digest: digestOf(value.text) };
      supplied.push(value);
    }
    const fingerprint = fingerprintOf(stage, inputs, missing);
    const stored = unknownInputs.length > 0 ? "absent" : this.store.find(keyOf(fingerprint));
    const changes = explain(this.artifacts.shown(stage.name)?.fingerprint, fingerprint, unknownInputs);
    return { fingerprint, rawFiles, supplied, unknownInputs, stored, changes };
  }

  supply(supplier: string, stage: PlannedStage, results: ReadonlyMap<PlannedStage, ResultRecord>): Encoded {
    return encode(this.#suppliers[supplier]?.(stage, results, this.store, this.rawData) ?? null);
  }

  #rawFile({ file, optional }: PlannedInput & { file: string; optional: boolean }): RawInput | undefined {
    const found = this.rawData.read(file);
    if (found || optional) return found;
    throw new InputError(`${RAW_DATA}/${file} is missing. Put it back, or name another file in the config.`);
  }
}

function inputFrom(
  { from: { name }, resultFile }: Extract<PlannedInput, { from: unknown }>,
  { value, files, origin }: ResultRecord,
): InputRecord {
  if (resultFile === undefined) return { from: name, digest: value.digest, origin };
  const known = Object.keys(files);
  if (known.includes(resultFile))
    return { from: name, digest: files[resultFile]!, origin, resultFile: `artifacts/${name}/${resultFile}` };
  const advice = suggestion(resultFile, known) || ` It writes ${known.slice(0, 20).join(", ") || "no files"}.`;
  throw new InputError(`Stage ${name} writes no file "${resultFile}".${advice}`);
}

/** Why a stage with no usable stored result has to run. */
export function reasonsToRun({ stored, changes }: Lookup): string[] {
  if (stored === "damaged") return [...changes, "its stored result is damaged"];
  return changes.length > 0 ? changes : ["its result is no longer in the store"];
}
