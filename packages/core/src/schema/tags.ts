import type { TaggedUnionSchema } from './combinators';
import { OptionalPart } from './optional-part';
import type { LiteralValue } from './scalars';

/** The lookup table of a discriminated union. */
export interface Tags {
  /** The index of the member that each tag picks. */
  readonly members: ReadonlyMap<LiteralValue, number>;
  /** The discriminator's input key, if it differs from the field name. */
  readonly alias: string | undefined;
  readonly acceptsNull: boolean;
}

/** The kind `tagged-union` provides these functions. */
export const tagReader = new OptionalPart<{
  discoverTags(schema: TaggedUnionSchema): Tags;
  flattenTagged(schema: TaggedUnionSchema): TaggedUnionSchema;
}>('discriminated unions');

export const discoverTags = (schema: TaggedUnionSchema): Tags => tagReader.get().discoverTags(schema);
