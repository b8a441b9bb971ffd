import type { Builder } from '../schema/builder';
import type { Serializer } from '../serialization/serializer';
import type { Validator } from '../validation/validator';

/** All that one kind of schema does. */
export interface Kind<Schema> {
  validator(schema: Schema, builder: Builder<Validator>): Validator;
  serializer(schema: Schema, builder: Builder<Serializer>): Serializer;
}
