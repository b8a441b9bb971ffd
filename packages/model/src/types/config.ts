import {
  booleanRule,
  type Class,
  type CoreConfig,
  countRule,
  functionRule,
  isObject,
  type JsonSchemaExtra,
  oneOf,
  type OptionRules,
  stringRule,
  UsageError,
  type ValidationAlias,
} from '#core';
import { metadataRules, type TypeLike, typeRule } from './type';

/** Generates aliases from field names: one function for both input and output, or a separate one for each. */
export type AliasGenerator =
  | ((name: string) => string)
  | {
      readonly alias?: (name: string) => string;
      readonly validationAlias?: (name: string) => ValidationAlias;
      readonly serializationAlias?: (name: string) => string;
    };

/** The configuration of a model. Subclasses inherit it, and may override single settings. */
export interface ModelConfig extends CoreConfig {
  /** Take the fields from the annotations of the public properties, as `AutoModel` does. It needs the build step. */
  readonly annotations?: boolean;
  /** Reject assignments to fields. */
  readonly frozen?: boolean;
  /** Validate assignments to fields, and roll back those that fail. */
  readonly validateAssignment?: boolean;
  /** Generates an alias for each field that does not declare its own. */
  readonly aliasGenerator?: AliasGenerator;
  /** The older name of `validateByName`. */
  readonly populateByName?: boolean;
  /** The type of the values of extra keys, under `extra: 'allow'`. */
  readonly extraValues?: TypeLike;
  /** Treat a class that is not a model as `t.instanceOf(class)`. */
  readonly arbitraryTypesAllowed?: boolean;
  /** Keywords to add to the model's JSON Schema, or a function that changes it. */
  readonly jsonSchemaExtra?: JsonSchemaExtra;
  /** Makes the title of a model that has no `title`. */
  readonly modelTitleGenerator?: (model: Class) => string;
  /** Makes the JSON Schema title of each field that has no `title`. */
  readonly fieldTitleGenerator?: (name: string) => string;
}

const encodingRule = oneOf('utf8', 'base64', 'hex');

function isAliasGenerator(value: unknown): boolean {
  const isPart = ([key, part]: [string, unknown]): boolean =>
    ['alias', 'validationAlias', 'serializationAlias'].includes(key) && typeof part === 'function';
  return typeof value === 'function' || (isObject(value) && Object.entries(value).every(isPart));
}

/** The rules for checking a `ModelConfig` at run time. */
export const configRules: OptionRules<ModelConfig> = {
  annotations: booleanRule,
  title: stringRule,
  strict: booleanRule,
  extra: oneOf('ignore', 'allow', 'forbid'),
  extraValues: typeRule,
  assignExtra: booleanRule,
  frozen: booleanRule,
  fromAttributes: booleanRule,
  revalidateInstances: oneOf('never', 'always', 'subclass-instances'),
  validateAssignment: booleanRule,
  validateDefault: booleanRule,
  validateByAlias: booleanRule,
  validateByName: booleanRule,
  populateByName: booleanRule,
  serializeByAlias: booleanRule,
  locByAlias: booleanRule,
  aliasGenerator: [
    isAliasGenerator,
    'a function, or an object of the functions alias, validationAlias and serializationAlias',
  ],
  arbitraryTypesAllowed: booleanRule,
  strStripWhitespace: booleanRule,
  strToLower: booleanRule,
  strToUpper: booleanRule,
  strMinLength: countRule,
  strMaxLength: countRule,
  coerceNumbersToStr: booleanRule,
  allowInfNan: booleanRule,
  urlPreserveEmptyPath: booleanRule,
  hideInputInErrors: booleanRule,
  serJsonTemporal: oneOf('iso8601', 'seconds', 'milliseconds'),
  serJsonTimedelta: oneOf('iso8601', 'float'),
  serJsonBytes: encodingRule,
  valJsonBytes: encodingRule,
  serJsonInfNan: oneOf('null', 'constants', 'strings'),
  jsonSchemaExtra: metadataRules.jsonSchemaExtra,
  jsonSchemaSerializationDefaultsRequired: booleanRule,
  jsonSchemaModeOverride: oneOf('validation', 'serialization'),
  modelTitleGenerator: functionRule,
  fieldTitleGenerator: functionRule,
};

/** Merges a class's own configuration over the inherited one. Settings that are `undefined` are ignored. */
export function mergeConfig(owner: string, inherited: ModelConfig, own: ModelConfig): ModelConfig {
  const given: ModelConfig = { ...own, validateByName: own.validateByName ?? own.populateByName };
  const config: ModelConfig = {
    ...inherited,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };
  if (config.validateByAlias === false && config.validateByName === false) {
    throw new UsageError(
      'validate-by-alias-and-name-false',
      `${owner} could read no field: set validateByAlias or validateByName to true.`,
    );
  }
  return config;
}
