// The introspection data behind `Model.modelFields` and `Model.modelComputedFields`.
import { type Class, deepCopy, isRequired, resolveFields } from '#core';
import type { TypeLike } from '../types/type';
import { type BlueprintField, blueprintOf } from '../classes/blueprint';
import { classSchemasOf } from './class-schema';
import { aliasesOf, type FieldOptions } from '../types/fields';
import { substitution } from '../classes/type-params';
import { initialValue } from '../classes/initializers';

/** A field's type and options, including generated aliases. `default` also reflects a property initializer. */
export interface FieldInfo extends FieldOptions {
  readonly type: TypeLike;
  /** Whether the input must contain the field. Reading this property resolves the model's type references. */
  readonly required: boolean;
}

/** A computed field's type and options. */
export type ComputedFieldInfo = Pick<
  FieldInfo,
  | 'type'
  | 'alias'
  | 'serializationAlias'
  | 'title'
  | 'description'
  | 'examples'
  | 'deprecated'
  | 'jsonSchemaExtra'
  | 'repr'
  | 'groups'
>;

function describe(model: Class, name: string, { type, options, scope }: BlueprintField): Omit<FieldInfo, 'required'> {
  const aliases = Object.entries(aliasesOf(name, options, blueprintOf(model).config)).filter(
    ([, alias]) => alias !== undefined,
  );
  const { typeArguments } = scope;
  return {
    type: typeArguments.size === 0 ? type : substitution.get().substitute(type, typeArguments),
    ...options,
    ...Object.fromEntries(aliases),
  };
}

/** Describes the fields for `modelFields`. `required` is lazy, because it needs every referenced class to exist. */
export function fieldInfosOf(model: Class): Record<string, FieldInfo> {
  const entries = Array.from(blueprintOf(model).fields, ([name, field]): [string, FieldInfo] => {
    const { default: declared, defaultFactory } = field.options;
    const value =
      declared !== undefined || defaultFactory !== undefined || !field.initializer
        ? declared
        : initialValue(model, name);
    const info = {
      ...describe(model, name, field),
      ...(value === undefined ? {} : { default: deepCopy(value) }),
      get required(): boolean {
        const resolved = resolveFields(classSchemasOf(model).fields).find((other) => other.name === name)!;
        return isRequired(resolved, () => value);
      },
    };
    return [name, info];
  });
  return Object.fromEntries(entries);
}

export function computedFieldInfosOf(model: Class): Record<string, ComputedFieldInfo> {
  return Object.fromEntries(
    Array.from(blueprintOf(model).computedFields, ([name, field]) => [name, describe(model, name, field)]),
  );
}
