import type { ValidationInfo, ValidatorFunction } from '../schema/callbacks';
import type { ArraySchema, RecordSchema } from '../schema/containers';
import type { LiteralValue, NumberBounds } from '../schema/scalars';
import type { Tags } from '../schema/tags';
import type { ValidationState } from './state';
import type { Validator } from './validator';

/**
 * What a validator is made of, with its configuration resolved. The compiler generates code from this description,
 * and a validator without one is always interpreted.
 */
export type ValidatorParts =
  // The scalar forms describe inputs that the validator returns unchanged. It may accept others too.
  | { readonly form: 'any'; readonly isExactMatch: boolean }
  | { readonly form: 'boolean' }
  | { readonly form: 'number'; readonly isInteger: boolean; readonly bounds: NumberBounds<number | bigint> }
  /** The lengths count UTF-16 units. */
  | {
      readonly form: 'string';
      readonly minUnits: number;
      readonly maxUnits: number;
      readonly patterns: readonly RegExp[];
    }
  | { readonly form: 'choice'; readonly values: readonly LiteralValue[] }
  /** Returns `empty` as it is, and passes any other input to `inner`. */
  | { readonly form: 'or-empty'; readonly empty: null | undefined; readonly inner: Validator }
  /** Differs from `inner` only where that fails. */
  | { readonly form: 'on-failure'; readonly inner: Validator }
  /** Replaces the input before `inner` sees it. */
  | { readonly form: 'before'; readonly inner: Validator }
  | {
      readonly form: 'after';
      readonly inner: Validator;
      readonly run: ValidatorFunction;
      readonly infoOf: (state: ValidationState) => ValidationInfo;
    }
  | { readonly form: 'reference'; readonly target: () => Validator }
  | { readonly form: 'array'; readonly schema: ArraySchema; readonly items: Validator }
  | { readonly form: 'record'; readonly schema: RecordSchema; readonly keys: Validator; readonly values: Validator }
  | {
      readonly form: 'tagged-union';
      readonly name: string;
      readonly tags: Tags;
      readonly members: readonly Validator[];
    }
  // The other members of these two have types from later layers. `FieldsParts` and `MemberChooser` declare them.
  | { readonly form: 'fields' }
  | { readonly form: 'union' };
