import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { releasedConfigs } from "./released.ts";

/** Makes the shipped study once, far from any node_modules. Tests copy it with its store. */
export default function setup({ provide }) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "demersus-test-")));
  const robben = join(scratch, "robben");
  const cli = join(import.meta.dirname, "../../dist/demersus.cjs");
  execFileSync(process.execPath, [cli, "init", robben]);
  execFileSync(process.execPath, [cli, "-C", robben, "run", "--jobs", "4"], { stdio: "pipe" });
  execFileSync(process.execPath, [cli, "-C", robben, "run", "reproduction"], { stdio: "pipe" });
  // CI goes on to use this checkout's own study, which need not compute it all again.
  for (const part of process.env.DEMERSUS_KEEP_RESULTS ? ["objects", "results"] : [])
    cpSync(join(robben, "artifacts/.store", part), join(import.meta.dirname, "../../artifacts/.store", part), {
      recursive: true,
    });

  // The configs of 0.2.0, on the same data and store.
  const released = join(scratch, "released");
  cpSync(robben, released, { recursive: true });
  rmSync(join(released, "papers"), { recursive: true });
  for (const [name, text] of Object.entries(releasedConfigs)) writeFileSync(join(released, name), text);
  execFileSync(process.execPath, [cli, "-C", released, "run"], { stdio: "pipe" });

  // Most tests that edit a study need not wait for the samplers, diagnostics, sensitivities and earlier models,
  // nor for so many draws.
  const light = join(scratch, "light");
  cpSync(released, light, { recursive: true });
  const config = readFileSync(join(light, "pipeline.config.ts"), "utf8");
  writeFileSync(
    join(light, "pipeline.config.ts"),
    config
      .replace(/fits: \{ \.\.\.fits, laplace \},\s+posteriors: .*\s+\.\.\.diagnostics,/, "fits,")
      .replace("posteriors: { posterior }, ", "")
      .replace(/ +sensitivities: .*\n/, "")
      .replace(/ +calibration,\n/, "")
      .replace(/ +closedModels,\s+\.\.\.paperResults,\s+reproduction: scorecard,\n/, "")
      .replace("onRequest: [comparison, ", "onRequest: [")
      .replace("draws: 20_000", "draws: 2_000"),
  );
  execFileSync(process.execPath, [cli, "-C", light, "run", "--jobs", "4"], { stdio: "pipe" });
  provide("light", light);
  provide("released", released);
  provide("robben", robben);
  return () => rmSync(scratch, { recursive: true, force: true });
}
