// Log densities with all their constants, in the parameters of R's d-functions. Each name is promised to keep working.
import { checked } from "../autodiff/arguments.ts";
import { dataIn } from "../autodiff/rows.ts";
import {
  add,
  div,
  log,
  log1p,
  logGamma,
  mul,
  neg,
  type Scalar,
  softplus,
  square,
  sub,
  sum,
} from "../autodiff/scalar.ts";

const LOG_ROOT_TWO_PI = 0.9189385332046728;

/** Refuses data that the distribution cannot give. The density would be finite for some of them, and wrong. */
function observed(name: string, x: Scalar, expected: string, allows: (x: number) => boolean): void {
  const data = dataIn(x);
  for (let i = 0; i < data.length; i++) {
    if (allows(data[i]!) || Number.isNaN(data[i])) continue;
    const row = typeof x === "number" ? "" : ` in row ${i + 1}`;
    throw new RangeError(`${name} was given ${data[i]}${row}, but needs ${expected}.`);
  }
}

const counted = (name: string, count: Scalar): void => observed(name, count, "a count of 0 or more", (x) => x >= 0);
const logFactorial = (count: Scalar): Scalar => logGamma(add(count, 1));

function logChoose(name: string, count: Scalar, size: Scalar): Scalar {
  counted(name, count);
  const [counts, sizes] = [dataIn(count), dataIn(size)];
  for (let i = 0; i < Math.max(counts.length, sizes.length); i++) {
    const [successes, trials] = [counts[i % counts.length]!, sizes[i % sizes.length]!];
    if (successes > trials) throw new RangeError(`${name} was given ${successes} successes in only ${trials} trials.`);
  }
  return sub(logFactorial(size), add(logFactorial(count), logFactorial(sub(size, count))));
}

/** ln x, which is at hand if x was written as exp(…). That is faster, and safe from underflow. */
const logOf = (x: Scalar): Scalar => (typeof x !== "number" && x.operation === "exp" ? x.a : log(x));

const gaussian = (x: Scalar, mean: Scalar, sd: Scalar): Scalar =>
  sub(mul(-0.5, square(div(sub(x, mean), sd))), add(logOf(sd), LOG_ROOT_TWO_PI));

export const normal = /* @__PURE__ */ checked("normal", ["x", "mean", "sd"], gaussian);

/** The density of x itself. `meanLog` and `sdLog` are those of ln x. */
export const lognormal = /* @__PURE__ */ checked(
  "lognormal",
  ["x", "meanLog", "sdLog"],
  (x: Scalar, meanLog: Scalar, sdLog: Scalar) => {
    observed("lognormal", x, "a value above 0", (value) => value > 0);
    return sub(gaussian(logOf(x), meanLog, sdLog), logOf(x));
  },
);

export const poisson = /* @__PURE__ */ checked("poisson", ["count", "mean"], (count: Scalar, mean: Scalar) => {
  counted("poisson", count);
  return sub(sub(mul(count, logOf(mean)), mean), logFactorial(count));
});

/** Its variance is mean + mean²/size. */
export const negativeBinomial = /* @__PURE__ */ checked(
  "negativeBinomial",
  ["count", "mean", "size"],
  (count: Scalar, mean: Scalar, size: Scalar) => {
    counted("negativeBinomial", count);
    const ways = sub(logGamma(add(count, size)), add(logGamma(size), logFactorial(count)));
    return sub(add(ways, mul(count, sub(logOf(mean), logOf(size)))), mul(add(count, size), log1p(div(mean, size))));
  },
);

/** ln p and ln(1 − p). A probability written as logistic(…) keeps both accurate far into its tails. */
function logChances(p: Scalar): [Scalar, Scalar] {
  if (typeof p === "number" || p.operation !== "logistic") return [log(p), log1p(neg(p))];
  return [neg(softplus(neg(p.a))), neg(softplus(p.a))];
}

export const binomial = /* @__PURE__ */ checked(
  "binomial",
  ["count", "size", "probability"],
  (count: Scalar, size: Scalar, probability: Scalar) => {
    const [success, failure] = logChances(probability);
    return add(logChoose("binomial", count, size), mul(count, success), mul(sub(size, count), failure));
  },
);

export const beta = /* @__PURE__ */ checked("beta", ["x", "shape1", "shape2"], (x: Scalar, a: Scalar, b: Scalar) => {
  observed("beta", x, "a value from 0 to 1", (value) => value >= 0 && value <= 1);
  const [logX, logRest] = logChances(x);
  const constant = sub(logGamma(add(a, b)), add(logGamma(a), logGamma(b)));
  return add(constant, mul(sub(a, 1), logX), mul(sub(b, 1), logRest));
});

/** Its mean is shape/rate. */
export const gamma = /* @__PURE__ */ checked(
  "gamma",
  ["x", "shape", "rate"],
  (x: Scalar, shape: Scalar, rate: Scalar) => {
    observed("gamma", x, "a value of 0 or more", (value) => value >= 0);
    return sub(add(mul(shape, logOf(rate)), mul(sub(shape, 1), logOf(x))), add(mul(rate, x), logGamma(shape)));
  },
);

export const studentT = /* @__PURE__ */ checked(
  "studentT",
  ["x", "df", "location", "scale"],
  (x: Scalar, df: Scalar, location: Scalar, scale: Scalar) => {
    const power = mul(0.5, add(df, 1));
    const constant = sub(logGamma(power), add(logGamma(mul(0.5, df)), mul(0.5, log(mul(df, Math.PI))), log(scale)));
    return sub(constant, mul(power, log1p(div(square(div(sub(x, location), scale)), df))));
  },
);

/** The probabilities are divided by their sum, as R does. */
export const multinomial = /* @__PURE__ */ checked(
  "multinomial",
  ["counts[]", "probabilities[]"],
  (counts: readonly Scalar[], probabilities: readonly Scalar[]) => {
    if (counts.length !== probabilities.length)
      throw new RangeError(`multinomial was given ${counts.length} counts and ${probabilities.length} probabilities.`);
    for (const count of counts) counted("multinomial", count);
    const size = sum(counts);
    const cells = Array.from(counts, (count, i) => sub(mul(count, logOf(probabilities[i]!)), logFactorial(count)));
    return sub(add(logFactorial(size), sum(cells)), mul(size, log(sum(probabilities))));
  },
);
