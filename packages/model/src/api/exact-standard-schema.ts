import { checkOptions, childSchemas, type CoreSchema, structureOf, type ValidateOptions, validateRules } from '#core';
import type { StandardProps } from '../interop/standard-schema';
import { assertType, type Infer, type TypeLike } from '../types/type';
import type { InferInput } from './exact-types';
import { TypeAdapter } from './type-adapter';

/** An object that implements Standard Schema and Standard JSON Schema. */
export interface StandardSchema<Output, Input = unknown> {
  readonly '~standard': StandardProps<Output, Input>;
}

function hasAliases(root: CoreSchema): boolean {
  const reached = new Set([root]);
  for (const schema of reached) {
    const structure = structureOf(schema);
    if (structure.form === 'fields' && Object.values(structure.fields).some((field) => field.validationAlias))
      return true;
    for (const child of childSchemas(schema)) reached.add(child);
  }
  return false;
}

/**
 * Returns a Standard Schema with exact input and output types, for form libraries and routers. The input type uses
 * field names, so a field with an alias is accepted under its name too. `options` apply to every validation.
 * @example useForm({ defaultValues, validators: { onChange: standardSchema(Signup) } })
 */
export function standardSchema<Given extends TypeLike>(
  type: Given,
  options?: ValidateOptions,
): StandardSchema<Infer<Given>, InferInput<Given>>;
export function standardSchema(type: TypeLike, defaults?: ValidateOptions): StandardSchema<unknown> {
  assertType('standardSchema()', type);
  checkOptions('standardSchema()', defaults, validateRules);
  const adapter = new TypeAdapter(type);
  const standard = adapter['~standard'];
  let byName: boolean | undefined;
  const validate: typeof standard.validate = (input, options) => {
    byName ??= hasAliases(adapter.coreSchema);
    // Validation is fastest without options, so they are passed only where they make a difference.
    if (!byName && defaults === undefined) return standard.validate(input, options);
    return standard.validate(input, {
      libraryOptions: { ...(byName && { byName }), ...defaults, ...options?.libraryOptions },
    });
  };
  return { '~standard': { ...standard, validate } };
}
