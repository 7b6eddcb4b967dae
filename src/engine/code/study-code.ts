import type { Edit } from "../store/checking.ts";
import { clearPlace, readSealed, writeSealed } from "../store/files.ts";
import type { StudyFolder } from "../study/folder.ts";
import type { Plan } from "../study/planned.ts";
import { alwaysGivesSamePlan, restorePlan, type SavedPlan, savePlan } from "../study/saved-plan.ts";
import type { Bundle } from "./bundle.ts";
import type { Bundler, ExportBundle, ExportName } from "./bundler.ts";
import type { Install } from "./record.ts";
import { type Ingredients, SourceTree } from "./source-tree.ts";

type BundleCache = {
  /** The version of the install that made it. */
  madeBy: string;
  ingredients: Ingredients;
} & ({ plan: SavedPlan } | { config: Bundle; exports: Record<string, ExportBundle> });

const label = ({ module, name }: ExportName): string => `${module}#${name}`;

/** A study's own code, bundled. A run with nothing to do rehashes the sources and never starts the bundler. */
export class StudyCode {
  readonly version: string;
  readonly cacheWasDamaged: boolean;
  readonly #tree: SourceTree;
  readonly #exports: Record<string, ExportBundle> = {};
  #plan: Plan | undefined;
  #config: Bundle | undefined;
  #bundler: Bundler | undefined;
  #hasScripts = false;

  constructor(
    readonly folder: StudyFolder,
    { version, builtInCode }: Install,
  ) {
    this.version = version;
    this.#tree = new SourceTree(folder.root);
    const cache = readSealed<BundleCache>(folder.bundleCache);
    this.cacheWasDamaged = cache === "damaged";
    if (typeof cache === "string" || cache.madeBy !== version || !this.#tree.matches(cache.ingredients)) {
      // The comparison may have read files that are no longer imported.
      this.#tree = new SourceTree(folder.root);
    } else if ("plan" in cache) {
      this.#plan = restorePlan(cache.plan, builtInCode);
    } else {
      this.#config = cache.config;
      this.#exports = cache.exports;
    }
  }

  /** The cached plan, or else the one that `make` gives. */
  async plan(make: () => Promise<Plan>): Promise<Plan> {
    this.#plan ??= await make();
    return this.#plan;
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

  /** From then on the script is one of the sources. `path` is from the study's folder. */
  readScript(path: string): Uint8Array {
    this.#hasScripts = true;
    return this.#tree.read(path);
  }

  /** The exact bytes of the config, its scripts and all that it imports, packages apart, by path from the study's folder. */
  sources(): Map<string, Uint8Array> {
    return this.#tree.ownFiles();
  }

  /** What has changed since the sources were read, packages included. */
  edits(): Edit[] {
    return this.#tree.edits();
  }

  /** Keeps any new bundles for the next command. */
  save(): void {
    const ingredients = this.#bundler && this.#tree.ingredients();
    if (!ingredients || !this.#config || !this.#plan) return;
    // A plan with a script holds the versions of what is installed, which must be asked for each time.
    const content =
      !this.#hasScripts && alwaysGivesSamePlan(this.#config)
        ? { plan: savePlan(this.#plan) }
        : { config: this.#config, exports: this.#exports };
    const cache: BundleCache = { madeBy: this.version, ingredients, ...content };
    try {
      clearPlace(this.folder.bundleCache);
      writeSealed(this.folder.bundleCache, cache, this.folder.scratch);
    } catch {
      // Without it, the next command only takes longer.
    }
  }

  async #startBundler(): Promise<Bundler> {
    this.#bundler ??= new (await import("./bundler.ts")).Bundler(this.#tree);
    return this.#bundler;
  }
}
