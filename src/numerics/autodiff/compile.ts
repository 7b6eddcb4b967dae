import { dependencies, type Expression, Graph, type Scalar } from "./graph.ts";
import { Instructions, SCRATCH_LOCALS } from "./instructions.ts";
import { polygammaOf, unaryFunctions } from "./primitives.ts";
import { assembleModule, type Bytes, type ModuleParts, opcodes } from "./wasm-module.ts";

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

/** An input need not be a leaf of the graph: its value is then taken as given. */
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
  const nodes = dependencies(outputs, inputs);
  const byNode = (): Int32Array => new Int32Array((inputs[0] ?? nodes[0])?.graph.nodes.length ?? 0).fill(-1);
  const [lastUse, cells, locals] = [byNode(), byNode(), byNode()];
  for (const { id, a, b } of nodes) {
    if (typeof a !== "number") lastUse[a.id] = id;
    if (typeof b !== "number") lastUse[b.id] = id;
  }
  for (const output of outputs) if (typeof output !== "number") lastUse[output.id] = -1;
  for (const [cell, input] of inputs.entries()) cells[input.id] = cell;

  const code = new Instructions();
  const { body, imports } = code;
  const freeLocals: number[] = [];
  let localCount = SCRATCH_LOCALS;
  let cellCount = inputs.length + outputs.length;

  const access = (opcode: number, cell: number): Bytes =>
    body
      .byte(opcode)
      .byte(3)
      .unsigned(8 * cell);
  const baseAddress = (): Bytes => body.byte(opcodes.i32Const).byte(0);
  const push = (value: Scalar): void => {
    if (typeof value === "number") code.constant(value);
    else if (locals[value.id]! >= 0) body.byte(opcodes.localGet).unsigned(locals[value.id]!);
    else {
      baseAddress();
      access(opcodes.load, cells[value.id]!);
    }
  };
  const evaluate = ({ operation, a, b }: Expression): void => {
    push(a);
    if (!(operation in unaryFunctions)) push(b);
    code.apply(operation);
  };
  const release = (operand: Scalar, after: Expression): void => {
    if (typeof operand === "number" || lastUse[operand.id] !== after.id || locals[operand.id]! < 0) return;
    freeLocals.push(locals[operand.id]!);
    locals[operand.id] = -1;
  };

  for (const node of nodes) {
    if (node.operation === "input") throw new TypeError("An output depends on an input that was not listed.");
    const local = freeLocals.pop() ?? (localCount < MOST_LOCALS ? localCount++ : undefined);
    if (local === undefined) {
      baseAddress();
      evaluate(node);
      access(opcodes.store, cellCount);
      cells[node.id] = cellCount++;
    } else {
      evaluate(node);
      body.byte(opcodes.localSet).unsigned(local);
      locals[node.id] = local;
    }
    release(node.a, node);
    release(node.b, node);
  }
  for (const [index, output] of outputs.entries()) {
    baseAddress();
    push(output);
    access(opcodes.store, inputs.length + index);
  }
  return { imports, locals: localCount, memoryBytes: 8 * cellCount, body };
}
