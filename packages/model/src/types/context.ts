import type { CoreSchema } from '#core';
import type { ModelConfig } from './config';
import type { TypeLike } from './type';

/** Where a type is being turned into a schema: in the fields that one class declared, or in an adapter. */
export interface BuildContext {
  readonly config: ModelConfig;
  readonly fieldName: string | undefined;
  schemaOf(type: TypeLike): CoreSchema;
  /** The schema of a type that may contain itself. `key` is the same at each meeting. */
  recursive(key: object, build: () => CoreSchema, name?: string): CoreSchema;
  /** What a name stands for here. */
  lookUp(name: string): TypeLike;
  /** The schema of the type that a variable was given, if it was. */
  argumentFor(name: string): CoreSchema | undefined;
}
