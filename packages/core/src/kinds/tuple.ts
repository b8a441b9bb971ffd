import { withBlanks } from '../forms/blanks';
import type { TupleSchema } from '../schema/containers';
import { isOptional } from '../schema/optionality';
import { dumpItems } from '../serialization/containers';
import { inferringSerializer, wrongType } from '../serialization/infer';
import { FITS_EXACTLY, NO_FIT, Serializer } from '../serialization/serializer';
import { checkSize, itemsOf } from '../validation/items';
import { OMITTED, validateMember } from '../validation/path-tracker';
import { INVALID } from '../validation/state';
import { Validator } from '../validation/validator';
import { containerRules } from './constraints';
import type { Kind } from './kind';

/** Validates an array with one schema per position, and an optional schema for the remaining items. */
export const tupleKind: Kind<TupleSchema> = {
  constraints: containerRules,
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator(schema, builder) {
    const { ofArguments = false, failFast = false } = schema;
    const strict = builder.isStrict(schema);
    const items = schema.items.map((item) => builder.build(item));
    const optional = schema.items.map(isOptional);
    const rest = schema.rest && builder.build(schema.rest);
    const maxLength = Math.min(schema.maxLength ?? Infinity, rest || ofArguments ? Infinity : items.length);
    const limits = { minLength: schema.minLength, maxLength };
    const labels = [...items.map((item) => item.label), ...(rest ? [rest.label, '...'] : [])];

    return new Validator(`tuple[${labels.join(', ')}]`, (input, state) => {
      const given = Array.isArray(input) ? (input as unknown[]) : itemsOf(input, strict, maxLength, state);
      if (given === undefined) return state.fail('tuple_type', input);
      if ((given.length > maxLength && !checkSize(limits, given.length, 'Tuple', input, state)) || !state.enter())
        return INVALID;
      const result: unknown[] = [];
      const length = state.isUnfinished(input) ? given.length : Math.max(given.length, items.length);
      let failed = false;
      for (let index = 0; index < length; index++) {
        const validator = items[index] ?? rest;
        const item = given[index];
        let value: unknown;
        if (validator === undefined) value = state.fail('unexpected_positional_argument', item);
        else if (item !== undefined || index >= items.length)
          value = validateMember(
            withBlanks(validator, schema.items[index] ?? schema.rest!, state),
            item,
            given,
            index,
            state,
          );
        else if (!optional[index]) value = state.fail(ofArguments ? 'missing_argument' : 'missing', undefined);
        // A fixed position keeps its place, so only an optional one can be left empty.
        if (value === INVALID && optional[index] !== false && state.recover())
          value = index < items.length ? undefined : OMITTED;
        if (value === INVALID) {
          failed = true;
          if (state.locate(index) || failFast) break;
        } else if (value !== OMITTED && index < given.length) {
          result.push(value);
        }
      }
      state.depth--;
      return failed || !checkSize(limits, result.length, 'Tuple', input, state) ? INVALID : result;
    });
  },
  serializer(schema, builder) {
    const items = schema.items.map((item) => builder.build(item));
    const rest = schema.rest ? builder.build(schema.rest) : inferringSerializer(builder);
    const otherwise = wrongType('a tuple', builder, schema);
    const serializerAt = (index: number): Serializer => items[index] ?? rest;
    return new Serializer(
      (value, state, filter) =>
        Array.isArray(value) ? dumpItems(value, serializerAt, state, filter) : otherwise(value, state, filter),
      (value, levels) => {
        if (!Array.isArray(value) || (schema.rest === undefined && value.length > items.length)) return NO_FIT;
        return levels === 0
          ? FITS_EXACTLY
          : Math.min(FITS_EXACTLY, ...items.map((item, index) => item.fit(value[index], levels - 1)));
      },
    );
  },
};
