// ECMAScript leaves the last bit of Math's functions open. Node 20, 22, 24 and 26 agree on all of them but the power,
// for which Node 24 calls the system's C library. So every bundle, ours or a study's, takes its powers from here.
import stdlibPow from "@stdlib/math-base-special-pow";

/** `base ** exponent` from basic arithmetic alone, which IEEE 754 fixes to the bit. */
export function portablePower(base: number, exponent: number): number {
  if (typeof base === "bigint") return wholePower(base, exponent as unknown as bigint) as unknown as number;
  if (exponent === 2) return base * base;
  const [x, y] = [+base, +exponent];
  // Where C and JavaScript define the result differently, JavaScript's holds.
  if (y === 0) return 1;
  if (Math.abs(x) === 1 && !Number.isFinite(y)) return Number.NaN;
  if (y === 0.5 && (x === 0 || x === Number.NEGATIVE_INFINITY)) return Math.abs(x);
  if (y === -0.5 && (x === 0 || x === Number.NEGATIVE_INFINITY)) return 1 / Math.abs(x);
  // A power of ten is the number that its literal would be, so that rounding to decimals stays exact.
  if (x === 10 && Number.isInteger(y) && Math.abs(y) < 400) return Number(`1e${y}`);
  return stdlibPow(x, y);
}

/** The bundler turns `**` on big integers into a call as well. */
function wholePower(base: bigint, exponent: bigint): bigint {
  if (exponent < 0n) throw new RangeError("The exponent of a big integer must not be negative");
  let result = 1n;
  for (const bit of exponent.toString(2)) result *= bit === "1" ? result * base : result;
  return result;
}

/** What a study's own code sees as `Math`. */
export const portableMath = (): Math =>
  Object.create(Math, { pow: { value: portablePower, writable: true, configurable: true } });
