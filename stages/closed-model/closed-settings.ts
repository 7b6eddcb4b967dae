import { z } from "zod";
import { positive, share } from "../settings.ts";

const month = z.number().min(0).max(12);

function increasing(end: z.ZodNumber): z.ZodTuple<[z.ZodNumber, z.ZodNumber], null> {
  return z.tuple([end, end]).refine(([first, second]) => first < second, "the first must be below the second");
}

function rate(most: z.ZodNumber): z.ZodObject<Record<"least" | "most" | "sd", z.ZodNumber>, z.core.$strict> {
  return z
    .strictObject({ least: positive, most, sd: positive })
    .refine((it) => it.least < it.most, "least must be below most");
}

export const closedSettings = z
  .strictObject({
    method: z
      .discriminatedUnion("name", [
        z.strictObject({
          name: z.literal("logistic"),
          capShares: increasing(share.lt(1)),
          curveBounds: increasing(z.number()),
        }),
        z.strictObject({ name: z.literal("beta") }),
      ])
      .describe(
        "How a year's rates depart from their curves: by a normal effect on the logit scale, or by a beta distribution.",
      ),
    survival: rate(positive.max(1)).describe("The limits of adult survival, and its standard deviation between years."),
    reproduction: rate(positive).describe(
      "The limits of reproductive success, and its standard deviation between years.",
    ),
    plusGroup: z.int().min(2).max(40).describe("The last age, which holds all older birds too."),
    firstBreedingAge: z.int().min(1).describe("The age at which birds first breed."),
    layingMonth: month.describe("The months into the year at which eggs are laid."),
    moultMonth: month.describe("The months into the year at which adults moult."),
    moultersSeen: positive.max(1).describe("The share of adults that moult where they are counted."),
    juvenilesSeen: positive.describe("The share of juveniles that are counted, relative to that of adults."),
    moultSd: positive.describe("The standard deviation of the logarithm of a moult count."),
    juvenileSd: positive.describe("The standard deviation of the logarithm of the counted proportion of juveniles."),
    lnN0: increasing(z.number()).describe(
      "The bounds of ln N0, where the first year has N0 × exp(−lambda × age) females of each age.",
    ),
    lambda: increasing(z.number().min(0)).describe("The bounds of the rate at which the first numbers fall with age."),
  })
  .refine((it) => it.firstBreedingAge <= it.plusGroup, "firstBreedingAge cannot exceed plusGroup")
  .refine(
    // Below the middle of a rate's range, its inverse slope falls as the rate rises, and the cap would be no cap.
    ({ method, survival, reproduction }) =>
      method.name === "beta" ||
      [survival, reproduction].every(({ least, most }) => method.capShares[0] * most >= (least + most) / 2),
    "capShares must put the cap in the upper half of each rate's range",
  );
