import type { SerializeOptions } from '../options/dump-options';
import type { CoreConfig } from './base';
import type { CoreSchema } from './core-schema';

/** Where the input comes from. */
export type InputMode = 'object' | 'json' | 'strings';

/** The `info` argument of a validator function. */
export interface ValidationInfo {
  /** The `context` option of the call. */
  readonly context: unknown;
  /** The fields of the model that come before this one and are valid. Empty outside a field. */
  readonly data: Readonly<Record<string, unknown>>;
  /** The unvalidated input of the enclosing model or object. It is `undefined` outside a field and on an assignment. */
  readonly parentInput?: object | undefined;
  /** The enclosing instance or object while it is being filled. Later fields hold only their initializers. */
  readonly parent?: object | undefined;
  readonly fieldName: string | undefined;
  readonly mode: InputMode;
  readonly config: CoreConfig;
  /** The `strict` option of the call. A custom type lets it override its own setting. */
  readonly strict: boolean | undefined;
  /** Whether the input is a field value and not its wire form, as in `modelCreate`, copies and defaults. */
  readonly fromValues?: boolean;
  /** Records that the input was converted, so that a smart union prefers a member that accepts it unchanged. */
  markCoerced(): void;
  /**
   * Returns a number's JSON source text if it had more digits than a double holds, and otherwise `String(value)`.
   * Requires `readsNumberText` on the schema. Returns `undefined` if the original digits cannot be recovered.
   */
  numberText(value: number): string | undefined;
}

/** A function that checks or converts a value, and throws `ValueError` to reject it. */
export type ValidatorFunction<Input = never, Output = unknown> = (value: Input, info: ValidationInfo) => Output;

/** Validates a value by the inner type, or throws a `ValidationError`. */
export type ValidatorHandler<Output = unknown> = (input: unknown) => Output;

/** When a serializer function runs. Otherwise the value is dumped in the usual way. */
export type WhenUsed = 'always' | 'unless-none' | 'json' | 'json-unless-none';

/**
 * The `info` argument of a serializer function: the call's options, with `include` and `exclude` narrowed to the value.
 */
export interface SerializationInfo extends SerializeOptions {
  readonly mode: 'object' | 'json';
  readonly fieldName: string | undefined;
  readonly config: CoreConfig;
}

/** Dumps a value in the usual way. */
export type SerializerHandler<Value = unknown> = (value: Value) => unknown;

interface OverrideBase {
  readonly whenUsed?: WhenUsed;
  /** The type of the function's result. Without it, the result is dumped by its runtime type. */
  readonly returnSchema?: CoreSchema;
  /** Recognizes values of a custom type. Unions use it to select a member, and other values bypass the function. */
  readonly accepts?: (value: unknown) => boolean;
  /** `false` for a type that is too costly to read back. A `roundTrip` dump that contains it is not checked. */
  readonly checkRoundTrip?: boolean;
  /** The result is the only form that validation reads, so the defaults in a JSON Schema are written with it too. */
  readonly writesInput?: boolean;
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
