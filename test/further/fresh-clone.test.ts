// From a clone to a report: by make, and by npm from the packed tarball and from the git address.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeEach, expect, test } from "vitest";
import { externalFile, need, otherNode } from "../support/further.ts";
import { Study, scratchFolder } from "../support/study.ts";
import { repository } from "../support/tables.ts";

const parent = scratchFolder();
const clone = join(parent, "demersus");
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(DEMERSUS_|VITEST|MAKE|TESTS$|npm_(package|lifecycle|config_local))/.test(name),
);

function call(cwd, line, env = {}) {
  const [command, ...args] = Array.isArray(line) ? line : line.split(" ");
  const result = spawnSync(command, args, {
    cwd,
    env: { ...Object.fromEntries(inherited), NO_COLOR: "1", npm_config_prefer_offline: "true", ...env },
    encoding: "utf8",
  });
  expect(result.status, result.stdout + result.stderr).toBe(0);
  return result.stdout;
}

beforeEach((context) => {
  need(context, existsSync(join(repository, ".git")), "a git checkout");
  if (!existsSync(clone)) execFileSync("git", ["clone", "--quiet", repository, clone]);
});

// One file stands for the suite, all of which `make test` has just run in this checkout.
test("in a fresh clone, make test installs and builds what it needs", () => {
  expect(call(clone, "make test TESTS=test/numerics/random")).toMatch(/Tests +\d+ passed/);
});

// The tests of test/study run the study from nothing. Here this checkout's results, if it has any, spare the time.
test("make writes the report, and then has nothing to do", () => {
  for (const part of ["objects", "results"].map((name) => `artifacts/.store/${name}`))
    if (existsSync(join(repository, part))) cpSync(join(repository, part), join(clone, part), { recursive: true });
  expect(call(clone, "make")).toContain("Open artifacts/report/index.html");
  expect(readFileSync(join(clone, "artifacts/report/index.html"), "utf8")).toContain("<figure");
  expect(call(clone, "make")).toMatch(/^Stages: \d+ cached\.$/m);
  expect(call(clone, "git status --porcelain")).toBe("");
});

// The clone's store spares the samplers. The installed copy fits the mode, and draws what a changed catch alters.
test.for([
  {
    name: "the packed tarball",
    source: () => [join(parent, call(clone, `npm pack --silent --ignore-scripts --pack-destination ${parent}`).trim())],
    studies: "studies",
  },
  {
    name: "a git address, by npm 12",
    source: () => ["--allow-git=root", `git+${pathToFileURL(clone)}`],
    studies: "../studies-elsewhere",
    node: 24,
  },
])("installed from $name, every template runs", { timeout: 900_000 }, ({ name, source, studies, node }, context) => {
  const originals = externalFile(context, "originals");
  const env = {
    DEMERSUS_STORE: join(clone, "artifacts/.store"),
    ...(node && { PATH: otherNode(context, node) + delimiter + process.env.PATH }),
  };
  const folder = join(parent, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  call(folder, ["npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...source()], env);
  const demersus = (...args) => call(folder, ["npx", "--no", "--", "demersus", ...args], env);
  const start = (template) => {
    demersus("init", join(studies, template), "--template", template);
    const root = join(folder, studies, template);
    return [new Study(root), (...args) => demersus("-C", root, ...args)];
  };

  const [robben, inRobben] = start("robben");
  robben.replace("pipeline.config.ts", /title: "African penguins[^"]*"/, `title: "From ${name}"`);
  robben.replace("raw-data/catches.csv", /(1990,Robben,15,sardine,)\d+/, `$1${name.length}`);
  inRobben("run", "fit-mode", "--force");
  expect(inRobben("run")).toMatch(/^Stages: \d+ ran/m);
  expect(robben.read("artifacts/report/index.html")).toContain(`<h1>From ${name}</h1>`);
  const picture = "artifacts/report/figures/fishing-effects-1.png";
  expect(robben.read(picture)).not.toBe(new Study(clone).read(picture));

  for (const template of ["colony", "today"]) {
    const [study, inStudy] = start(template);
    if (template === "today") inStudy("fetch", "--from", originals);
    expect(inStudy("run")).toMatch(/^Open .*report.index\.html$/m);
    expect(study.read("artifacts/report/index.html")).toContain("<figure");
  }
});
