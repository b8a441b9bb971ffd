import type { SerializeOptions } from '../options/dump-options';
import type { CoreConfig } from './base';
import type { CoreSchema } from './core-schema';

/** Where the input comes from. */
export type InputMode = 'object' | 'json' | 'strings';

/** What a validator function is told about the call. */
export interface ValidationInfo {
  /** The `context` option of the call. */
  readonly context: unknown;
  /** The fields of the model that come before this one and are valid. Empty outside a field. */
  readonly data: Readonly<Record<string, unknown>>;
  readonly fieldName: string | undefined;
  readonly mode: InputMode;
  readonly config: CoreConfig;
  /** The `strict` option of the call. A custom type lets it override its own setting. */
  readonly strict: boolean | undefined;
  /** Tells a smart union that the input had to be converted, so that a member that takes it as it is wins. */
  markCoerced(): void;
  /**
   * A number as the JSON text wrote it, if that had more digits than a double holds, or else `String(value)`.
   * It needs `readsNumberText` on the schema, and gives `undefined` if the digits can no longer be told.
   */
  numberText(value: number): string | undefined;
}

/** A function that checks or converts a value, and throws `ValueError` to refuse it. */
export type ValidatorFunction<Input = never, Output = unknown> = (value: Input, info: ValidationInfo) => Output;

/** Validates a value by the inner type, or throws a `ValidationError`. */
export type ValidatorHandler<Output = unknown> = (input: unknown) => Output;

/** When a serializer function runs. Otherwise the value is dumped in the usual way. */
export type WhenUsed = 'always' | 'unless-none' | 'json' | 'json-unless-none';

/** What a serializer function is told: the options of the call, with `include` and `exclude` as they apply here. */
export interface SerializationInfo extends SerializeOptions {
  readonly mode: 'object' | 'json';
  readonly fieldName: string | undefined;
  readonly config: CoreConfig;
}

/** Dumps a value in the usual way. */
export type SerializerHandler<Value = unknown> = (value: Value) => unknown;

interface OverrideBase {
  readonly whenUsed?: WhenUsed;
  /** The type of what the function returns. Without it, the result is dumped by what it is. */
  readonly returnSchema?: CoreSchema;
  /** Tells the values of a custom type, so that a union finds its member and the function gets no others. */
  readonly accepts?: (value: unknown) => boolean;
}

/** A function that replaces or wraps the dump of a value. Its `this` is the model that holds the value. */
export type SerializationOverride = OverrideBase &
  (
    | { readonly mode?: 'plain'; readonly function: (value: never, info: SerializationInfo) => unknown }
    | {
        readonly mode: 'wrap';
        readonly function: (value: never, handler: SerializerHandler, info: SerializationInfo) => unknown;
      }
  );
