import type { Share } from "../../numerics/attribution.ts";

export interface Step {
  kind: string;
  name: string;
  detail: string;
}

/** What is read out as one line: a step, or the new years of several files. */
export interface Cause extends Step {
  /** Its steps, by their places in the list. */
  steps: number[];
}

export type Effect = Share & { withinNoise: boolean };

/** One headline number, with an effect for each step and for each cause. */
export interface Bridged {
  stage: string;
  quantity: string;
  label: string;
  /** Unlike any other's. */
  words: string;
  lead: boolean;
  before: number;
  after: number;
  change: number;
  /** Two Monte Carlo errors of a difference. */
  noise: number;
  /** Of every study on the way. */
  simulated: boolean;
  converged: boolean;
  /** The years that it spans, if they have moved. */
  years?: { before: string; after: string };
  steps: Effect[];
  causes: Effect[];
}

export interface Bridge {
  from: string;
  to: string;
  basis: "advised" | "mode" | "posterior";
  /** For each end whose lead numbers were advised from a posterior that is left out here, the first of them. */
  advisedOtherwise: { at: string; estimate: number | undefined }[];
  /** Whether the causes were taken in every order. */
  exact: boolean;
  orders: number;
  steps: Step[];
  causes: Cause[];
  headlines: Bridged[];
  /** The numbers that only one end has, or that need the posterior. */
  unbridged: string[];
}

export const moves = ({ steps }: Bridged): boolean => steps.some(({ least, most }) => least !== 0 || most !== 0);

/** The causes that bear on a number, largest first. */
export function rankedCauses({ causes }: Bridge, headline: Bridged): (Cause & Effect)[] {
  return causes
    .map((cause, i) => ({ ...cause, ...headline.causes[i]! }))
    .filter(({ least, most }) => least !== 0 || most !== 0)
    .sort((a, b) => Math.abs(b.effect) - Math.abs(a.effect));
}
