import {
  assertNotPromise,
  ANY,
  checkOptions,
  type CoreConfig,
  type CoreSchema,
  isPlainObject,
  type JsonSchema,
  type JsonSchemaHandler,
  type Metadata,
  preview,
  SchemaSerializer,
  SerializationError,
  UsageError,
} from '#core';
import { Definitions, type LinkedSchemas } from '../definitions/definitions';
import { inlineReferences } from '../definitions/references';
import { compact, hasOnly, mapSubschemas, mapValues, sortKeys } from '../keywords';
import { DIALECTS, type GeneratorOptions, generatorRules, type JsonSchemaMode } from '../options';
import { type Target, TARGETS } from '../targets/table';

/** One type to export, as passed to `generateDefinitions`. */
export interface JsonSchemaInput {
  readonly schema: CoreSchema;
  /** The default is `'validation'`. */
  readonly mode?: JsonSchemaMode;
  /** The configuration for the parts of the type that are not models. Each model has its own. */
  readonly config?: CoreConfig;
}

/** The schemas of several types, with the definitions that they share. */
export interface SharedJsonSchemas {
  /** One schema for each input type, in order. A model's schema is a `$ref` to its definition. */
  readonly schemas: JsonSchema[];
  /** The definitions by name, ready for the `components.schemas` of an OpenAPI document. */
  readonly definitions: Record<string, JsonSchema>;
  /** The definitions as one JSON Schema document, under `$defs` or the target's equivalent. */
  readonly document: JsonSchema;
}

/** The kinds of warning. Each names something that a type has but its JSON Schema leaves out. */
export type JsonSchemaWarningKind =
  'non-serializable-default' | 'skipped-alias-path' | 'skipped-choice' | 'skipped-discriminator' | 'skipped-pattern';

/** The settings that change as the generator descends into models and fields. */
interface Scope {
  /** The mode that the caller requested. A model's `jsonSchemaModeOverride` takes precedence. */
  readonly mode: JsonSchemaMode;
  readonly config: CoreConfig;
  /** The current model or field, such as `User.name`, for error messages. */
  readonly place: string;
}

/**
 * The root base class of `GenerateJsonSchema`. It runs an export and handles what all types share: definitions,
 * metadata, users' hooks, warnings, and conversion to the target dialect. Subclasses describe the individual types.
 */
export abstract class Generation {
  /** Warnings of these kinds are not shown. */
  ignoredWarningKinds = new Set<JsonSchemaWarningKind>(['skipped-choice', 'skipped-discriminator']);
  readonly options: Required<GeneratorOptions>;
  readonly #target: Target;
  readonly #definitions = new Definitions();
  readonly #shownWarnings = new Set<string>();
  #scope: Scope = { mode: 'validation', config: {}, place: 'The type' };
  #isUsed = false;

  constructor(options: GeneratorOptions = {}) {
    checkOptions('GenerateJsonSchema', options, generatorRules);
    const { byAlias = true, unionFormat = 'any_of', target = 'draft-2020-12', inlineRefs = false } = options;
    this.#target = TARGETS[target];
    const { refTemplate = `#/${this.#target.definitionsKeyword}/{model}`, $schema = false } = options;
    if ($schema && DIALECTS[target] === undefined)
      throw new UsageError('invalid-option', `The target ${target} does not allow $schema. Remove that option.`);
    const inlineRoot = this.#target.inlinesRoot ?? options.inlineRoot ?? false;
    this.options = { $schema, byAlias, unionFormat, target, refTemplate, inlineRoot, inlineRefs };
  }

  /** The mode of the part that is being described. */
  get mode(): JsonSchemaMode {
    return this.config.jsonSchemaModeOverride ?? this.#scope.mode;
  }

  /** The configuration that applies to the part that is being described. */
  get config(): CoreConfig {
    return this.#scope.config;
  }

  /** Exports one type as a self-contained schema. A generator instance can be used only once. */
  generate(schema: CoreSchema, mode?: JsonSchemaMode, config?: CoreConfig): JsonSchema {
    const { schemas, definitions } = this.#run([{ schema, mode, config }]);
    const names = new Map(Array.from(definitions.keys(), (name) => [this.#referenceTo(name) as unknown, name]));
    const definitionsText = JSON.stringify([...definitions.values()]);
    let root = schemas[0]!;
    // Replace a `$ref` at the root with its definition. A definition that others refer to must also stay in `$defs`,
    // so it is copied to the root only under `inlineRoot`.
    for (let name; (name = names.get(root.$ref)) !== undefined;) {
      const { $ref, ...siblings } = root;
      const isShared = definitionsText.includes(JSON.stringify($ref));
      if (!this.options.inlineRoot && (isShared || !hasOnly(root, '$ref'))) break;
      root = { ...(JSON.parse(JSON.stringify(definitions.get(name))) as JsonSchema), ...siblings };
      if (!isShared) definitions.delete(name);
    }
    const place = nameOf(root);
    const shared = this.#definitionsDocument(definitions);
    return this.sort(this.#target.finish({ ...this.#target.convert(root, place), ...shared }, place));
  }

  /** Exports several types with one shared set of definitions. A generator instance can be used only once. */
  generateDefinitions(inputs: readonly JsonSchemaInput[]): SharedJsonSchemas {
    const linked = this.#run(inputs);
    const document = this.sort(this.#definitionsDocument(linked.definitions));
    return {
      schemas: linked.schemas.map((json) => this.sort(this.#target.convert(json, nameOf(json)))),
      definitions: (document[this.#target.definitionsKeyword] ?? {}) as Record<string, JsonSchema>,
      document,
    };
  }

  /** Builds the schema of a nested type, including its metadata. `arraySchema`, for example, calls it for the items. */
  generateInner(schema: CoreSchema): JsonSchema {
    const isClass = schema.type === 'model' || schema.type === 'root-model';
    return this.within(isClass ? { config: schema.config ?? {}, place: schema.name ?? schema.class.name } : {}, () => {
      const { metadata } = schema;
      const hook = this.hookOf(schema);
      const annotated = (target: CoreSchema): JsonSchema => this.annotate(this.describe(target), metadata);
      if (hook === undefined) return annotated(schema);
      // A class's hook sees the title and description and may change them. On other types, those are added with
      // `.meta()` after the hook was set, so they are applied to the hook's result.
      if (isClass) return this.#runHook(hook, schema, annotated);
      return this.annotate(
        this.#runHook(hook, schema, (target) => this.describe(target)),
        metadata,
      );
    });
  }

  /** Orders the keywords of a finished schema by name. Properties and data keep their order. */
  sort(json: JsonSchema): JsonSchema {
    return sortKeys(mapSubschemas(json, (subschema) => this.sort(subschema)));
  }

  /** Called for a type with no JSON form, such as a function. Throws `invalid-for-json-schema` unless overridden. */
  handleInvalidForJsonSchema(schema: CoreSchema, description: string): JsonSchema {
    throw new UsageError(
      'invalid-for-json-schema',
      `${this.#scope.place}: ${description} has no JSON Schema. Give it one with .meta({ jsonSchema }), or leave it out with .meta({ jsonSchema: omitFromJsonSchema }).`,
    );
  }

  /** The text of a warning, or `undefined` to show none. */
  renderWarningMessage(kind: JsonSchemaWarningKind, detail: string): string | undefined {
    return this.ignoredWarningKinds.has(kind) ? undefined : `modelith: ${this.#scope.place}: ${detail} [${kind}]`;
  }

  /** Writes a warning to the console. The same text is shown only once per export. */
  emitWarning(kind: JsonSchemaWarningKind, detail: string): void {
    const message = this.renderWarningMessage(kind, detail);
    if (message === undefined || this.#shownWarnings.has(message)) return;
    this.#shownWarnings.add(message);
    console.warn(message);
  }

  /** The JSON Schema of a core schema without its metadata. */
  protected abstract describe(schema: CoreSchema): JsonSchema;

  /** The model or field that is being described, for messages. */
  protected get place(): string {
    return this.#scope.place;
  }

  /** Calls `run` with a different mode, configuration or place, and restores the previous ones afterwards. */
  protected within<Result>(changes: Partial<Scope>, run: () => Result): Result {
    const outer = this.#scope;
    this.#scope = { ...outer, ...changes };
    try {
      return run();
    } finally {
      this.#scope = outer;
    }
  }

  /**
   * Registers a definition and returns a `$ref` to it. `key` identifies the type. `build` runs later, so the stack does
   * not grow with the number of models.
   */
  protected define(key: unknown, name: string, module: string | undefined, build: () => JsonSchema): JsonSchema {
    const scope = this.#scope;
    const { mode } = scope;
    // A type without a module, such as `t.object()`, inherits `extra` from the enclosing model. It may therefore need
    // one definition per value of `extra`. A class has its own configuration.
    const variant = module === undefined ? `${mode} ${scope.config.extra}` : mode;
    return this.#definitions.refer({ key, name, module: module ?? '', mode }, variant, () => this.within(scope, build));
  }

  /** The `jsonSchema` override of a type in the current mode. */
  protected hookOf({ metadata }: CoreSchema): Metadata['jsonSchema'] {
    return metadata?.[this.mode]?.jsonSchema ?? metadata?.jsonSchema;
  }

  /** Adds the title, description, examples, deprecation and `jsonSchemaExtra` of a type or a field. */
  protected annotate(json: JsonSchema, metadata: CoreSchema['metadata']): JsonSchema {
    if (metadata === undefined) return json;
    const { [this.mode]: ofMode, ...common } = metadata;
    if (ofMode !== undefined)
      return this.annotate(
        this.annotate(json, { ...common, deprecated: ofMode.deprecated ?? common.deprecated }),
        ofMode,
      );
    const { title, description, examples, deprecated = false, jsonSchemaExtra: extra } = metadata;
    const annotations = compact({ title, description, examples, deprecated: deprecated !== false || undefined });
    const annotated = { ...json, ...this.#toJson(annotations, 'examples') };
    if (extra === undefined) return annotated;
    const result =
      typeof extra === 'function' ? assertNotPromise(extra(annotated), 'jsonSchemaExtra') : { ...annotated, ...extra };
    // A callback such as `(json) => (json.items = {})` edits in place and returns a value by accident. Its result
    // replaces the schema only if it is an object that is not already one of the schema's values.
    const isReplaced = isPlainObject(result) && !Object.values(annotated).includes(result);
    return this.#toJson(isReplaced ? result : annotated, 'jsonSchemaExtra');
  }

  /** Whether properties are named by their aliases in the current mode and configuration. */
  protected get usesAliases(): boolean {
    const { byAlias } = this.options;
    if (this.mode === 'validation') return byAlias !== false && this.config.validateByAlias !== false;
    return byAlias === 'configured' ? this.config.serializeByAlias === true : byAlias;
  }

  /** Copies keywords that a user supplied, converting dates, sets and models to JSON. `source` names them in errors. */
  #toJson(given: unknown, source: string): JsonSchema {
    let reason = `it must give an object, but gave ${preview(given)}`;
    try {
      if (isPlainObject(given))
        return compact(
          new SchemaSerializer(ANY, this.config).dump(given, { mode: 'json', byAlias: this.usesAliases }) as JsonSchema,
        );
    } catch (error) {
      if (!(error instanceof SerializationError)) throw error;
      reason = error.message;
    }
    throw new UsageError('invalid-for-json-schema', `${this.place}: cannot write its ${source}: ${reason}`);
  }

  /** Applies a `jsonSchema` override, which is either a fixed schema or a function that gets a handler. */
  #runHook(
    hook: NonNullable<Metadata['jsonSchema']>,
    owner: CoreSchema,
    describeOwner: (schema: CoreSchema) => JsonSchema,
  ): JsonSchema {
    if (typeof hook !== 'function') return this.#toJson(hook, 'jsonSchema');
    // The hook may pass its own schema, or a modified copy, to the handler. Running the hook again would never end.
    const defaultHandler = (schema: CoreSchema): JsonSchema =>
      this.hookOf(schema) === hook ? describeOwner(schema) : this.generateInner(schema);
    const resolveRef = (json: JsonSchema): JsonSchema => {
      const definition = this.#definitions.resolve(json.$ref);
      if (definition === undefined) return json;
      if (definition.json !== undefined) return definition.json;
      throw new UsageError(
        'invalid-for-json-schema',
        `${this.place}: resolveRef() cannot give ${definition.name} from inside ${definition.name}. Change it in its own [getJsonSchema] or jsonSchemaExtra.`,
      );
    };
    const { enforcesFormats = false } = this.#target;
    const handler: JsonSchemaHandler = Object.assign(defaultHandler, { mode: this.mode, enforcesFormats, resolveRef });
    return this.#toJson(hook(owner, handler), 'JSON Schema hook');
  }

  #run(inputs: readonly JsonSchemaInput[]): LinkedSchemas {
    if (this.#isUsed) {
      throw new UsageError(
        'json-schema-already-used',
        `This ${this.constructor.name} has run, and still holds the definitions of that run. Make a new one.`,
      );
    }
    this.#isUsed = true;
    const roots = inputs.map(({ schema, mode = 'validation', config = {} }) =>
      this.within({ mode, config }, () => this.generateInner(schema)),
    );
    const linked = this.#definitions.link(roots, (name) => this.#referenceTo(name));
    const table = new Map(Array.from(linked.definitions, (entry) => [this.#referenceTo(entry[0]) as unknown, entry]));
    this.#target.checkReferences?.(table);
    if (!this.options.inlineRefs) return linked;
    const schemas = linked.schemas.map((json) =>
      inlineReferences(json, table, table.get(json.$ref)?.[0] ?? nameOf(json)),
    );
    return { schemas, definitions: new Map() };
  }

  #referenceTo(name: string): string {
    return this.options.refTemplate.replaceAll('{model}', name);
  }

  /** Returns `$defs`, or the target's equivalent, with each definition converted to the target, and any `$schema`. */
  #definitionsDocument(definitions: ReadonlyMap<string, JsonSchema>): JsonSchema {
    const dialect = this.options.$schema ? { $schema: DIALECTS[this.options.target] } : {};
    if (definitions.size === 0) return dialect;
    const { definitionsKeyword, convert } = this.#target;
    return { ...dialect, [definitionsKeyword]: mapValues(sortKeys(Object.fromEntries(definitions)), convert) };
  }
}

const nameOf = ({ title }: JsonSchema): string => (typeof title === 'string' ? title : 'The type');
