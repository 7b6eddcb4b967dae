import type { StageVerdict } from "../../audit/verify/recompute.ts";
import { MOST_ERRORS } from "../../audit/verify/sampled.ts";
import type { Verification } from "../../audit/verify/verify.ts";
import { counted, listed, occasionInWords } from "../../audit/wording.ts";
import { printable, wrapped } from "../terminal.ts";

const names = (stages: readonly StageVerdict[]): string =>
  listed(
    stages.map(({ name }) => name),
    6,
  );

function differenceInWords({ name, outcome, difference, sampled, error, impure }: StageVerdict): string {
  if (outcome === "failed") return `${name}, which failed: ${error}`;
  const blame = impure.length > 0 ? ` Its code uses ${impure.join(" and ")}.` : "";
  if (!difference) return `${name}, whose bytes differ although no number that can be compared does.${blame}`;
  const { file, at, released, recomputed, relative } = difference;
  const size = Number.isFinite(relative)
    ? ` They differ by ${Math.abs(Number(released) - Number(recomputed)).toPrecision(2)}, or ${relative.toPrecision(2)} relatively.`
    : "";
  const noise = Number.isFinite(sampled?.errors)
    ? ` That is ${sampled!.errors.toFixed(1)} Monte Carlo errors, and ${MOST_ERRORS} are allowed.`
    : "";
  return `${name}. In ${file}, ${at} was ${released} and is now ${recomputed}.${size}${noise}${blame}`;
}

function recomputationLines(stages: readonly StageVerdict[], tolerance: number): (string | false | undefined)[] {
  const having = (...outcomes: string[]): StageVerdict[] => stages.filter(({ outcome }) => outcomes.includes(outcome));
  const [equal, consistent, uncompared] = [having("equal"), having("consistent"), having("uncompared")];
  const [first, ...rest] = having("differs", "failed", "skipped");
  const largest = Math.max(0, ...equal.map(({ difference }) => difference?.relative ?? 0));
  const numbers = consistent.reduce((sum, { sampled }) => sum + sampled!.numbers, 0);
  const furthest = Math.max(0, ...consistent.map(({ sampled }) => sampled!.errors));
  return [
    `Recomputed from nothing: ${having("identical").length} of ${counted(stages.length, "stage")} byte-identical.`,
    equal.length > 0 &&
      (largest === 0
        ? `Not byte-identical, but with the same numbers: ${names(equal)}.`
        : `Not byte-identical, but equal within a relative tolerance of ${tolerance}: ${names(equal)}. The largest difference is ${largest.toPrecision(2)}.`),
    consistent.length > 0 &&
      `Sampled anew, and within Monte Carlo error: ${names(consistent)}. Of ${counted(numbers, "number")}, the furthest ` +
        `moved by ${furthest.toFixed(1)} errors, and ${MOST_ERRORS} are allowed. Numbers that have no error were not compared.`,
    uncompared.length > 0 &&
      `Not compared, being pages, or following from a new sample with no error of their own: ${names(uncompared)}.`,
    first && `The first stage that differs is ${differenceInWords(first)}`,
    rest.length > 0 && `After it, these differ or could not run: ${names(rest)}.`,
  ];
}

function verdictOf({ outcome, stages }: Verification): string {
  if (outcome === "hashes") return "The hashes are verified.";
  if (outcome === "identical" || outcome === "equal") return "Verified.";
  if (outcome !== "consistent") return "NOT VERIFIED.";
  return stages!.some((it) => it.outcome === "consistent")
    ? "Consistent within Monte Carlo error, under other versions. It is not an exact repeat."
    : "Consistent under other versions: all that was compared agrees. It is not an exact repeat.";
}

export function verifyLines(verification: Verification): string[] {
  const { manifest, faults, withheld, versions, toMatch, stages, tolerance, outcome } = verification;
  const present = Object.keys(manifest?.files ?? {}).length - withheld.length;
  const others = versions.map(({ name, released, now }) => `${name} ${released} (here ${now})`);
  const paragraphs = [
    manifest && `Release ${manifest.name}: ${occasionInWords(manifest)}.`,
    faults.length > 0
      ? `The hashes show ${counted(faults.length, "fault")}.`
      : `All ${present} files match their hashes.`,
    withheld.length > 0 && `${withheld.length} more may not be redistributed, and are known only by their hashes.`,
    others.length > 0 && `It was made with other versions: ${listed(others)}.`,
    ...(stages ? recomputationLines(stages, tolerance) : ["Nothing was run."]),
  ];
  const advice = stages && toMatch.length > 0 && outcome !== "identical";
  return [
    ...paragraphs.flatMap((paragraph) => (paragraph ? paragraph.split("\n").flatMap((line) => wrapped(line)) : [])),
    ...(advice
      ? ["To verify it with the versions that made it:", ...toMatch.map((line) => printable(`  ${line}`))]
      : []),
    ...wrapped(verdictOf(verification)),
  ];
}
