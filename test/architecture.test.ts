import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { repository } from "./support/tables.ts";

const sources = ["src", "stages"].flatMap((top) =>
  readdirSync(join(repository, top), { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => ({
      path: `${top}/${name.replaceAll("\\", "/")}`,
      text: readFileSync(join(repository, top, name), "utf8"),
    })),
);
const importsOf = ({ text }) => [...text.matchAll(/(?:from |import\(|import )"([^"]+)"/g)].map((match) => match[1]);

const allowed = {
  "src/engine/": [],
  "src/numerics/": [],
  "src/tables/": [],
  "src/ecology/": ["src/numerics/"],
  "src/report/": ["src/ecology/", "src/numerics/", "src/tables/"],
  "stages/": [
    "src/engine/stage.ts",
    "src/engine/origin.ts",
    "src/ecology/",
    "src/numerics/",
    "src/tables/",
    "src/report/",
  ],
  "src/index.ts": ["stages/", "src/engine/", "src/ecology/", "src/numerics/", "src/tables/"],
  "src/cli/": ["src/", "stages/"],
};

test("imports run one way", () => {
  const edges = sources.flatMap((file) =>
    importsOf(file)
      .filter((name) => name.startsWith("."))
      .map((name) => [file.path, posix.join(posix.dirname(file.path), name)]),
  );
  const strays = edges.filter(([from, to]) => {
    const layer = Object.keys(allowed).find((prefix) => from.startsWith(prefix));
    return ![layer, ...allowed[layer]].some((prefix) => to.startsWith(prefix));
  });
  expect(edges.length).toBeGreaterThan(sources.length);
  expect(strays).toEqual([]);
});

test("what computes a result touches no file, clock, locale, console or unseeded generator", () => {
  const impure =
    /"node:(?!crypto|buffer)|\bconsole\.|\bprocess\.|Math\.random|Date\.now|new Date\(\)|[lL]ocale[A-Z]|\bIntl\./;
  const computing = sources
    .filter(({ path }) => !/^src\/(engine|cli)\//.test(path))
    // It locates the fonts of a package, whose version is in the fingerprint.
    .map((file) =>
      file.path === "src/report/png.ts" ? { ...file, text: file.text.replace('"node:module"', "") } : file,
    );
  expect(computing.filter(({ text }) => impure.test(text)).map(({ path }) => path)).toEqual([]);
});

test("the lockfile holds no download addresses", () => {
  expect(readFileSync(join(repository, "package-lock.json"), "utf8")).not.toContain('"resolved"');
});
