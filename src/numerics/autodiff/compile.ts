import { dependencies, type Expression, Graph, type Scalar } from "./graph.ts";
import { polygammaOf, unaryFunctions } from "./primitives.ts";
import { assembleModule, float64, type ModuleParts, opcodes, unsigned } from "./wasm-module.ts";

/** Compiled code: write `inputs`, call `run`, read `outputs`. Both arrays are views of the module's memory. */
export interface Kernel {
  readonly inputs: Float64Array;
  readonly outputs: Float64Array;
  run(): void;
}

// Node's type declarations leave WebAssembly to the DOM library.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: { run(): void; memory: { buffer: ArrayBuffer } } };
};

/** Engines refuse a function with more than 50,000 locals. Values beyond this many are kept in memory. */
const MOST_LOCALS = 40_000;

export function compile(inputs: readonly Expression[], outputs: readonly Scalar[]): Kernel {
  const math = { ...unaryFunctions, polygamma: polygammaOf };
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(assembleModule(emit(inputs, outputs))), { math });
  return {
    inputs: new Float64Array(exports.memory.buffer, 0, inputs.length),
    outputs: new Float64Array(exports.memory.buffer, 8 * inputs.length, outputs.length),
    run: exports.run,
  };
}

/** Traces a function of `count` numbers and compiles it. */
export function compileFunction(count: number, calculate: (inputs: Expression[]) => Scalar[]): Kernel {
  const graph = new Graph();
  const inputs = Array.from({ length: count }, () => graph.input());
  return compile(inputs, calculate(inputs));
}

function emit(inputs: readonly Expression[], outputs: readonly Scalar[]): ModuleParts {
  const nodes = dependencies(outputs).filter((node) => node.operation !== "input");
  const lastUse = new Map<Scalar, Expression>();
  for (const node of nodes) lastUse.set(node.a, node).set(node.b, node);
  for (const output of outputs) lastUse.delete(output);

  const body: number[] = [];
  const imports: { name: string; arity: 1 | 2 }[] = [];
  const cells = new Map<Scalar, number>(inputs.map((input, cell) => [input, cell]));
  const locals = new Map<Scalar, number>();
  const freeLocals: number[] = [];
  let localCount = 0;
  let cellCount = inputs.length + outputs.length;

  const push = (value: Scalar): void => {
    const local = locals.get(value);
    const cell = cells.get(value);
    if (typeof value === "number") body.push(opcodes.f64Const, ...float64(value));
    else if (local !== undefined) body.push(opcodes.localGet, ...unsigned(local));
    else if (cell !== undefined) body.push(opcodes.i32Const, 0, opcodes.load, 3, ...unsigned(8 * cell));
    else throw new TypeError("An output depends on an input that was not listed.");
  };
  const store = (cell: number, produce: () => void): void => {
    body.push(opcodes.i32Const, 0);
    produce();
    body.push(opcodes.store, 3, ...unsigned(8 * cell));
  };
  const evaluate = ({ operation, a, b }: Expression): void => {
    const arity = operation in unaryFunctions ? 1 : 2;
    push(a);
    if (arity === 2) push(b);
    if (operation in opcodes) {
      body.push(opcodes[operation as keyof typeof opcodes]);
      return;
    }
    const index = imports.findIndex((entry) => entry.name === operation);
    body.push(opcodes.call, index >= 0 ? index : imports.push({ name: operation, arity }) - 1);
  };

  for (const node of nodes) {
    const local = freeLocals.pop() ?? (localCount < MOST_LOCALS ? localCount++ : undefined);
    if (local === undefined) {
      store(cellCount, () => evaluate(node));
      cells.set(node, cellCount++);
    } else {
      evaluate(node);
      body.push(opcodes.localSet, ...unsigned(local));
      locals.set(node, local);
    }
    for (const operand of [node.a, node.b]) {
      const held = locals.get(operand);
      if (held === undefined || lastUse.get(operand) !== node) continue;
      freeLocals.push(held);
      locals.delete(operand);
    }
  }
  for (const [index, output] of outputs.entries()) store(inputs.length + index, () => push(output));
  return { imports, locals: localCount, memoryBytes: 8 * cellCount, body };
}
