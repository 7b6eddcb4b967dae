// The driver of Python scripts. The packages are stand-ins, so that Python alone is needed.
import { spawnSync } from "node:child_process";
import { beforeEach, expect, test } from "vitest";
import { need } from "../support/further.ts";
import { Study } from "../support/study.ts";
import { toy } from "../support/toy.ts";

const hasPython = spawnSync("python3", ["-c", "import sys; sys.stdlib_module_names"]).status === 0;
beforeEach((context) => need(context, hasPython, "Python 3.10 or later"));

const installed = (name, code) => ({
  [`${name}/__init__.py`]: code,
  [`${name}-1.0.dist-info/METADATA`]: `Name: ${name}\nVersion: 1.0\n`,
  [`${name}-1.0.dist-info/top_level.txt`]: `${name}\n`,
});

function run(script, packages) {
  const site = Study.with({
    ...installed("numpy", "from random import Random\nrandom = Random()"),
    ...installed("frames", "import numpy\nsample = numpy.random.random"),
  });
  const settings = JSON.stringify({ script: "main.py", packages, printed: "out.txt" });
  const study = toy(`runScript({}, ${settings})`, { "main.py": script }, 'import { runScript } from "demersus";');
  const { warnings } = study.run([], { env: { PYTHONPATH: site.root } }).stage("main");
  return { warnings, printed: study.read("artifacts/main/out.txt") };
}

test.for(["frames", "NumPy"])(
  "NumPy is seeded for a script that names only %s, since packages draw from it",
  (name) => {
    const script = "import frames, random\nprint(frames.sample() == random.Random(seed).random())";
    expect(run(script, [name]).printed).toBe("True\n");
  },
);

test("a script that ends by sys.exit is still told of a package that it did not name", () => {
  expect(run("import frames, sys\nsys.exit(0)", []).warnings[0]).toMatch(/^main\.py uses frames, which is not among/);
});
