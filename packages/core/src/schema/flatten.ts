import { cached } from '../base/objects';
import type { TaggedUnionSchema, UnionSchema } from './combinators';
import type { CoreSchema } from './core-schema';
import { discoverTags } from './tags';

/** The members of a union, with those of nested unions in their place. A tag or another mode keeps one nested. */
export function flatChoices({ choices, mode = 'smart' }: UnionSchema): CoreSchema[] {
  return choices.flatMap((choice) =>
    choice.type === 'union' && (choice.tag ?? choice.onError) === undefined && (choice.mode ?? 'smart') === mode
      ? flatChoices(choice)
      : choice,
  );
}

const flattened = new WeakMap<TaggedUnionSchema, TaggedUnionSchema>();

/**
 * Replaces nested unions by their members, so that the tag selects a model directly and appears once in error
 * locations. A nested union stays if it has another discriminator, or if its members share a tag.
 */
export function flattenTagged(schema: TaggedUnionSchema): TaggedUnionSchema {
  const { discriminator } = schema;
  if (typeof discriminator !== 'string') return schema;
  const known = flattened.get(schema);
  if (known !== undefined) return known;
  const choices = schema.choices.flatMap((choice) => {
    if (choice.type !== 'union' && (choice.type !== 'tagged-union' || choice.discriminator !== discriminator))
      return choice;
    if (choice.onError !== undefined) return choice;
    const nested = { ...schema, choices: choice.choices };
    try {
      discoverTags(nested);
    } catch {
      return choice;
    }
    return flattenTagged(nested).choices;
  });
  return cached(flattened, schema, () => ({ ...schema, choices }));
}
