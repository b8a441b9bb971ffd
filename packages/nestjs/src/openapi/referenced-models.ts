import type { Class, JsonSchemaMode } from 'modelith';
import { isModelClass } from '../base/model-classes';
import { getMetadata } from '../metadata/nest';
import { EXTRA_MODELS, PROPERTY, SCHEMA, type TypeMetadata } from '../metadata/swagger';
import { decoratedPropertiesOf } from './swagger-properties';

/**
 * A model used in a Swagger decorator, such as `@ApiResponse({ type })`. Swagger creates a placeholder component for
 * it, without the model's fields.
 */
export interface ReferencedModel {
  readonly model: Class;
  readonly mode: JsonSchemaMode;
  /** The name of the placeholder component. */
  readonly component: string;
  /** Whether `@ApiProperty` or the CLI plugin has added properties to the placeholder. */
  readonly hasSwaggerProperties: boolean;
}

/** Unwraps the three forms in which Swagger accepts a type: `Class`, `[Class]` and `() => Class`. */
function classOf(type: unknown): unknown {
  if (Array.isArray(type)) return classOf(type[0]);
  return typeof type === 'function' && type.name === 'type' ? classOf((type as () => unknown)()) : type;
}

/** Finds the models in a list of types. It also searches each class's `@ApiProperty` and extra models. */
export function findReferencedModels(types: readonly unknown[], mode: JsonSchemaMode): ReferencedModel[] {
  const referencedModels: ReferencedModel[] = [];
  const classes = new Set(types.map(classOf));
  for (const type of classes) {
    if (typeof type !== 'function' || type.prototype === undefined) continue;
    const prototype = type.prototype as object;
    const properties = decoratedPropertiesOf(type as Class);
    if (isModelClass(type)) {
      const component = (Reflect.getOwnMetadata(SCHEMA, type) as { name?: string }[] | undefined)?.at(-1)?.name;
      referencedModels.push({
        model: type,
        mode,
        component: component ?? type.name,
        hasSwaggerProperties: properties.length > 0,
      });
    }
    for (const name of properties) classes.add(classOf(getMetadata<TypeMetadata>(PROPERTY, prototype, name)?.type));
    for (const extra of getMetadata<unknown[]>(EXTRA_MODELS, type) ?? []) classes.add(extra);
  }
  return referencedModels;
}
