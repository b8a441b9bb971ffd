import { type Class, t, TypeAdapter, UsageError, type ValidateOptions, ValidationError } from 'modelith';
import { isRecord } from '#shared';
import { ErrorCollector } from './errors/error-collector';
import { formatCliHelp } from './help/cli-help';
import { type LoadOptions, type SettingsSourceName, SOURCE_NAMES } from './options';
import { type TypeInfo, typeInfoOf } from './schema/type-info';
import { planReadings, type Reading, type Scope } from './scopes';
import { readConfigFiles } from './sources/config-files';
import type { SourceContext } from './sources/context';
import { readEnvFiles } from './sources/env-files';
import { isHelpRequested, readFlags } from './sources/flags';
import { readSecrets } from './sources/secrets';
import { readEnvironment } from './sources/variables';
import { buildNode } from './tree/build';
import { applyDefaults } from './tree/defaults';
import { narrowDiscriminatedUnions } from './tree/discriminated-unions';
import { preferStringMembers } from './tree/explicit-strings';
import { assembleLists } from './tree/list-items';
import { merge } from './tree/merge';
import { objectNode, type SettingNode, toPlainData } from './tree/nodes';

/** Raised from the default `maxErrors`, so that one failed start lists every bad setting. */
const MAX_ERRORS = 1000;

const SOURCE_READERS: Record<Exclude<SettingsSourceName, 'overrides'>, (context: SourceContext) => SettingNode[]> = {
  cli: readFlags,
  env: readEnvironment,
  envFile: readEnvFiles,
  secretsDir: readSecrets,
  configFile: readConfigFiles,
};

/** Moves a tree of a nested class to that class's place among the settings. */
const placeIn = ({ path }: Scope, tree: SettingNode): SettingNode =>
  path.reduceRight((child, { key }) => objectNode([[key, child]]), tree);

const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  isRecord(value) && typeof value.then === 'function';

/**
 * Runs one `load` call: reads each source into settings trees, merges the trees by priority, and validates the
 * result against the model. If the arguments ask for `--help`, the constructor prints it and exits the process.
 */
export class Loader<Model extends object> {
  readonly #adapter: TypeAdapter<Model>;
  readonly #overrides: unknown;
  readonly #readings: readonly Reading[];
  readonly #context: SourceContext;

  constructor(model: Class<Model>, overrides: unknown, options: LoadOptions) {
    const rootType = typeInfoOf(model);
    this.#adapter = new TypeAdapter(model);
    this.#overrides = overrides;
    const { sources = SOURCE_NAMES } = options;
    this.#readings = planReadings(rootType, options);
    this.#context = {
      rootType,
      options,
      env: options.env ?? process.env,
      argv: options.cli === true && sources.includes('cli') ? (options.argv ?? process.argv.slice(2)) : [],
      errors: new ErrorCollector(model.name, rootType, options),
    };
    if (isRecord(overrides) && Object.keys(overrides).length > 0 && !sources.includes('overrides'))
      throw new UsageError('invalid-option', `The overrides would be ignored. Add 'overrides' to "sources".`);
    if (isHelpRequested(this.#context)) {
      process.stdout.write(formatCliHelp(rootType, options));
      process.exit(0);
    }
  }

  load(): Model {
    const treesBySource = this.#readings.map(({ source, scope }) => {
      if (typeof source === 'string') return this.#readBuiltIn(source, scope);
      const data = source.read();
      if (!isThenable(data)) return this.#readObject(data, source.name, scope);
      // Nothing will await this promise, so a rejection would end the process as unhandled.
      data.then(undefined, () => {});
      throw new UsageError('invalid-option', `The source "${source.name}" gave a promise. Call loadAsync().`);
    });
    const root = this.#merge(treesBySource);
    let model: Model;
    try {
      model = this.#adapterFor(root).validateStrings(toPlainData(root), this.#validateOptions());
    } catch (error) {
      throw this.#withSources(error, root);
    }
    this.#throwOnParseErrors(root);
    return model;
  }

  async loadAsync(): Promise<Model> {
    const treesBySource = this.#readings.map(async ({ source, scope }) =>
      typeof source === 'string'
        ? this.#readBuiltIn(source, scope)
        : this.#readObject(await source.read(), source.name, scope),
    );
    const root = this.#merge(await Promise.all(treesBySource));
    const model = await this.#adapterFor(root)
      .validateStringsAsync(toPlainData(root), this.#validateOptions())
      .catch((error) => {
        throw this.#withSources(error, root);
      });
    this.#throwOnParseErrors(root);
    return model;
  }

  #typeOf({ path }: Scope): TypeInfo {
    return path.at(-1)?.type ?? this.#context.rootType;
  }

  #readBuiltIn(name: SettingsSourceName, scope: Scope): SettingNode[] {
    if (name === 'overrides') return this.#readObject(this.#overrides, 'the overrides', scope, true);
    const trees = SOURCE_READERS[name]({ ...this.#context, rootType: this.#typeOf(scope), options: scope.options });
    return trees.map((tree) => placeIn(scope, tree));
  }

  /** Reads the overrides, or the result of a custom source. */
  #readObject(data: unknown, origin: string, scope: Scope, prefersNames = false): SettingNode[] {
    if (data === undefined) return [];
    if (!isRecord(data) || Symbol.iterator in data || isThenable(data))
      throw new UsageError('invalid-option', `Expected a plain object of settings from ${origin}.`);
    return [placeIn(scope, buildNode({ ...data }, this.#typeOf(scope), { origin, prefersNames })!)];
  }

  /** The sources are listed highest priority first, while the trees within each source are listed lowest first. */
  #merge(treesBySource: SettingNode[][]): SettingNode {
    const { rootType } = this.#context;
    const merged = merge([objectNode([]), ...treesBySource.toReversed().flat()]);
    return narrowDiscriminatedUnions(assembleLists(applyDefaults(merged, rootType)), rootType);
  }

  /** The model's own adapter, unless the tree has explicit strings that need the members of a union reordered. */
  #adapterFor(root: SettingNode): TypeAdapter<Model> {
    const { coreSchema } = this.#adapter;
    const schema = preferStringMembers(coreSchema, [root]);
    return schema === coreSchema ? this.#adapter : new TypeAdapter(t.custom<Model>(() => schema));
  }

  #validateOptions(): ValidateOptions {
    const { rootType, options } = this.#context;
    const byName = rootType.someNested(({ fields }) => fields.some((field) => field.needsByName));
    // Under the rules for forms, `PORT=` would silently fall back to the default.
    return { context: options.context, maxErrors: MAX_ERRORS, byName: byName || undefined, form: false };
  }

  /** Validation can succeed despite a parse error, because the field's default replaces the unparsed value. */
  #throwOnParseErrors(root: SettingNode): void {
    const error = this.#context.errors.toValidationError(root);
    if (error.errorCount() > 0) throw error;
  }

  /** Adds the parse errors, and the source of each bad value, to a validation error. Other errors pass through. */
  #withSources(error: unknown, root: SettingNode): unknown {
    return error instanceof ValidationError ? this.#context.errors.toValidationError(root, error) : error;
  }
}
