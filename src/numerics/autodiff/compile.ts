// Compiles a graph to straight-line WebAssembly. A call to exp or log costs as much as fifty multiplications, so those
// that do not depend on each other are gathered into batches, which run two at a time between stretches of arithmetic.
import type { Code } from "../wasm/bytes.ts";
import { isPairFunction, type PairFunction, PairFunctions, pairFunctions } from "../wasm/exp-log.ts";
import { call, f64, get, i32, increase, ORIGIN, pair, repeat, set } from "../wasm/instructions.ts";
import { Memory, Module, Routine } from "../wasm/module.ts";
import { type Expression, Graph, type Scalar } from "./graph.ts";
import { importsFor, inlineCode, makeStep, type Operand, type Step, stepsOf } from "./steps.ts";

/** Compiled code: write `inputs`, call `run`, read `outputs`. Both arrays are views of the module's memory. */
export interface Kernel {
  readonly inputs: Float64Array;
  readonly outputs: Float64Array;
  run(): void;
}

/** The most steps in one function. Engines refuse a very long one, and take more than linear time to optimise it. */
const LONGEST_STRETCH = 500;
const SMALLEST_BATCH = 4;
/** An even number, small enough for a batch's work space to stay in the fastest cache. */
const LARGEST_BATCH = 128;

type Batch = { operation: PairFunction; from: number; to: number };

/** An input need not be a leaf of the graph: its value is then taken as given. */
export function compile(inputs: readonly Expression[], outputs: readonly Scalar[]): Kernel {
  const memory = new Memory();
  const [inputsAt, outputsAt] = [memory.reserve(8 * inputs.length), memory.reserve(8 * outputs.length)];
  const given = new Map(inputs.map((input, i) => [input, { ...makeStep("input"), address: inputsAt + 8 * i }]));
  const { steps, results } = stepsOf(given, outputs);
  for (const [i, result] of results.entries()) steps.push({ ...makeStep("copy", result), address: outputsAt + 8 * i });

  const module = new Module(memory, importsFor(steps));
  const main = new Routine();
  const batchRoutines: Partial<Record<PairFunction, number>> = {};
  for (const part of schedule(steps, memory)) {
    if (Array.isArray(part)) main.body.code(call(module.add(stretchRoutine(module, part)), ORIGIN, ORIGIN));
    else {
      batchRoutines[part.operation] ??= module.add(batchRoutine(module, part.operation));
      main.body.code(call(batchRoutines[part.operation]!, i32.of(part.from), i32.of(part.to)));
    }
  }
  const run = module.finish(main);
  return {
    inputs: memory.doubles(inputsAt, inputs.length),
    outputs: memory.doubles(outputsAt, outputs.length),
    run: () => run(0, 0),
  };
}

/** Traces a function of `count` numbers and compiles it. */
export function compileFunction(count: number, calculate: (inputs: Expression[]) => Scalar[]): Kernel {
  const graph = new Graph();
  const inputs = Array.from({ length: count }, () => graph.input());
  return compile(inputs, calculate(inputs));
}

/** By the number of calls to exp or log on the longest path to each step. */
function levelsOf(steps: readonly Step[]): Step[][] {
  const levels: Step[][] = [[]];
  const levelOf = (operand: Operand): number => (typeof operand === "number" ? 0 : operand.group);
  for (const step of steps) {
    step.group = Math.max(levelOf(step.a), levelOf(step.b)) + Number(isPairFunction(step.operation));
    levels[step.group] ??= [];
    levels[step.group]!.push(step);
  }
  return levels;
}

/** Divides the steps into stretches and batches, and gives an address to each value that passes between them. */
function schedule(steps: readonly Step[], memory: Memory): (Step[] | Batch)[] {
  const parts: (Step[] | Batch)[] = [];
  const append = (step: Step): void => {
    const last = parts.at(-1);
    if (Array.isArray(last) && last.length < LONGEST_STRETCH) last.push(step);
    else parts.push([step]);
    step.group = parts.length;
  };
  for (const level of levelsOf(steps)) {
    const batches: Batch[] = [];
    for (const operation of pairFunctions) {
      const calls = level.filter((step) => step.operation === operation);
      if (calls.length < SMALLEST_BATCH) continue;
      const from = memory.reserve(8 * calls.length);
      for (const [i, step] of calls.entries()) step.address = (step.a as Step).address = from + 8 * i;
      // An odd batch has a spare lane, which is kept at an ordinary value.
      if (calls.length % 2 === 1) append({ ...makeStep("copy", 0.7), address: from + 8 * calls.length });
      for (let i = 0; i < calls.length; i += LARGEST_BATCH)
        batches.push({ operation, from: from + 8 * i, to: from + 8 * Math.min(i + LARGEST_BATCH, calls.length) });
    }
    for (const batch of batches) parts.push(batch);
    for (const step of level) {
      if (step.address < 0 || !isPairFunction(step.operation)) append(step);
      else step.group = 0;
    }
  }

  const passed = new Set<Step>();
  const pass = (operand: Operand, to: Step): void => {
    if (typeof operand !== "number" && operand.address < 0 && operand.group !== to.group) passed.add(operand);
  };
  for (const step of steps) {
    pass(step.a, step);
    pass(step.b, step);
  }
  let address = memory.reserve(8 * passed.size) - 8;
  for (const step of passed) step.address = address += 8;
  return parts;
}

function stretchRoutine(module: Module, steps: readonly Step[]): Routine {
  const routine = new Routine();
  for (const step of steps) {
    const read = (operand: Operand): Code => {
      if (typeof operand === "number") return f64.of(operand);
      return operand.group === step.group ? get(operand.local) : f64.load(ORIGIN, operand.address);
    };
    const { operation } = step;
    const [a, b] = [read(step.a), read(step.b)];
    step.local = routine.local("f64");
    const value =
      inlineCode(f64, operation, a, b) ?? module.callImport(operation, a, operation === "polygamma" ? b : []);
    routine.body.code(set(step.local, value));
    if (step.address >= 0) routine.body.code(f64.store(ORIGIN, step.address, get(step.local)));
  }
  return routine;
}

/**
 * Replaces each double between two addresses by a function of it. The function is a long chain of operations that each
 * wait for the last, so it is cut into short loops, in which the processor can work on several pairs at once.
 */
function batchRoutine(module: Module, operation: PairFunction): Routine {
  const routine = new Routine();
  const [x, y] = [routine.local("pair"), routine.local("pair")];
  const [at, offset] = [routine.local("i32"), routine.local("i32")];
  const passes = new PairFunctions(module, routine)[operation](y, x);
  const kept = new Map(passes.flatMap(({ sets }) => sets.map((it) => [it, module.memory.reserve(8 * LARGEST_BATCH)])));
  for (const pass of passes) {
    const body = [
      set(x, pair.load(get(at), 0)),
      pass.needs.map((local) => set(local, pair.load(get(offset), kept.get(local)!))),
      pass.code,
      pass.sets.map((local) => pair.store(get(offset), kept.get(local)!, get(local))),
      pass === passes.at(-1) ? pair.store(get(at), 0, get(y)) : [],
      [increase(at, 16), increase(offset, 16)],
    ];
    routine.body.code([set(at, get(0)), set(offset, ORIGIN), repeat(body, i32.below(get(at), get(1)))]);
  }
  return routine;
}
