import { js, literal, when } from '../codegen/code';
import type { Generate } from '../codegen/compile';
import { prependPath } from '../errors/serialization-error';
import { withBlanks } from '../forms/blanks';
import { indexedLists } from '../forms/names';
import type { ArraySchema } from '../schema/containers';
import { ANY } from '../schema/scalars';
import { dumpItems } from '../serialization/containers';
import { wrongType } from '../serialization/infer';
import {
  compiledSerializer,
  emitDump,
  emitWrite,
  fitOfAll,
  NO_FIT,
  type Serializer,
} from '../serialization/serializer';
import { checkSize, itemsOf, validateItems } from '../validation/items';
import { isLastMemberTruncated } from '../validation/partial-json';
import { findRepeats } from '../validation/repeats';
import { INVALID, type ValidationState } from '../validation/state';
import {
  compiledValidator,
  emitCall,
  emitFastCheck,
  emitNeedsInterpreter,
  type Validate,
  Validator,
} from '../validation/validator';
import { untypedItemValidator } from './any';
import type { Kind } from './kind';

/** Reports repeated items. `keptIndexes` gives the index in `items` of each result, since `onError` can omit some. */
function checkUnique(
  result: unknown[],
  items: readonly unknown[],
  keptIndexes: readonly number[],
  state: ValidationState,
): unknown {
  // Skip the truncated last item of partial JSON, which may still turn out to be different.
  const finished =
    isLastMemberTruncated(items, state) && keptIndexes.at(-1) === items.length - 1 ? result.slice(0, -1) : result;
  const repeats = findRepeats(finished, state, state.maxErrors + 1);
  if (repeats === INVALID) return repeats;
  for (const repeat of repeats) {
    const index = keptIndexes[repeat]!;
    state.fail('unique_items', items[index]);
    state.label(state.issues.length - 1, index);
  }
  return repeats.size > 0 ? INVALID : result;
}

/** Closes the holes that omitted items left in the result of generated code, and checks the length again. */
function compact(schema: ArraySchema, result: unknown[], input: unknown, state: ValidationState): unknown {
  const kept = result.filter(() => true);
  return checkSize(schema, kept.length, 'List', input, state) ? kept : INVALID;
}

function generateValidate(schema: ArraySchema, items: Validator): Generate {
  const { minLength = 0, maxLength, failFast } = schema;
  return (bindings, fallback) => js`function (input, state) {
  if (!Array.isArray(input) || ${emitNeedsInterpreter()}) return ${fallback}(input, state);
  const length = input.length;
  ${when(minLength > 0, js`if (length < ${literal(minLength)}) return ${fallback}(input, state);`)}
  ${when(maxLength !== undefined, js`if (length > ${literal(maxLength ?? 0)}) return ${fallback}(input, state);`)}
  if (length === 0) return [];
  const result = new Array(length);
  let failed = false, hasHoles = false;
  state.depth++;
  for (let index = 0; index < length; index++) {
    let item = input[index];
    if (${emitFastCheck(items, js`item`, bindings)} || (item = ${emitCall(items, js`item`, bindings)}) !== ${bindings.constant(INVALID)}) {
      result[index] = item;
    } else if (state.recover()) {
      hasHoles = true;
    } else {
      failed = true;
      if (state.locate(index) || ${literal(failFast === true)}) break;
    }
  }
  state.depth--;
  return failed ? ${bindings.constant(INVALID)} : hasHoles ? ${bindings.constant(compact)}(${bindings.constant(schema)}, result, input, state) : result;
}`;
}

function generateDump(items: Serializer): Generate {
  return (bindings, fallback) => js`function (value, state, filter) {
  if (!Array.isArray(value) || filter !== undefined || ${emitNeedsInterpreter()}) return ${fallback}(value, state, filter);
  const result = [];
  let index = 0;
  state.depth++;
  try {
    for (; index < value.length; index++) {
      const item = value[index];
      const dumped = ${emitDump(items, js`item`, bindings)};
      result.push(dumped === undefined && state.json ? null : dumped);
    }
  } catch (error) {
    throw ${bindings.constant(prependPath)}(index, error);
  }
  state.depth--;
  return result;
}`;
}

function generateWrite(items: Serializer): Generate {
  return (bindings, fallback) => js`function (value, state, filter) {
  if (!Array.isArray(value) || filter !== undefined || state.depth >= state.maxDepth) return ${fallback}(value, state, filter);
  if (value.length === 0) return '[]';
  let text = '[';
  let index = 0;
  state.depth++;
  try {
    for (; index < value.length; index++) {
      const item = value[index];
      if (index > 0) text += ',';
      text += ${emitWrite(items, js`item`, bindings)};
    }
  } catch (error) {
    throw ${bindings.constant(prependPath)}(index, error);
  }
  state.depth--;
  return text + ']';
}`;
}

/** Validates and dumps arrays. In lax mode, other iterables such as sets are converted. */
export const arrayKind: Kind<ArraySchema> = {
  validator(schema, builder) {
    const { maxLength = Infinity, failFast = false, uniqueItems = false } = schema;
    const strict = builder.isStrict(schema);
    const { items: itemSchema = ANY } = schema;
    const items = itemSchema.type === 'any' ? untypedItemValidator() : builder.build(itemSchema);
    const label = `list[${items.label}]`;
    const interpret: Validate = (input, state) => {
      const given = Array.isArray(input) ? (input as unknown[]) : itemsOf(input, strict, maxLength, state);
      if (given === undefined) return state.fail('list_type', input);
      // Check the maximum length first, to avoid validating the items of an oversized array.
      if (given.length > maxLength && !checkSize(schema, given.length, 'List', input, state)) return INVALID;
      const keptIndexes = uniqueItems ? [] : undefined;
      // Without indexes, a blank value is not an item but a hidden input, which the field handles.
      const member = state.isForm && indexedLists.has(given) ? withBlanks(items, itemSchema, state) : items;
      const result = validateItems(given, member, failFast, state, keptIndexes);
      if (result === INVALID || !checkSize(schema, result.length, 'List', input, state)) return INVALID;
      return keptIndexes ? checkUnique(result, given, keptIndexes, state) : result;
    };
    return uniqueItems
      ? new Validator(label, interpret)
      : compiledValidator(label, interpret, generateValidate(schema, items));
  },
  serializer(schema, builder) {
    const items = builder.build(schema.items ?? ANY);
    const otherwise = wrongType('an array', builder, schema);
    const serializerAt = (): Serializer => items;
    return compiledSerializer(
      (value, state, filter) =>
        Array.isArray(value) ? dumpItems(value, serializerAt, state, filter) : otherwise(value, state, filter),
      (value, levels) => (Array.isArray(value) ? fitOfAll(value, items, levels) : NO_FIT),
      generateDump(items),
      generateWrite(items),
    );
  },
};
