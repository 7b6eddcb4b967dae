import { once } from "../once.ts";
import { Memory } from "../wasm/module.ts";
import { HessianLayout, Links, type Roles } from "./layout.ts";

/** A summand of an objective. Each method reads x from the workspace, and adds its share to what is there. */
export interface Part {
  /** To `totals`. */
  value(): void;
  /** To `totals` and `gradient`. */
  gradient(): void;
  /** To `hessian`: at least the block of the inner parameters, or all of it. */
  innerHessian(): void;
  hessian(): void;
  /** To `gradient`: the slopes of ½ Σ WᵢⱼHᵢⱼ over the inner block, with W, which is in `inverse`, held. */
  determinantSlopes(): void;
  /** Names the pairs of inner parameters in which it has a second derivative. */
  link(links: Links): void;
}

type Region = "x" | "totals" | "gradient" | "hessian" | "inverse";

/** The memory that a model's parts share, and the address of each array in it. */
export class Workspace {
  readonly memory = new Memory();
  readonly parts: Part[] = [];
  readonly x: number;
  /** One for each component. */
  readonly totals: number;
  readonly gradient: number;
  readonly #columns = new Map<ArrayLike<number>, number>();
  readonly #views: Partial<Record<Region, Float64Array>> = {};
  readonly #hessian = once(() => this.memory.reserve(8 * this.layout.size));
  readonly #inverse = once(() => this.memory.reserve(8 * this.layout.size));
  readonly #layout = once(() => {
    const links = new Links(this.roles.inner.length);
    for (const part of this.parts) part.link(links);
    return new HessianLayout(this.roles, links);
  });

  constructor(
    readonly roles: Roles,
    readonly components: number,
  ) {
    this.x = this.memory.reserve(8 * roles.rank.length);
    this.totals = this.memory.reserve(8 * components);
    this.gradient = this.memory.reserve(8 * roles.rank.length);
  }

  get layout(): HessianLayout {
    return this.#layout();
  }

  get hessian(): number {
    return this.#hessian();
  }

  /** In the Hessian's layout, with zeros in the outer rows. */
  get inverse(): number {
    return this.#inverse();
  }

  /** It is good until a part next runs, since compiling can move the memory. */
  view(region: Region): Float64Array {
    const known = this.#views[region];
    if (known?.length) return known;
    const isMatrix = region === "hessian" || region === "inverse";
    const count = isMatrix ? this.layout.size : region === "totals" ? this.components : this.roles.rank.length;
    this.#views[region] = this.memory.doubles(this[region], count);
    return this.#views[region];
  }

  /** Copies in a column of positions, or of data, as a loop reads it. */
  column(values: ArrayLike<number>, kind?: "data"): number {
    if (kind && this.#columns.has(values)) return this.#columns.get(values)!;
    const count = values.length + (values.length % 2);
    const address = this.memory.reserve((kind ? 8 : 4) * count);
    const view = kind ? this.memory.doubles(address, count) : this.memory.integers(address, count);
    view.set(values);
    view[count - 1] = values[values.length - 1]!;
    if (kind) this.#columns.set(values, address);
    return address;
  }
}
