import type { CoreSchema } from '#core';
import type { ModelConfig } from './config';
import type { TypeLike } from './type';

/** What a `t.*` type receives when it is converted to a core schema. There is one per model field or `TypeAdapter`. */
export interface BuildContext {
  /** The configuration of the model or adapter that uses the type. */
  readonly config: ModelConfig;
  readonly fieldName: string | undefined;
  /** Converts a nested type to a core schema. */
  schemaOf(type: TypeLike): CoreSchema;
  /**
   * Builds the schema of a type that may contain itself. If `build` reaches the same `key` again, that inner call
   * returns a lazy reference instead of recursing forever.
   */
  recursive(key: object, build: () => CoreSchema, name?: string): CoreSchema;
  /** Resolves a name passed to `t.ref()`. */
  lookUp(name: string): TypeLike;
  /** Returns the schema of the argument supplied for a type variable, or `undefined` if there is none. */
  argumentFor(name: string): CoreSchema | undefined;
}
