import { realpathSync } from "node:fs";
import { basename, extname, join, posix, relative, resolve, sep } from "node:path";
import { type BuildOptions, build, type Loader, type Message, type Metafile, type Plugin, transform } from "esbuild";
import { type Digest, digestOf } from "../digest.ts";
import { InputError } from "../errors.ts";
import { hintForR } from "../study/r-habits.ts";
import type { Bundle } from "./bundle.ts";
import { type CodeRecord, LIBRARY_NAME } from "./record.ts";
import type { SourceTree } from "./source-tree.ts";

export interface ExportName {
  /** From the root, with forward slashes. */
  module: string;
  name: string;
}

export interface ExportBundle extends Bundle {
  record: CodeRecord;
  usesLibrary: boolean;
}

/** Identifiers are not minified, because that makes every hash depend on type-only edits. */
const normalForm = {
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: "none",
  target: "node20",
  jsx: "automatic",
  jsxImportSource: "preact",
  tsconfigRaw: {},
  // `**` becomes Math.pow, of which `evaluateBundle` supplies one that gives the same bits on every Node.
  supported: { "exponent-operator": false },
} as const;

/** esbuild links all of a build's entries at once, and hundreds take longer to find memory for than to link. */
const MOST_AT_ONCE = 64;
const ENTRY = "demersus-entry";
const UNTRACKED = ["unsupported-dynamic-import", "unsupported-require-call", "indirect-require", "empty-import-meta"];

function loaderOf(path: string): Loader | undefined {
  return /^\.[cm]?([jt]sx?|json)$/.exec(extname(path))?.[1] as Loader | undefined;
}

function describe({ location, text, id }: Message): string {
  const own = location && !location.file.startsWith(ENTRY);
  const where = own ? `${location.file}:${location.line}:${location.column + 1}: ` : "";
  if (!UNTRACKED.includes(id))
    return `${where}${text}. ${hintForR(text, location?.lineText) ?? "Correct the code and run again."}`;
  return `${where}What this loads cannot be tracked. Import each module by its literal name, and pass files as inputs.`;
}

interface Built extends Bundle {
  /** Every file that the entry reaches, imported before importer. */
  inputs: string[];
  /** Those that are left after tree-shaking. */
  used: string[];
  imports: string[];
}

/** Bundles the code of one study, or the built-in stages when the package is built. */
export class Bundler {
  readonly #sourceDigests = new Map<string, Promise<Digest>>();

  constructor(
    readonly tree: SourceTree,
    readonly overrides: BuildOptions = {},
  ) {}

  /** The bundle exports `config`, and `modules`: the exports of each module that a function could have come from. */
  async config(file: string): Promise<Bundle> {
    const config = `export { default as config } from ${JSON.stringify(`./${file}`)};`;
    const { built, metafile } = await this.#build([config]);
    const self = relative(this.tree.root, realpathSync(join(this.tree.root, file))).replaceAll(sep, "/");
    const own = built[0]!.inputs.filter((input) => !this.tree.packageOf(input));
    const named = new Set(own.flatMap((input) => metafile.inputs[input]!.imports.map(({ path }) => path)));
    const modules = built[0]!.inputs.filter((path) => named.has(path) && path !== self && loaderOf(path) !== "json");
    const entry = [
      config,
      ...modules.map((path, i) => `import * as m${i} from ${JSON.stringify(`./${path}`)};`),
      `export const modules = [${modules.map((path, i) => `[${JSON.stringify(path)}, m${i}]`)}];`,
    ];
    const { text, sourceMap } = (await this.#build([entry.join("\n")])).built[0]!;
    return { text, sourceMap };
  }

  /** One bundle for each export, which it gives as its default. */
  async exports(names: readonly ExportName[]): Promise<ExportBundle[]> {
    if (names.length > MOST_AT_ONCE) {
      return [
        ...(await this.exports(names.slice(0, MOST_AT_ONCE))),
        ...(await this.exports(names.slice(MOST_AT_ONCE))),
      ];
    }
    const entries = names.map(
      ({ module, name }) => `export { ${JSON.stringify(name)} as default } from ${JSON.stringify(`./${module}`)};`,
    );
    const { built } = await this.#build(entries);
    return Promise.all(
      built.map(async (bundle) => ({
        text: bundle.text,
        sourceMap: bundle.sourceMap,
        record: await this.#record(bundle),
        usesLibrary: bundle.imports.includes(LIBRARY_NAME),
      })),
    );
  }

  async #record({ text, inputs, used }: Built): Promise<CodeRecord> {
    const sources: Record<string, Digest> = {};
    const versions = new Map<string, Set<string>>();
    const labels = new Map<string, string>();
    for (const input of inputs) {
      const from = this.tree.packageOf(input);
      if (from === undefined) sources[input] = await this.#sourceDigest(input);
      if (from === undefined || !used.includes(input)) continue;
      versions.set(from.name, (versions.get(from.name) ?? new Set<string>()).add(from.version));
      const label = `package ${from.name}`;
      sources[label] = digestOf(`${sources[label] ?? ""}${digestOf(this.tree.read(input))}`);
      const within = relative(from.folder, resolve(this.tree.root, input)).replaceAll(sep, "/");
      labels.set(input, `${from.name}/${within}`);
    }
    // The bundle labels a CommonJS file with its path, which depends on where the package was installed.
    const portable = text.replace(/(?<=\(\{")[^"]+(?="\()/g, (path) => labels.get(path) ?? path);
    const packages = Object.fromEntries([...versions].map(([name, found]) => [name, [...found].sort().join(", ")]));
    return { bundle: digestOf(portable), packages, sources };
  }

  #sourceDigest(path: string): Promise<Digest> {
    let digest = this.#sourceDigests.get(path);
    if (digest === undefined) {
      const normalised = transform(this.tree.read(path), { ...normalForm, loader: loaderOf(path) ?? "text" });
      digest = normalised.then(({ code }) => digestOf(code));
      this.#sourceDigests.set(path, digest);
    }
    return digest;
  }

  async #build(entries: readonly string[]): Promise<{ built: Built[]; metafile: Metafile }> {
    const { tree } = this;
    const sources: Plugin = {
      name: "sources",
      setup(plugin) {
        plugin.onResolve({ filter: /^demersus-entry:/ }, ({ path }) => ({
          path: path.split(":")[1],
          namespace: ENTRY,
        }));
        plugin.onLoad({ filter: /./, namespace: ENTRY }, ({ path }) => ({
          contents: entries[Number(path)],
          resolveDir: tree.root,
        }));
        plugin.onLoad({ filter: /./, namespace: "file" }, ({ path }) => ({
          contents: tree.read(path),
          loader: loaderOf(path) ?? "default",
        }));
      },
    };
    const { outputFiles, metafile, warnings } = await build({
      ...normalForm,
      entryPoints: entries.map((_, i) => ({ in: `${ENTRY}:${i}`, out: String(i) })),
      absWorkingDir: tree.root,
      outdir: ".",
      bundle: true,
      format: "cjs",
      banner: { js: '"use strict";' },
      platform: "node",
      external: [LIBRARY_NAME],
      sourcemap: "external",
      sourcesContent: false,
      logLevel: "silent",
      logOverride: Object.fromEntries(UNTRACKED.map((id) => [id, "warning"])),
      ...this.overrides,
      plugins: [...(this.overrides.plugins ?? []), sources],
      write: false,
      metafile: true,
    }).catch((error: { errors?: Message[] }) => {
      throw error.errors ? new InputError(error.errors.map(describe).join("\n")) : error;
    });

    // In a package these often sit in code that never runs. If one does run, the bundle's `require` refuses it.
    const untracked = warnings.filter(({ id, location }) => UNTRACKED.includes(id) && !tree.packageOf(location!.file));
    if (untracked.length > 0) throw new InputError(untracked.map(describe).join("\n"));

    for (const [input, { imports }] of Object.entries(metafile.inputs)) {
      const from = input.startsWith(ENTRY) ? "." : posix.dirname(input);
      for (const { original, path, external } of imports) if (!external) tree.noteImport(from, original ?? path, path);
    }

    const texts = new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
    const built = entries.map((_, i): Built => {
      const { inputs, imports } = metafile.outputs[`${i}.js`]!;
      return {
        text: texts.get(`${i}.js`)!,
        sourceMap: texts.get(`${i}.js.map`) ?? "",
        inputs: reachedFrom(`${ENTRY}:${i}`, metafile).slice(0, -1),
        used: Object.keys(inputs).filter((input) => inputs[input]!.bytesInOutput > 0),
        imports: imports.map(({ path }) => path),
      };
    });
    return { built, metafile };
  }
}

function reachedFrom(input: string, metafile: Metafile, seen = new Set<string>()): string[] {
  const found = metafile.inputs[input];
  if (found === undefined || seen.has(input)) return [];
  seen.add(input);
  return [...found.imports.flatMap(({ path }) => reachedFrom(path, metafile, seen)), input];
}
