import type { Builder } from '../schema/builder';
import type { Serializer } from '../serialization/serializer';
import type { Validator } from '../validation/validator';
import type { ConstraintRules } from './constraints';

/** The implementation of one schema `type`. Every member is required, so that a new kind cannot forget one. */
export interface Kind<Schema> {
  /** The options that its builder and a field of its type accept. */
  readonly constraints: ConstraintRules;
  /**
   * The scalar that it reads when it has no schema inside: `'string'`, or `'other'` for a number or a boolean, possibly
   * written as text. Settings parse a variable to suit that. Literals and enums say `'none'`, as they list their values.
   */
  readonly scalarInput: 'string' | 'other' | 'none';
  /**
   * Whether the result is the same if long JSON integers are rounded to doubles, whatever its children do. It must be
   * false if the kind calls user code. False is always safe, and costs a scan of the JSON text.
   */
  ignoresRounding(schema: Schema): boolean;
  validator(schema: Schema, builder: Builder<Validator>): Validator;
  serializer(schema: Schema, builder: Builder<Serializer>): Serializer;
}
