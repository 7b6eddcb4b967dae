/**
 * Dual averaging (Hoffman and Gelman 2014, section 3.2), with their γ = 0.05, t0 = 10 and κ = 0.75. It steers the mean
 * acceptance to `target`.
 */
export class StepSizeAdapter {
  /** The step to try next. */
  current: number;
  /** The averaged step, for use once adaptation ends. */
  settled: number;
  readonly #centre: number;
  #count = 0;
  #shortfall = 0;

  constructor(
    start: number,
    readonly target: number,
  ) {
    this.current = start;
    this.settled = start;
    this.#centre = Math.log(2 * start);
  }

  observe(acceptance: number): void {
    const m = ++this.#count;
    this.#shortfall += (this.target - acceptance - this.#shortfall) / (m + 10);
    const logStep = this.#centre - (Math.sqrt(m) / 0.05) * this.#shortfall;
    const weight = m ** -0.75;
    this.current = Math.exp(logStep);
    this.settled = Math.exp(weight * logStep + (1 - weight) * Math.log(this.settled));
  }
}
