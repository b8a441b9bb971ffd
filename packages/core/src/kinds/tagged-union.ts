import { isObject } from '../base/objects';
import { listChoices, preview } from '../errors/preview';
import { hasAttributes, readKey } from '../fields/reading';
import type { TaggedUnionSchema } from '../schema/combinators';
import type { LiteralValue } from '../schema/scalars';
import { tagReader } from '../schema/tags';
import { assertNotPromise, reportThrown } from '../validation/callbacks';
import { validateLabelled } from '../validation/path-tracker';
import type { Invalid, ValidationState } from '../validation/state';
import { type Validate, Validator } from '../validation/validator';
import { discoverTags, flattenTagged } from './discover-tags';
import type { Kind } from './kind';
import { decodeChoice } from './literal';
import { unionSerializer } from './union-serializer';

tagReader.provide({ discoverTags, flattenTagged });

/** The location segment for a tag. Adding zero turns -0 into 0. */
export const stepOf = (tag: LiteralValue): string | number => (typeof tag === 'number' ? tag + 0 : String(tag));

/** A discriminated union: reads a tag from the input, and validates only the member that it selects. */
export const taggedUnionKind: Kind<TaggedUnionSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: ({ discriminator }) => typeof discriminator === 'string',
  validator(declared, builder) {
    const schema = flattenTagged(declared);
    const { discriminator } = schema;
    const tags = discoverTags(schema);
    const { members, alias, acceptsNull } = tags;
    const validators = schema.choices.map((choice) => builder.build(choice));
    const isFunction = typeof discriminator === 'function';
    const shown = isFunction ? `${discriminator.name || 'discriminator'}()` : listChoices([alias ?? discriminator]);
    const expectedTags = listChoices([...members.keys()], ', ');

    function atTag(failure: Invalid, { issues, options }: ValidationState): Invalid {
      if (!isFunction) issues.at(-1)!.tagKey = options.byAlias === false ? discriminator : (alias ?? discriminator);
      return failure;
    }

    const interpret: Validate = (input, state) => {
      if (input === null && acceptsNull) return null;
      if (!isFunction && !hasAttributes(input)) return state.fail('model_attributes_type', input);
      let given: unknown;
      if (isFunction) {
        try {
          given = assertNotPromise(discriminator(input as never), 'A discriminator') ?? undefined;
        } catch (error) {
          return reportThrown(error, input, state);
        }
      } else {
        if (alias !== undefined && state.options.byAlias !== false) given = readKey(input as object, alias);
        if (given === undefined) given = readKey(input as object, discriminator);
      }
      if (given === undefined) return atTag(state.fail('union_tag_not_found', input, { discriminator: shown }), state);
      const tag = (members.has(given as LiteralValue) ? given : decodeChoice(members, given, state)) as LiteralValue;
      const member = validators[members.get(tag) ?? -1];
      if (member !== undefined) return validateLabelled(member, input, stepOf(tag), state);
      const written = typeof given === 'string' ? given.slice(0, 100) : preview(given, 0);
      const ctx = { discriminator: shown, tag: written, expected_tags: expectedTags };
      return atTag(state.fail('union_tag_invalid', input, ctx), state);
    };
    const label = `tagged-union[${validators.map((validator) => validator.label).join(',')}]`;
    return new Validator(
      label,
      interpret,
      isFunction ? undefined : { form: 'tagged-union', name: discriminator, tags, members: validators },
    );
  },
  serializer(schema, builder) {
    const { discriminator } = schema;
    const { members } = discoverTags(schema);
    return unionSerializer(schema.choices, builder, (value) => {
      if (typeof discriminator === 'string')
        return isObject(value) ? members.get(Reflect.get(value, discriminator) as LiteralValue) : undefined;
      try {
        return members.get(discriminator(value as never) as LiteralValue);
      } catch {
        // The function may only handle raw input. The member is then selected by the value's type.
        return undefined;
      }
    });
  },
};
