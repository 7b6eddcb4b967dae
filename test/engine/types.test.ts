import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Study } from "../support/study.ts";
import { repository } from "../support/tables.ts";

test("wrong wiring and wrong settings are compile errors against the built types", () => {
  const lines = [
    'import { defineStage, kinds, moultTotals, readCatches, readMoultCounts } from "demersus";',
    'const counts = readMoultCounts({ file: "a.csv" });',
    "moultTotals({ counts }, { sheddingDays: 12 });",
    'moultTotals({ counts: readCatches({ file: "b.csv" }) }); // wrong',
    "moultTotals({}); // wrong",
    'moultTotals({ counts }, { sheddingDays: "12" }); // wrong',
    "moultTotals({ counts }, { shedding: 12 }); // wrong",
    "defineStage({ inputs: { c: kinds.catches }, output: kinds.catches, run: ({ inputs }) => ({ value: inputs.c }) });",
    "defineStage({ inputs: { c: kinds.catches }, output: kinds.moultCounts, run: ({ inputs }) => ({ value: inputs.c }) }); // wrong",
  ];
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    skipLibCheck: true,
    paths: { demersus: [join(repository, "dist/types/src/index.d.ts")] },
  };
  const { root } = Study.with({ "study.mts": lines.join("\n"), "tsconfig.json": JSON.stringify({ compilerOptions }) });
  const { stdout } = spawnSync(process.execPath, [join(repository, "node_modules/typescript/bin/tsc")], {
    cwd: root,
    encoding: "utf8",
  });
  const refused = [...stdout.matchAll(/^study\.mts\((\d+),/gm)].map(([, line]) => Number(line));
  expect(refused, stdout).toEqual(lines.flatMap((line, i) => (line.endsWith("// wrong") ? [i + 1] : [])));
});
