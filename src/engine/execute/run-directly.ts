import type { Definition, Slots, StageContext, StageResult } from "../stage.ts";
import { faultInKeys } from "./branch-keys.ts";

/** Runs a stage in this process, with no store: its errors arrive whole, and nothing is written. */
export async function runDirectly(
  definition: Definition,
  context: StageContext<Slots, unknown>,
): Promise<StageResult<unknown>> {
  if ("run" in definition) return definition.run(context);
  const { shared = null, items } = await definition.split(context);
  const fault = faultInKeys(items);
  if (fault) context.warn(fault);
  const branches: { key: string; value: unknown }[] = [];
  for (const { key, item } of items) {
    branches.push({
      key,
      value: await definition.branch({ key, item, shared, seed: `${context.seed}/${key}`, warn: context.warn }),
    });
  }
  return definition.gather({ ...context, branches });
}
