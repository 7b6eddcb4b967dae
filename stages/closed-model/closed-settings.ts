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
    method: z.discriminatedUnion("name", [
      z.strictObject({
        name: z.literal("logistic"),
        capShares: increasing(share.lt(1)),
        curveBounds: increasing(z.number()),
      }),
      z.strictObject({ name: z.literal("beta") }),
    ]),
    survival: rate(positive.max(1)),
    reproduction: rate(positive),
    plusGroup: z.int().min(2).max(40),
    firstBreedingAge: z.int().min(1),
    layingMonth: month,
    moultMonth: month,
    moultersSeen: positive.max(1),
    juvenilesSeen: positive,
    moultSd: positive,
    juvenileSd: positive,
    lnN0: increasing(z.number()),
    lambda: increasing(z.number().min(0)),
  })
  .refine((it) => it.firstBreedingAge <= it.plusGroup, "firstBreedingAge cannot exceed plusGroup")
  .refine(
    // Below the middle of a rate's range, its inverse slope falls as the rate rises, and the cap would be no cap.
    ({ method, survival, reproduction }) =>
      method.name === "beta" ||
      [survival, reproduction].every(({ least, most }) => method.capShares[0] * most >= (least + most) / 2),
    "capShares must put the cap in the upper half of each rate's range",
  );
