import {
  acceptsNull,
  type Class,
  CLASS_SCHEMA,
  type CoreSchema,
  mapChildSchemas,
  type ModelHooks,
  unwrapSchema,
} from '#core';
import { type BlueprintField, blueprintOf } from '../classes/blueprint';
import { defineType } from '../types/type';
import { withNull } from '../types/wrapping';
import { adaptCondition } from './missing-fields';

/** How the fields of a partial model differ from those of its source. */
export interface PartialMode {
  /** Whether fields also accept `null`. */
  readonly nullable: boolean;
  readonly keepDefaults: boolean;
  /** Whether a blank input of a form clears the fields that are nullable in the source. */
  readonly blankIsNull: boolean;
  /** For a deep partial, returns the partial version of a nested model. */
  readonly nested: ((model: Class) => Class) | undefined;
}

const NO_DEFAULT = { default: undefined, defaultFactory: undefined };

const toOptional = (schema: CoreSchema): CoreSchema =>
  schema.type === 'optional' ? schema : { type: 'optional', schema };

/** Applies `blankIsNull` to a field's optional schema. References are not followed, as they may be under construction. */
function withBlankRule(optional: CoreSchema, source: CoreSchema, mode: PartialMode): CoreSchema {
  const clears = mode.blankIsNull && acceptsNull(source, ({ type }) => type !== 'lazy');
  return clears && optional.type === 'optional' ? { ...optional, blankIsNull: true } : optional;
}

/**
 * Makes a nested model or object schema partial. Arrays are left unchanged because a patch replaces them as a whole. So
 * are values under an after, wrap or async validator, which expects a complete value.
 */
function toDeepPartial(schema: CoreSchema, mode: PartialMode): CoreSchema {
  switch (schema.type) {
    case 'lazy':
      if (schema.class === undefined || blueprintOf(schema.class).isRoot) return schema;
      return { ...schema, ...(mode.nested!(schema.class) as ModelHooks)[CLASS_SCHEMA]() };
    case 'object': {
      const entries = Object.entries(schema.fields).map(([name, field]) => {
        const optional = withBlankRule(toOptional(toDeepPartial(field.schema, mode)), field.schema, mode);
        const when = adaptCondition(field.when, (data, other) => data[other] === undefined);
        const partial = { ...field, when, ...(!mode.keepDefaults && NO_DEFAULT) };
        return [name, { ...partial, schema: mode.nullable ? withNull(optional) : optional }] as const;
      });
      return { ...schema, name: schema.name && `DeepPartial${schema.name}`, fields: Object.fromEntries(entries) };
    }
    case 'optional':
    case 'nullable':
    case 'function-before':
      return mapChildSchemas(schema, (inner) => toDeepPartial(inner, mode));
    default:
      return schema;
  }
}

/** Like `toOptional`, for the schemas that decide for themselves what a missing or null value means. */
function toPartial(schema: CoreSchema, mode: PartialMode): CoreSchema {
  const present = schema.type === 'optional' ? schema.schema : schema;
  if (present.type === 'function-before' && present.decidesAbsence === true) {
    const inner = toPartial(present.schema, mode);
    const before = { ...present, schema: mode.nullable ? withNull(inner) : inner };
    return schema.type === 'optional' ? { ...schema, schema: before } : toOptional(before);
  }
  // `any` accepts null, but a validator on top of it may not.
  const checksAny =
    present.type !== 'any' && unwrapSchema(present, ({ type }) => type !== 'lazy').some(({ type }) => type === 'any');
  const inner: CoreSchema = mode.nullable && checksAny ? { type: 'nullable', schema: present } : present;
  return schema.type === 'optional' ? { ...schema, schema: inner, validatesAbsent: false } : toOptional(inner);
}

/** Makes a field optional and removes its default, unless `mode` keeps it. */
export function optionalField(field: BlueprintField, mode: PartialMode): BlueprintField {
  const type = defineType('optional', [field.type], mode, ([part], context) => {
    const schema = context.schemaOf(part!);
    const optional = toPartial(mode.nested === undefined ? schema : toDeepPartial(schema, mode), mode);
    return withBlankRule(optional, field.addsNull ? withNull(schema) : schema, mode);
  });
  return {
    ...field,
    type,
    addsNull: field.addsNull || mode.nullable,
    initializer: false,
    options: { ...field.options, ...(!mode.keepDefaults && NO_DEFAULT) },
  };
}
