import { prependPath } from '../errors/serialization-error';
import type { ArraySchema } from '../schema/containers';
import type { Serializer } from '../serialization/serializer';
import { checkSize } from '../validation/items';
import { INVALID, type ValidationState } from '../validation/state';
import type { Validator } from '../validation/validator';
import { js, literal, when } from './code';
import type { Generate } from './compile';
import { emitIsValid } from './fast-checks';
import { emitDump, emitWrite } from './fast-dumps';
import { emitNeedsInterpreter } from './guards';

/** Closes the holes that omitted items left in the result, and checks the length again. */
function compact(schema: ArraySchema, result: unknown[], input: unknown, state: ValidationState): unknown {
  const kept = result.filter(() => true);
  return checkSize(schema, kept.length, 'List', input, state) ? kept : INVALID;
}

export function generateArrayValidate(schema: ArraySchema, items: Validator): Generate {
  const { minLength = 0, maxLength, failFast } = schema;
  return (bindings, fallback) => js`function (input, state) {
  if (!Array.isArray(input) || ${emitNeedsInterpreter()}) return ${fallback}(input, state);
  const length = input.length;
  ${when(minLength > 0, js`if (length < ${literal(minLength)}) return ${fallback}(input, state);`)}
  ${when(maxLength !== undefined, js`if (length > ${literal(maxLength)}) return ${fallback}(input, state);`)}
  if (length === 0) return [];
  const result = new Array(length);
  let failed = false, hasHoles = false;
  state.depth++;
  for (let index = 0; index < length; index++) {
    let item = input[index];
    if (${emitIsValid(items, js`item`, bindings)}) {
      result[index] = item;
    } else if (state.recover()) {
      hasHoles = true;
    } else {
      failed = true;
      if (state.locate(index) || ${literal(failFast === true)}) break;
    }
  }
  state.depth--;
  if (failed) return ${bindings.constant(INVALID)};
  return hasHoles ? ${bindings.constant(compact)}(${bindings.constant(schema)}, result, input, state) : result;
}`;
}

export function generateArrayDump(items: Serializer): Generate {
  return (bindings, fallback) => js`function (value, state, filter) {
  if (!Array.isArray(value) || filter !== undefined || ${emitNeedsInterpreter()})
    return ${fallback}(value, state, filter);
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

export function generateArrayWrite(items: Serializer): Generate {
  return (bindings, fallback) => js`function (value, state, filter) {
  if (!Array.isArray(value) || filter !== undefined || state.depth >= state.maxDepth)
    return ${fallback}(value, state, filter);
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
