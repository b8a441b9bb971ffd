import type { Builder } from '../schema/builder';
import type { Serializer } from '../serialization/serializer';
import type { Validator } from '../validation/validator';

/** The implementation of one schema `type`: how to build its validator and its serializer. */
export interface Kind<Schema> {
  validator(schema: Schema, builder: Builder<Validator>): Validator;
  serializer(schema: Schema, builder: Builder<Serializer>): Serializer;
}
