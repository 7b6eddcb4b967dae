import { readSealed, writeSealed } from "../store/files.ts";
import type { StudyFolder } from "../study/folder.ts";
import type { Bundler, ExportBundle, ExportName } from "./bundler.ts";
import type { Bundle } from "./evaluate.ts";
import { type Ingredients, SourceTree } from "./source-tree.ts";

interface BundleCache {
  /** The version of the install that made it. */
  madeBy: string;
  ingredients: Ingredients;
  config: Bundle;
  exports: Record<string, ExportBundle>;
}

const label = ({ module, name }: ExportName): string => `${module}#${name}`;

/** A study's own code, bundled. A run with nothing to do rehashes the sources and never starts the bundler. */
export class StudyCode {
  #tree: SourceTree;
  readonly #exports: Record<string, ExportBundle> = {};
  #config: Bundle | undefined;
  #bundler: Bundler | undefined;

  constructor(
    readonly folder: StudyFolder,
    readonly version: string,
  ) {
    this.#tree = new SourceTree(folder.root);
    const cache = readSealed<BundleCache>(folder.bundleCache);
    if (typeof cache === "object" && cache.madeBy === version && this.#tree.matches(cache.ingredients)) {
      this.#config = cache.config;
      this.#exports = cache.exports;
    } else {
      // The comparison may have read files that are no longer imported.
      this.#tree = new SourceTree(folder.root);
    }
  }

  async config(): Promise<Bundle> {
    this.#config ??= await (await this.#startBundler()).config(this.folder.configName);
    return this.#config;
  }

  async exports(names: readonly ExportName[]): Promise<ExportBundle[]> {
    const missing = names.filter((name) => !(label(name) in this.#exports));
    const made = missing.length > 0 ? await (await this.#startBundler()).exports(missing) : [];
    for (const [i, bundle] of made.entries()) this.#exports[label(missing[i]!)] = bundle;
    return names.map((name) => this.#exports[label(name)]!);
  }

  /** The exact bytes of the config and of all that it imports, packages apart, by path from the study's folder. */
  sources(): Map<string, Uint8Array> {
    return this.#tree.ownFiles();
  }

  /** Keeps any new bundles for the next command. */
  save(): void {
    const ingredients = this.#bundler && this.#tree.ingredients();
    if (!ingredients || !this.#config) return;
    const cache: BundleCache = { madeBy: this.version, ingredients, config: this.#config, exports: this.#exports };
    writeSealed(this.folder.bundleCache, cache, this.folder.scratch);
  }

  async #startBundler(): Promise<Bundler> {
    this.#bundler ??= new (await import("./bundler.ts")).Bundler(this.#tree);
    return this.#bundler;
  }
}
