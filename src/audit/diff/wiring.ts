// How the inputs of a stage in one study answer to its inputs in another.
import type { StagePlan } from "../manifest.ts";

export type Pair = readonly [earlier: StagePlan, later: StagePlan];

/** A raw file's path in each study. One that is optional may be in only one. */
export interface FilePair {
  was?: string;
  is?: string;
}

export const nameOfPair = ({ was, is }: FilePair): string => (is ?? was)!;

const rawWires = ({ inputs }: StagePlan): [wire: string, path: string][] =>
  Object.entries(inputs).flatMap(([wire, { from, raw }]): [string, string][] => (raw ? [[wire, from]] : []));

/** Files are matched by path. One under a new name is matched with the one whose place it took. */
export function filePairs([earlier, later]: Pair): FilePair[] {
  const [then, now] = [rawWires(earlier), rawWires(later)];
  const pairs = new Map<string, FilePair>();
  const gone = then.filter(([, was]) => !now.some(([, is]) => is === was));
  for (const [wire, is] of now) {
    const was = then.some(([, path]) => path === is) ? is : gone.find(([other]) => other === wire)?.[1];
    if (was !== undefined || !(wire in earlier.inputs)) pairs.set(is, { was, is });
  }
  for (const [wire, was] of gone) if (!(wire in later.inputs)) pairs.set(was, { was });
  return [...pairs.values()];
}

/** What the changes to its files do not account for, as clauses. */
export function wiringChanges(pair: Pair): string[] {
  const pairs = filePairs(pair);
  const [was, is] = pair.map(({ inputs }, side) => {
    const sources = Object.entries(inputs).flatMap(([wire, { from, raw, file }]): [string, string][] => {
      const known = raw ? pairs.find((it) => (side === 0 ? it.was : it.is) === from) : undefined;
      if (known && !(known.was && known.is)) return [];
      return [[wire, known ? nameOfPair(known) : file ? `${file} of ${from}` : from]];
    });
    return new Map(sources);
  }) as [Map<string, string>, Map<string, string>];
  const changed = [...new Set([...is.keys(), ...was.keys()])].filter((wire) => was.get(wire) !== is.get(wire));
  // One insertion shifts all the later entries of a list.
  const listOf = (wire: string): string | undefined => /^(.*)\.\d{1,3}$/.exec(wire)?.[1];
  const entries = (side: Map<string, string>, list: string): string[] =>
    [...side].flatMap(([wire, source]) => (listOf(wire) === list ? source : []));
  const clauses = changed.map((wire) => {
    const list = listOf(wire);
    if (list === undefined) return `${wire} from ${was.get(wire) ?? "nothing"} to ${is.get(wire) ?? "nothing"}`;
    const [then, now] = [entries(was, list), entries(is, list)];
    const gained = now.filter((it) => !then.includes(it)).map((it) => `gained ${it}`);
    const lost = then.filter((it) => !now.includes(it)).map((it) => `lost ${it}`);
    return `${list} ${[...gained, ...lost].join(", ") || "are in another order"}`;
  });
  return [...new Set(clauses)];
}
