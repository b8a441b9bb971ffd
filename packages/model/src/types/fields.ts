// Field options, and their conversion to a core field schema. Shared by `@Field()`, `createModel()` and `t.object()`.
import {
  anyRule,
  arrayRule,
  booleanRule,
  checkOptions,
  type CoreSchema,
  type FieldSchema,
  functionRule,
  isObject,
  isPlainObject,
  markCopyableInstances,
  limitRules,
  type Message,
  type Messages,
  type Metadata,
  type OptionRule,
  type OptionRules,
  preview,
  type Properties,
  stringRule,
  UsageError,
  type ValidationAlias,
} from '#core';
import { alternativeAlias } from '../alias-generators';
import { constrain, constraintNames } from './constraints';
import type { Constraints } from './scalars';
import { type DeclaredInput, type Infer, isTypeLike, metadataRules, type TypeLike } from './type';
import type { ModelConfig } from './config';

/** The options of a field other than constraints. */
export interface FieldSettings<Value = unknown> extends Omit<Metadata, 'jsonSchema'> {
  /** The default value, copied for each instance. A property initializer also acts as a default. */
  readonly default?: Value;
  /** Creates the default value. It receives the fields that have been validated so far. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the earlier fields may be of any type
  readonly defaultFactory?: (data: Readonly<Record<string, any>>) => Value;
  /** The field's key in input, and in dumps made with `byAlias`. */
  readonly alias?: string;
  readonly validationAlias?: ValidationAlias;
  readonly serializationAlias?: string;
  /** Leave the field out of every dump. */
  readonly exclude?: boolean;
  /** Leave the field out of a dump when this returns true for its value. */
  excludeIf?(this: void, value: Value): boolean;
  /** Dump the field only if the `groups` option of the dump names one of these. */
  readonly groups?: readonly string[];
  readonly frozen?: boolean;
  readonly validateDefault?: boolean;
  /**
   * Makes the field conditional. If this returns false, the field is absent, whatever was sent. `data` holds the valid
   * fields that have no `when`.
   * @example \@Field(t.string(), { when: (data) => data.business }) taxId?: string;
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the other fields may be of any type
  readonly when?: (data: Readonly<Record<string, any>>) => unknown;
  /** `false` hides the field from `console.log`. */
  readonly repr?: boolean;
  /** Messages for the field's errors, by code. They take precedence over those of a call and of `configure`. */
  readonly messages?: Messages;
  /** The message for every error of the field whose code is not in `messages`. */
  readonly message?: Message;
}

/** A field's settings, and any constraints of its type. */
export interface FieldOptions<Value = unknown>
  extends
    FieldSettings<Value>,
    Constraints<'string'>,
    Pick<Constraints<'array'>, 'uniqueItems' | 'failFast' | 'separator'>,
    Pick<Constraints<'datetime'>, 'past' | 'future'>,
    Pick<Constraints<'url'>, 'schemes' | 'hostRequired' | 'preserveEmptyPath'>,
    Pick<Constraints<'bytes'>, 'encoding'>,
    Pick<Constraints<'uuid'>, 'version'> {
  readonly gt?: number | bigint | string | object;
  readonly ge?: number | bigint | string | object;
  readonly lt?: number | bigint | string | object;
  readonly le?: number | bigint | string | object;
  readonly multipleOf?: number | bigint | string | object;
  readonly allowInfNan?: boolean;
  readonly maxDigits?: number;
  readonly decimalPlaces?: number;
}

/** Fields declared without decorators. Each value is a type or a `[type, options]` pair. */
export type FieldDefinitions = Readonly<Record<string, TypeLike | readonly [TypeLike, FieldOptions]>>;

type InferField<Definition> = Definition extends readonly [infer Given, infer Options]
  ? Options extends { default: unknown } | { defaultFactory: unknown }
    ? unknown extends Infer<Given>
      ? Infer<Given>
      : Exclude<Infer<Given>, undefined>
    : Infer<Given>
  : Infer<Definition>;
type MayBeAbsent<Definition> = Definition extends readonly [unknown, { when: unknown }]
  ? true
  : unknown extends InferField<Definition>
    ? false
    : undefined extends InferField<Definition>
      ? true
      : false;
export type Flatten<Fields> = { [Name in keyof Fields]: Fields[Name] };

/** The object type that a set of field definitions produces. */
export type InferFields<Fields> = Flatten<
  {
    -readonly [Name in keyof Fields as MayBeAbsent<Fields[Name]> extends true ? never : Name]: InferField<Fields[Name]>;
  } & {
    -readonly [Name in keyof Fields as MayBeAbsent<Fields[Name]> extends true ? Name : never]?: InferField<
      Fields[Name]
    >;
  }
>;

type FieldInput<Definition> = DeclaredInput<Definition extends readonly [infer Given, unknown] ? Given : Definition>;
type MayBeOmitted<Definition> = Definition extends readonly [
  unknown,
  { default: unknown } | { defaultFactory: unknown },
]
  ? true
  : MayBeAbsent<Definition>;

/** The input that a set of field definitions reads. Fields with a default are optional. */
export type FieldsInput<Fields> = Flatten<
  {
    -readonly [Name in keyof Fields as MayBeOmitted<Fields[Name]> extends true ? never : Name]: FieldInput<
      Fields[Name]
    >;
  } & {
    -readonly [Name in keyof Fields as MayBeOmitted<Fields[Name]> extends true ? Name : never]?:
      FieldInput<Fields[Name]> | undefined;
  }
>;

export const documentationRules: OptionRules<Omit<Metadata, 'jsonSchema'>> = {
  title: metadataRules.title,
  description: metadataRules.description,
  examples: metadataRules.examples,
  deprecated: metadataRules.deprecated,
  jsonSchemaExtra: metadataRules.jsonSchemaExtra,
};

const settingRules: OptionRules<FieldSettings> = {
  ...documentationRules,
  default: anyRule,
  defaultFactory: functionRule,
  alias: stringRule,
  validationAlias: [
    (value) => typeof value === 'string' || (isObject(value) && ('path' in value || 'choices' in value)),
    'a string, aliasPath() or aliasChoices()',
  ],
  serializationAlias: stringRule,
  exclude: booleanRule,
  excludeIf: functionRule,
  groups: arrayRule,
  frozen: booleanRule,
  validateDefault: booleanRule,
  when: functionRule,
  repr: booleanRule,
  messages: limitRules.messages,
  message: [(value) => typeof value === 'string' || typeof value === 'function', 'a string or a function'],
};

// Only the names of constraints are checked here. `constrain` checks their values once the field's type is known.
const fieldRules: Record<string, OptionRule> = {
  ...Object.fromEntries(constraintNames.map((name) => [name, anyRule])),
  ...settingRules,
};

export function checkFieldOptions(owner: string, options: FieldOptions | undefined): void {
  checkOptions(owner, options, fieldRules);
  if (options?.default !== undefined && options.defaultFactory !== undefined) {
    throw new UsageError('invalid-option', `${owner} takes a default or a defaultFactory, not both.`);
  }
}

export const NO_OPTIONS: FieldOptions = {};

/** Checks field definitions and normalizes them to a list. `owner` names the model in usage errors. */
export function readDefinitions(
  owner: string,
  definitions: FieldDefinitions,
): { name: string; type: TypeLike; options: FieldOptions }[] {
  if (!isPlainObject(definitions)) {
    throw new UsageError(
      'create-model-field-definitions',
      `${owner} takes an object of fields, but got ${preview(definitions)}.`,
    );
  }
  return Object.entries(definitions).map(([name, definition]) => {
    if (isTypeLike(definition)) return { name, type: definition, options: NO_OPTIONS };
    const [type, options, ...rest] = Array.isArray(definition) ? (definition as unknown[]) : [];
    if (!isTypeLike(type) || !isPlainObject(options) || rest.length > 0) {
      throw new UsageError(
        'create-model-field-definitions',
        `The field "${name}" of ${owner} is ${preview(definition)}. Write a type, or [type, { default: … }].`,
      );
    }
    checkFieldOptions(`${owner}.${name}`, options);
    return { name, type, options: { ...options } };
  });
}

/** Returns a field's effective aliases. Explicit aliases take precedence over generated ones. */
export function aliasesOf(
  name: string,
  options: FieldOptions,
  { aliasGenerator }: ModelConfig,
): Pick<FieldSettings, 'alias' | 'validationAlias' | 'serializationAlias'> {
  const generator = typeof aliasGenerator === 'function' ? { alias: aliasGenerator } : aliasGenerator;
  const alias = options.alias ?? generator?.alias?.(name);
  const aliases = {
    alias,
    validationAlias: options.validationAlias ?? options.alias ?? generator?.validationAlias?.(name) ?? alias,
    serializationAlias: options.serializationAlias ?? options.alias ?? generator?.serializationAlias?.(name) ?? alias,
  };
  if (generator !== undefined) checkOptions(`The aliasGenerator, for "${name}"`, aliases, settingRules);
  return aliases;
}

/** Adds the second spelling that the built-in alias generators accept for a name with digits. */
function withAlternativeSpelling(
  alias: ValidationAlias | undefined,
  name: string,
  options: FieldOptions,
  { aliasGenerator }: ModelConfig,
): ValidationAlias | undefined {
  if (typeof alias !== 'string' || (options.validationAlias ?? options.alias) !== undefined) return alias;
  const generator =
    typeof aliasGenerator === 'object' ? (aliasGenerator.validationAlias ?? aliasGenerator.alias) : aliasGenerator;
  const alternative = alternativeAlias(generator, name) ?? alias;
  return alternative === alias ? alias : { choices: [alias, alternative] };
}

const reportedDefaults = new WeakSet<object>();

/** Prepares the class instances in a default for copying, and warns once of any that cannot be copied. */
function prepareDefault(value: unknown, place: string): void {
  const shared = markCopyableInstances(value);
  if (shared === undefined || reportedDefaults.has(shared)) return;
  reportedDefaults.add(shared);
  console.warn(
    `modelith: the default of ${place} holds an object that cannot be copied, so all instances share it. Use a defaultFactory.`,
  );
}

/** Builds the core schema of a field, splitting its options into constraints, JSON Schema metadata and settings. */
export function fieldSchema(
  owner: string,
  name: string,
  schema: CoreSchema,
  options: FieldOptions,
  config: ModelConfig,
): FieldSchema {
  const constraints: Properties = {};
  let metadata: Properties | undefined = config.fieldTitleGenerator && { title: config.fieldTitleGenerator(name) };
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (key in documentationRules) (metadata ??= {})[key] = value;
    else if (!(key in settingRules)) constraints[key] = value;
  }
  const { validationAlias, serializationAlias } = aliasesOf(name, options, config);
  prepareDefault(options.default, `${owner}.${name}`);
  const field: FieldSchema = {
    schema: Object.keys(constraints).length === 0 ? schema : constrain(schema, constraints, `${owner}.${name}`),
    initializer: false,
  };
  const settings: Partial<FieldSchema> = {
    default: options.default,
    defaultFactory: options.defaultFactory,
    validateDefault: options.validateDefault,
    when: options.when,
    validationAlias: withAlternativeSpelling(validationAlias, name, options, config),
    serializationAlias,
    exclude: options.exclude,
    excludeIf: options.excludeIf,
    groups: options.groups,
    messages: options.messages,
    message: options.message,
    metadata,
  };
  // Most fields have none of these, and an application keeps thousands of fields in memory.
  for (const [key, value] of Object.entries(settings)) if (value !== undefined) Reflect.set(field, key, value);
  return field;
}
