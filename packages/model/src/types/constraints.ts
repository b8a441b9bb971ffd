import {
  arrayRule,
  booleanRule,
  checkOptions,
  type CoreSchema,
  countRule,
  isBytes,
  isDate,
  isMap,
  isObject,
  isPlainObject,
  isRegExp,
  isSet,
  mapChildSchemas,
  oneOf,
  type OptionRule,
  type Properties,
  SchemaValidator,
  statelessPattern,
  structureOf,
  UsageError,
} from '#core';
import { mergeConstraints } from './merge-constraints';

type Rules = Readonly<Record<string, OptionRule>>;

const boundsOf = (rule: OptionRule): Rules => ({ gt: rule, ge: rule, lt: rule, le: rule });
const isNumber = (value: unknown): boolean => typeof value === 'number' && !Number.isNaN(value);
const isInteger = (value: unknown): boolean => typeof value === 'bigint' || Number.isSafeInteger(value);

const strict = { strict: booleanRule };
const lengths = { minLength: countRule, maxLength: countRule };
const containerRules = { ...strict, ...lengths, failFast: booleanRule };
const numeric: Rules = {
  ...strict,
  ...boundsOf([isNumber, 'a number']),
  multipleOf: [(value) => Number.isFinite(value) && (value as number) > 0, 'a positive number'],
};
const dateRules: Rules = {
  ...strict,
  ...boundsOf([(value) => isDate(value) || typeof value === 'string', 'a Date or ISO 8601 text']),
  past: booleanRule,
  future: booleanRule,
};
const url: Rules = {
  ...strict,
  schemes: arrayRule,
  maxLength: countRule,
  hostRequired: booleanRule,
  preserveEmptyPath: booleanRule,
};

/** The constraints that each kind of schema accepts, with a rule for checking each one's value. */
const constraintRules: { readonly [Type in CoreSchema['type']]?: Rules } = {
  boolean: strict,
  int: numeric,
  number: { ...numeric, allowInfNan: booleanRule },
  bigint: {
    ...strict,
    ...boundsOf([isInteger, 'a bigint or an integer']),
    multipleOf: [(value) => isInteger(value) && (value as number) > 0, 'a positive integer'],
  },
  string: {
    ...strict,
    ...lengths,
    pattern: [
      (value) => (typeof value === 'string' || isRegExp(value)) && isRegExp(statelessPattern(value)),
      'a RegExp or a string',
    ],
    stripWhitespace: booleanRule,
    toLower: booleanRule,
    toUpper: booleanRule,
    coerceNumbersToStr: booleanRule,
  },
  enum: strict,
  datetime: dateRules,
  'iso-date': dateRules,
  bytes: { ...strict, ...lengths, encoding: oneOf('utf8', 'base64', 'base64url', 'hex') },
  complex: strict,
  email: { ...strict, maxLength: countRule },
  uuid: { ...strict, version: oneOf(1, 2, 3, 4, 5, 6, 7, 8) },
  url,
  'multi-host-url': url,
  ip: strict,
  array: { ...containerRules, uniqueItems: booleanRule },
  iterable: lengths,
  object: strict,
};

/** The constraints that a schema accepts. Lists and mappings without an entry of their own get the common ones. */
export function rulesOf(schema: CoreSchema): Rules {
  const { form } = structureOf(schema);
  return constraintRules[schema.type] ?? (form === 'list' || form === 'mapping' ? containerRules : {});
}

/** The names of all constraints, including those that only custom types such as decimals support. */
export const constraintNames: readonly string[] = [
  ...new Set([...Object.values(constraintRules).flatMap(Object.keys), 'maxDigits', 'decimalPlaces']),
];

/**
 * Adds the constraints from a field's options to its schema. They pass through nullable, optional, validator and
 * secret wrappers, and apply to every member of a union. `place` names the field in usage errors.
 */
export function constrain(schema: CoreSchema, constraints: Properties, place: string): CoreSchema {
  const inner = (part: CoreSchema): CoreSchema => constrain(part, constraints, place);
  if ('schema' in schema || schema.type === 'json-or-object') return mapChildSchemas(schema, inner);
  switch (schema.type) {
    case 'union':
      return { ...schema, choices: schema.choices.map((choice) => (choice.type === 'null' ? choice : inner(choice))) };
    case 'chain':
      return { ...schema, steps: schema.steps.map((step, index) => (index === 0 ? inner(step) : step)) };
    case 'lax-or-strict':
      return {
        ...schema,
        laxSchema: inner(schema.laxSchema),
        strictSchema: inner(schema.strictSchema),
        strict: schema.strict || ((constraints.strict as boolean | undefined) ?? schema.strict),
      };
  }
  if (schema.type === 'function-plain' && schema.constrain !== undefined) {
    const constrained = schema.constrain(constraints);
    // The custom type has rebuilt its schema, so carry over the serializer, tag and metadata that were added to it.
    const { serialization = constrained.serialization, tag } = schema;
    return { ...constrained, serialization, tag, metadata: { ...schema.metadata, ...constrained.metadata } };
  }
  // A lazy schema is not resolved here, because its target may still be under construction.
  const rules = schema.type === 'lazy' || schema.type === 'definition-ref' ? {} : rulesOf(schema);
  // `strict` is ignored, not rejected, on types that never coerce their input.
  const applicable = Object.fromEntries(
    Object.entries(constraints).filter(([name]) => name !== 'strict' || name in rules),
  );
  if (schema.type === 'any' && Object.keys(applicable).length > 0) return constrainByValue(schema, applicable, place);
  const unsupported = Object.keys(applicable).find((name) => !Object.hasOwn(rules, name));
  if (unsupported !== undefined) {
    const kind = ('name' in schema && schema.name) || schema.type;
    throw new UsageError(
      'invalid-annotated-type',
      `${place}: "${unsupported}" does not apply to ${kind}. Remove it, or put it on the type that it is meant for.`,
    );
  }
  checkOptions(place, applicable, rules);
  return Object.keys(applicable).length === 0 ? schema : mergeConstraints(schema, applicable, place);
}

/** The kinds that a value of unknown type is checked as. Collections of any kind are checked as arrays. */
const VALUE_KINDS = ['number', 'bigint', 'string', 'datetime', 'array'] as const;

/**
 * Constrains a type that accepts anything, such as a type variable without an argument. Each value is checked by its
 * runtime type, and is rejected if the constraints do not apply to that type.
 */
function constrainByValue(schema: CoreSchema, constraints: Properties, place: string): CoreSchema {
  let firstError: unknown;
  const choices = VALUE_KINDS.flatMap((type) => {
    try {
      return constrain({ type }, constraints, place);
    } catch (error) {
      firstError ??= error;
      return [];
    }
  });
  if (choices.length === 0) throw firstError;
  const validators = choices.map((choice) => new SchemaValidator(choice, { strict: true }));
  function check(value: unknown): unknown {
    const kind = isDate(value) ? 'datetime' : isObject(value) ? 'array' : typeof value;
    const items =
      isSet(value) || isMap(value) || isBytes(value) ? [...value] : isPlainObject(value) ? Object.keys(value) : value;
    const result = (validators[choices.findIndex(({ type }) => type === kind)] ?? validators[0]!).validate(items);
    return kind === 'string' ? result : value;
  }
  return { type: 'function-before', function: check, schema, inputSchema: { type: 'union', choices }, tag: schema.tag };
}
