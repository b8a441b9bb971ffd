import { checkOptions, isObject, preview, stringRule, UsageError } from '#core';
import { type JsonSchemaMode, modeRule, type SharedJsonSchemas } from '#json-schema';
import { TypeAdapter } from './type-adapter';
import { assertType, type TypeLike } from '../types/type';
import { generatorFor, type JsonSchemaOptions, jsonSchemaRules } from '../interop/json-schema';

/** Options of `modelsJsonSchema`. `mode` applies to each type that is given without one. */
export interface ModelsJsonSchemaOptions extends Omit<JsonSchemaOptions, 'inlineRoot'> {
  /** The title of the document. */
  readonly title?: string;
  readonly description?: string;
}

type Adapter = Pick<TypeAdapter, 'coreSchema' | 'config'>;
type Describable = TypeLike | Adapter;

function adapterOf(owner: string, type: unknown): Adapter {
  // Check the shape instead of using `instanceof`, since the adapter may come from another installation of modelith.
  if (isObject(type) && 'coreSchema' in type) return type as Adapter;
  assertType(owner, type);
  return new TypeAdapter(type);
}

/**
 * Describes several models, types or adapters with one set of definitions.
 * @example modelsJsonSchema([[User, 'validation'], [User, 'serialization'], t.array(Order)]).definitions
 */
export function modelsJsonSchema(
  types: readonly (Describable | readonly [Describable, JsonSchemaMode])[],
  options: ModelsJsonSchemaOptions = {},
): SharedJsonSchemas {
  const owner = 'modelsJsonSchema()';
  if (!Array.isArray(types))
    throw new UsageError('invalid-option', `${owner} takes an array, but got ${preview(types)}.`);
  checkOptions(owner, options, { ...jsonSchemaRules(), title: stringRule, description: stringRule });
  const { mode: defaultMode, title, description, ...rest } = options;
  const inputs = types.map((entry: unknown) => {
    const [type, mode = defaultMode] = (Array.isArray(entry) ? entry : [entry]) as [Describable, JsonSchemaMode?];
    checkOptions(owner, { mode }, { mode: modeRule });
    const adapter = adapterOf(owner, type);
    return { schema: adapter.coreSchema, config: adapter.config, mode };
  });
  const shared = generatorFor(rest).generateDefinitions(inputs);
  if (description !== undefined) shared.document.description = description;
  if (title !== undefined) shared.document.title = title;
  return shared;
}
