import { createHash } from "node:crypto";
import type { Origin } from "../src/engine/origin.ts";
import type { PlainDefinition, RawFile, Slots, Stage, StageResult } from "../src/engine/stage.ts";

/** Identifies a row of moult counts whatever its colony is called and however the file was saved. */
export function countSignature({
  date,
  adults,
  juveniles,
}: {
  date: string;
  adults: number | null;
  juveniles: number | null;
}): string {
  return createHash("sha256").update(`${date} ${adults} ${juveniles}`).digest("hex").slice(0, 10);
}

interface Evidence {
  file: RawFile;
  /** What datapackage.json says. */
  declared: Origin;
  rows: number;
  /** The rows that are recognised as the stand-in's. */
  standInRows: number;
}

/** The rows decide, not the description: people replace a file, or append to it, and forget to say so. */
export function originOfPossibleStandIn(
  { file, declared, rows, standInRows }: Evidence,
  warn: (message: string) => void,
): Origin {
  if (standInRows > 0) {
    if (standInRows < rows || declared !== "simulated") {
      warn(
        `${standInRows} of the ${rows} rows of ${file.path} are simulated stand-ins, so all that rests on it is ` +
          "labelled simulated, unless it leaves them out. Remove those rows to use your own data alone.",
      );
    }
    return "simulated";
  }
  if (!file.standIn) return declared;
  const origin = declared === "simulated" ? "observed" : declared;
  warn(
    `${file.path} is no longer the simulated stand-in, and is taken as ${origin}. ` +
      'In datapackage.json, remove "standIn" from its entry and give its own source and origin.',
  );
  return origin;
}

/** Runs a reader on a file that may have been deleted, as a stand-in may be. */
export function readerOfOptional<T>(reader: Pick<Stage<Slots, never, T>, "definition">, none: T, what: string) {
  return (context: {
    inputs: { file?: RawFile };
    warn(message: string): void;
  }): Promise<StageResult<T>> | StageResult<T> => {
    if (context.inputs.file) return (reader.definition as PlainDefinition<Slots, never, T>).run(context as never);
    context.warn(`There is no file of ${what}, so all that needs them is left out.`);
    return { value: none, summary: "no file" };
  };
}
