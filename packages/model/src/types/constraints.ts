import {
  arrayKind,
  bigintKind,
  checkOptions,
  type CoreSchema,
  datetimeKind,
  isBytes,
  isDate,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  kindOf,
  mapChildSchemas,
  numberKind,
  type Properties,
  SchemaValidator,
  UsageError,
  useKind,
} from '#core';
import type { FieldOptions, FieldSettings } from './fields';
import { mergeConstraints } from './merge-constraints';

/** The names of all constraints, including those that only custom types such as decimals support. */
// prettier-ignore
export const constraintNames = Object.keys({
  strict: 0, gt: 0, ge: 0, lt: 0, le: 0, multipleOf: 0, allowInfNan: 0, minLength: 0, maxLength: 0, pattern: 0,
  stripWhitespace: 0, toLower: 0, toUpper: 0, coerceNumbersToStr: 0, past: 0, future: 0, encoding: 0, version: 0,
  schemes: 0, hostRequired: 0, preserveEmptyPath: 0, failFast: 0, uniqueItems: 0, maxDigits: 0, decimalPlaces: 0,
  separator: 0,
} satisfies Record<Exclude<keyof FieldOptions, keyof FieldSettings | 'onError'>, 0>);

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
    case 'chain': {
      // The constraints of a codec's field are those of its value, but `strict` concerns its input too.
      const constrained = schema.decodes ? schema.steps.length - 1 : 0;
      const { strict } = constraints;
      const other = (step: CoreSchema): CoreSchema =>
        schema.decodes && strict ? constrain(step, { strict }, place) : step;
      return { ...schema, steps: schema.steps.map((step, index) => (index === constrained ? inner : other)(step)) };
    }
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
  const rules = kindOf(schema).constraints;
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

/** Loads those kinds. Every builder that gives an `any` schema calls this, because a field may constrain it. */
export function useValueKinds(): void {
  useKind('number', numberKind);
  useKind('bigint', bigintKind);
  useKind('datetime', datetimeKind);
  useKind('array', arrayKind);
}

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
