import { type Class, CLASS_SCHEMA, type CoreSchema, mapChildSchemas, type ModelHooks } from '#core';
import { type BlueprintField, blueprintOf } from '../classes/blueprint';
import { defineType } from '../types/type';

type MakePartial = (model: Class) => Class;

const toOptional = (schema: CoreSchema): CoreSchema =>
  schema.type === 'optional' ? schema : { type: 'optional', schema };

/**
 * Makes a nested model or object schema partial. Arrays are left unchanged because a patch replaces them as a whole. So
 * are values under an after, wrap or async validator, which expects a complete value.
 */
function toDeepPartial(schema: CoreSchema, makePartial: MakePartial): CoreSchema {
  switch (schema.type) {
    case 'lazy':
      if (schema.class === undefined || blueprintOf(schema.class).isRoot) return schema;
      return { ...schema, ...(makePartial(schema.class) as ModelHooks)[CLASS_SCHEMA]() };
    case 'object': {
      const entries = Object.entries(schema.fields).map(([name, field]) => {
        const partial = {
          ...field,
          default: undefined,
          defaultFactory: undefined,
          schema: toOptional(toDeepPartial(field.schema, makePartial)),
        };
        return [name, partial] as const;
      });
      return { ...schema, name: schema.name && `DeepPartial${schema.name}`, fields: Object.fromEntries(entries) };
    }
    case 'optional':
    case 'nullable':
    case 'function-before':
      return mapChildSchemas(schema, (inner) => toDeepPartial(inner, makePartial));
    default:
      return schema;
  }
}

/** Makes a field optional and removes its default. For a deep partial, `makePartial` converts nested models. */
export function optionalField(field: BlueprintField, makePartial: MakePartial | undefined): BlueprintField {
  const type = defineType('optional', [field.type], makePartial, ([part], context) => {
    const schema = context.schemaOf(part!);
    return toOptional(makePartial === undefined ? schema : toDeepPartial(schema, makePartial));
  });
  return {
    ...field,
    type,
    initializer: false,
    options: { ...field.options, default: undefined, defaultFactory: undefined },
  };
}
