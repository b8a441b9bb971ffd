import { isObject } from '../base/objects';
import { js, lines, literal, when } from '../codegen/code';
import type { Generate } from '../codegen/compile';
import { listChoices, preview } from '../errors/preview';
import { emitIsPlain, hasAttributes, readKey } from '../fields/reading';
import type { TaggedUnionSchema } from '../schema/combinators';
import { flattenTagged } from '../schema/flatten';
import type { LiteralValue } from '../schema/scalars';
import { discoverTags, type Tags } from '../schema/tags';
import { reportThrown } from '../validation/callbacks';
import { validateLabelled } from '../validation/path-tracker';
import { type Invalid, INVALID, type ValidationState } from '../validation/state';
import { compiledValidator, emitCall, type Validate, Validator } from '../validation/validator';
import type { Kind } from './kind';
import { decodeChoice } from './literal';
import { unionSerializer } from './union-serializer';

/** The location segment for a tag. Adding zero turns -0 into 0. */
const stepOf = (tag: LiteralValue): string | number => (typeof tag === 'number' ? tag + 0 : String(tag));

/** Generates a `switch` over the tags. An unknown tag, or one that needs conversion, goes to the interpreter. */
function generateValidate(name: string, { members, alias }: Tags, validators: readonly Validator[]): Generate {
  return (bindings, fallback) => {
    const cases = [...members].map(
      ([tag, index]) => js`case ${literal(tag)}: {
      result = ${emitCall(validators[index]!, js`input`, bindings)};
      return result === ${bindings.constant(INVALID)} ? state.label(start, ${literal(stepOf(tag))}) : result;
    }`,
    );
    return js`function (input, state) {
  if (typeof input !== 'object' || input === null || state.allowsFastPath !== true ${when(alias !== undefined, js`|| state.options.byAlias === false`)} || !${emitIsPlain(js`input`, bindings)}) return ${fallback}(input, state);
  const start = state.issues.length;
  let result, tag = input[${literal(alias ?? name)}];
  if (tag === undefined) tag = input[${literal(name)}];
  switch (tag) {
    ${lines(cases)}
  }
  return ${fallback}(input, state);
}`;
  };
}

/** A discriminated union: reads a tag from the input, and validates only the member that it selects. */
export const taggedUnionKind: Kind<TaggedUnionSchema> = {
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
          given = discriminator(input as never) ?? undefined;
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
    const isOrdinaryKey = !isFunction && !(discriminator in Object.prototype) && !((alias ?? '') in Object.prototype);
    return isOrdinaryKey
      ? compiledValidator(label, interpret, generateValidate(discriminator, tags, validators))
      : new Validator(label, interpret);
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
