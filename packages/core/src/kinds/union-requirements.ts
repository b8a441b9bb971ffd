import type { Properties } from '../base/objects';
import { lookupPaths } from '../schema/aliases';
import type { CoreSchema } from '../schema/core-schema';
import type { ModelSchema, ObjectSchema } from '../schema/fields';
import { isRequired, resolveFields } from '../schema/resolved-field';
import { type ModelHooks, OUTLINE } from '../values/instance';

// Rules out members of a union before they are tried, by what a plain object must contain to match them.

/** A field that must be present under one of `keys`. If it is a string literal, `values` are those that it accepts. */
export interface RequiredField {
  readonly keys: readonly string[];
  readonly values: readonly string[] | undefined;
}

/** The fields that a member needs, or `undefined` if no object can match it. */
export type Requirements = readonly RequiredField[] | undefined;

const SCALARS = ['null', 'boolean', 'int', 'bigint', 'number', 'string', 'literal', 'enum'];

/** Stands for the value of a property unless the class is known to have no initializer for it. */
function initialValueOf(owner: ModelSchema | ObjectSchema, name: string): unknown {
  const isUnset =
    owner.type === 'object' || (owner.class as Partial<ModelHooks>)[OUTLINE]?.().hasInitializer?.(name) === false;
  return isUnset ? undefined : true;
}

export function requirementsOf(member: CoreSchema): Requirements {
  // These wrappers pass their input on unchanged, and fail if the inner schema does.
  if (member.type === 'lazy') return requirementsOf(member.resolve());
  if (member.type === 'function-after' || member.type === 'async-check') return requirementsOf(member.schema);
  if (SCALARS.includes(member.type)) return undefined;
  if (member.type !== 'object' && (member.type !== 'model' || member.before?.length)) return [];
  return resolveFields(member).flatMap((resolved) => {
    const { name, schema: field } = resolved;
    if (!isRequired(resolved, () => initialValueOf(member, name))) return [];
    const paths = lookupPaths(name, field.validationAlias, true, true);
    const values =
      field.schema.type === 'literal' && paths.every(({ length }) => length === 1) ? field.schema.values : undefined;
    return {
      keys: [...new Set(paths.map((path) => String(path[0])))],
      values: values?.every((value) => typeof value === 'string') ? values : undefined,
    };
  });
}

export const meetsRequirements = (requirements: Requirements, input: Properties): boolean =>
  requirements?.every(({ keys, values }) =>
    keys.some((key) => (values === undefined ? input[key] !== undefined : values.includes(input[key] as string))),
  ) === true;
