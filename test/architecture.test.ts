// The rules of the layout, which docs/architecture.md explains.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { repository } from "./support/tables.ts";

const read = (path) => ({ path, text: readFileSync(join(repository, path), "utf8") });
const sourcesIn = (top) =>
  readdirSync(join(repository, top), { recursive: true })
    .map((name) => `${top}/${name.replaceAll("\\", "/")}`)
    .filter((path) => /\.tsx?$/.test(path) && !/\/(artifacts|releases)\//.test(path))
    .map(read);
const foldersIn = (top) =>
  readdirSync(join(repository, top), { withFileTypes: true }).flatMap((it) => (it.isDirectory() ? it.name : []));

const sources = ["src", "stages"].flatMap(sourcesIn);
const configs = [read("pipeline.config.ts"), ...["papers", "studies"].flatMap(sourcesIn)];
const importsOf = ({ text }) => [...text.matchAll(/(?:from |import\(|^import )"([^"]+)"/gm)].map((match) => match[1]);
const ownImports = (file) =>
  importsOf(file).flatMap((name) => (name.startsWith(".") ? posix.join(posix.dirname(file.path), name) : []));
const withoutComments = (text) => text.replace(/\/\*[\s\S]*?\*\/|(?<![:"'`])\/\/.*/g, "");
const matching = (files, pattern) =>
  files.flatMap(
    ({ path, text }) =>
      withoutComments(text)
        .match(pattern)
        ?.map((found) => `${path}: ${found}`) ?? [],
  );
const under = (pattern) => sources.filter(({ path }) => pattern.test(path));

const general = ["src/engine/", "src/numerics/", "src/tables/", "src/report/"];
const allowed = {
  "src/engine/": [],
  "src/numerics/": [],
  "src/tables/": [],
  "src/report/": ["src/numerics/", "src/tables/"],
  "src/ecology/": ["src/numerics/"],
  "src/audit/": general,
  // It starts the interpreter, which no pure function can.
  "stages/scripts/": ["stages/", ...general],
  "stages/": [
    ...["stage", "origin", "errors"].map((name) => `src/engine/${name}.ts`),
    ...["src/ecology/", "src/numerics/", "src/tables/", "src/report/"],
  ],
  "src/index.ts": ["stages/", "src/ecology/", ...general],
  "src/cli/": ["src/", "stages/"],
};

const topics = foldersIn("src/ecology");
/** Stages that belong to no topic: the page itself, users' scripts and users' models. */
const services = ["report", "scripts", "models"];

test("imports run one way between the layers", () => {
  const edges = sources.flatMap((file) => ownImports(file).map((to) => [file.path, to]));
  const strays = edges.filter(([from, to]) => {
    const layer = Object.keys(allowed).find((prefix) => from.startsWith(prefix));
    return ![layer, ...allowed[layer]].some((prefix) => to.startsWith(prefix));
  });
  expect(edges.length).toBeGreaterThan(sources.length);
  expect(strays).toEqual([]);
});

test("no files import each other, directly or round a loop, types included", () => {
  const imports = new Map([...sources, ...configs].map((file) => [file.path, ownImports(file)]));
  const [done, loops] = [new Set(), []];
  const visit = (path, trail) => {
    if (trail.includes(path)) loops.push([...trail.slice(trail.indexOf(path)), path].join(" > "));
    else if (!done.has(path)) {
      for (const next of imports.get(path) ?? []) visit(next, [...trail, path]);
      done.add(path);
    }
  };
  for (const path of imports.keys()) visit(path, []);
  expect(loops).toEqual([]);
});

test("a topic has one name under stages/, src/ecology/ and test/", () => {
  expect(
    foldersIn("stages")
      .filter((name) => !services.includes(name))
      .sort(),
  ).toEqual([...topics].sort());
  expect(topics.filter((name) => !existsSync(join(repository, "test", name)))).toEqual([]);
});

test("the general layers know nothing of penguins", () => {
  const layers = under(/^src\/(engine|numerics|tables|report|audit)\//);
  expect(matching(layers, /penguin|sardine|anchov|moult|fledg/gi)).toEqual([]);
});

test("nothing in src/ knows a colony or a year of one study", () => {
  // Help and messages may give examples, and cite papers: only code outside text counts.
  const code = under(/^src\/(?!cli\/usage)/).map(({ path, text }) => ({
    path,
    text: text.replace(/"[^"\n]{16,}"|`[^`]*`/g, ""),
  }));
  expect(matching(code, /Robben|Dassen|Stony|Dyer|(?<![\w.-])(19[89]\d|20(0[1-9]|[12]\d))(?![\w.-])/g)).toEqual([]);
});

test("data flow one way: no topic's science uses that of a later one", () => {
  const order = [
    ["moult", "tags", "surveys", "catches", "trends"],
    ["population", "closed-model", "metapopulation", "eggs"],
    ["projections", "closures"],
    ["advice"],
    ["reproduction"],
  ];
  const rank = (path) => order.findIndex((names) => names.includes(path.split("/")[2]));
  // A printed.ts computes its paper's cells, and so belongs with the reproduction.
  const backwards = under(/^src\/ecology\/(?!.*\/printed\.ts)/).flatMap((file) =>
    ownImports(file).flatMap((to) =>
      to.startsWith("src/ecology/") && rank(file.path) >= 0 && rank(to) > rank(file.path) ? `${file.path} > ${to}` : [],
    ),
  );
  expect(backwards).toEqual([]);
});

test("a command reads its arguments, makes a call and prints", () => {
  const commands = under(/^src\/cli\/commands\//);
  expect(commands.filter(({ text }) => text.split("\n").length > 80).map(({ path }) => path)).toEqual([]);
});

test("the assessment's config is short, and every config uses the public interface alone", () => {
  expect(configs[0].text.trimEnd().split("\n").length).toBeLessThanOrEqual(250);
  expect(configs.flatMap(ownImports).filter((path) => /^(src|stages)\//.test(path))).toEqual([]);
});

test("what computes a result touches no file, clock, locale, console or unseeded generator", () => {
  const impure =
    /"node:(?!crypto|buffer|zlib)|\bconsole\.|\bprocess\.|Math\.random|Date\.now|new Date\(\)|[lL]ocale[A-Z]|\bIntl\./g;
  // One reads the fonts of a package, whose version is in the fingerprint. The other uses Intl for the time zone that
  // an R column names, and never for the machine's.
  const computing = under(/^(?!src\/(engine|cli|audit)\/|src\/report\/font\.ts|src\/tables\/r\/columns\.ts)/);
  expect(matching(computing, impure)).toEqual([]);
});

test("the lockfile holds no download addresses", () => {
  expect(read("package-lock.json").text).not.toContain('"resolved"');
});
