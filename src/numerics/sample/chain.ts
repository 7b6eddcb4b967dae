import type { Random } from "../random.ts";
import { Hamiltonian, type Potential, type State } from "./hamiltonian.ts";
import { adaptMetric } from "./metric.ts";
import { Nuts } from "./nuts.ts";
import { StepSizeAdapter } from "./step-size.ts";

export interface ChainSettings {
  warmup: number;
  /** The draws kept, each after `thin` transitions. */
  draws: number;
  thin: number;
  targetAcceptance: number;
  /** After warm-up, a trajectory doubles this many times before it is tested for turning. */
  minTreeDepth?: number;
  maxTreeDepth: number;
}

/** A rough normal approximation to the target: its centre, and the metric that makes it round. */
export interface Approximation {
  centre: Float64Array;
  metric: Float64Array;
}

export interface ChainStatistics {
  stepSize: number;
  /** These count every transition after warm-up, kept or not. */
  transitions: number;
  divergences: number;
  treeDepthHits: number;
  leapfrogs: number;
  meanAcceptance: number;
}

/** The shares of warm-up at which the metric is renewed, from the draws since the last. The rest tunes the step alone. */
const WINDOW_ENDS = [0.06, 0.15, 0.35, 0.75];
/** Chains start this many approximate standard deviations out, so that R-hat can show a failure to mix. */
const DISPERSION = 1.5;

function dispersedStart(hamiltonian: Hamiltonian, centre: Float64Array, random: Random): State {
  const middle = hamiltonian.stateAt(centre);
  if (!Number.isFinite(middle.potential))
    throw new RangeError("The density is zero or undefined where sampling would start. Try other starting values.");
  for (let spread = DISPERSION; spread > 1e-3; spread *= 0.9) {
    const moved = hamiltonian.stateAt(centre);
    moved.q.set(middle.q.map((q) => q + spread * random.normal()));
    const state = hamiltonian.stateAt(hamiltonian.position(moved).slice());
    // Under a normal, the potential would rise by spread²/2 in each dimension. Far more than that is a cliff.
    if (
      state.potential - middle.potential < 10 * DISPERSION ** 2 * centre.length &&
      state.gradient.every(Number.isFinite)
    )
      return state;
  }
  return middle;
}

/** Runs one chain, handing each draw after warm-up to `keep`, in a buffer that is then reused. */
export function runChain(
  target: Potential,
  { centre, metric }: Approximation,
  {
    random,
    keep,
    ...settings
  }: ChainSettings & { random: Random; keep(x: Float64Array, potential: number, divergent: boolean): void },
): ChainStatistics {
  const { warmup, draws, thin, targetAcceptance } = settings;
  const nuts = new Nuts(centre.length, settings.maxTreeDepth, random);
  let hamiltonian = new Hamiltonian(target, metric, centre.length);
  let state = dispersedStart(hamiltonian, centre, random);
  let adapter = new StepSizeAdapter(0.1, targetAcceptance);
  let window: { q: Float64Array; gradient: Float64Array }[] = [];

  const windowEnds = WINDOW_ENDS.map((share) => Math.round(share * warmup));
  for (let iteration = 1; iteration <= warmup; iteration++) {
    adapter.observe(nuts.transition(hamiltonian, state, adapter.current).acceptance);
    // The first draws are still falling toward the bulk of the distribution.
    if (iteration > windowEnds[0]! / 3) window.push({ q: state.q.slice(), gradient: state.gradient.slice() });
    if (!windowEnds.includes(iteration) || window.length === 0) continue;
    const x = hamiltonian.position(state).slice();
    const [positions, gradients] = [window.map(({ q }) => q), window.map(({ gradient }) => gradient)];
    hamiltonian = new Hamiltonian(target, adaptMetric(hamiltonian.metric, positions, gradients), x.length);
    state = hamiltonian.stateAt(x);
    adapter = new StepSizeAdapter(adapter.settled, targetAcceptance);
    window = [];
  }

  const transitions = draws * thin;
  const statistics = {
    stepSize: adapter.settled,
    transitions,
    divergences: 0,
    treeDepthHits: 0,
    leapfrogs: 0,
    meanAcceptance: 0,
  };
  for (let draw = 0; draw < draws; draw++) {
    const before = statistics.divergences;
    for (let i = 0; i < thin; i++) {
      const transition = nuts.transition(hamiltonian, state, statistics.stepSize, settings.minTreeDepth);
      statistics.divergences += Number(transition.divergent);
      statistics.treeDepthHits += Number(transition.depthLimited);
      statistics.leapfrogs += transition.leapfrogs;
      statistics.meanAcceptance += transition.acceptance / transitions;
    }
    keep(hamiltonian.position(state), state.potential, statistics.divergences > before);
  }
  return statistics;
}
