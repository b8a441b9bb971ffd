import { isPlainObject, setOwn } from '../base/objects';
import { prependPath } from '../errors/serialization-error';
import { escapeString } from '../json/writer';
import type { RecordSchema } from '../schema/containers';
import type { Serializer } from '../serialization/serializer';
import { checkSize } from '../validation/items';
import { INVALID } from '../validation/state';
import type { Validator } from '../validation/validator';
import { js, literal, when } from './code';
import type { Generate } from './compile';
import { emitFastCheck, emitIsValid } from './fast-checks';
import { emitDump, emitWrite } from './fast-dumps';
import { emitNeedsInterpreter } from './guards';

// Generated code for records whose keys are used as they are. It must behave like the interpreter in `kinds/record.ts`.
// V8 reads a property faster inside `for...in` than by a key from `Object.keys`.

export function generateRecordValidate(schema: RecordSchema, keys: Validator, values: Validator): Generate {
  return (bindings, fallback) => js`function (input, state) {
  if (!${bindings.constant(isPlainObject)}(input) || ${emitNeedsInterpreter()}) return ${fallback}(input, state);
  for (const key in input)
    if (key === '__proto__' || !(${emitFastCheck(keys, js`key`, bindings)})) return ${fallback}(input, state);
  ${when(schema.maxLength !== undefined, js`if (Object.keys(input).length > ${literal(schema.maxLength)}) return ${fallback}(input, state);`)}
  const result = {};
  let size = 0, failed = false;
  state.depth++;
  for (const key in input) {
    if (!Object.prototype.hasOwnProperty.call(input, key)) continue;
    let item = input[key];
    if (item === undefined) continue;
    if (${emitIsValid(values, js`item`, bindings)}) {
      result[key] = item;
      size++;
    } else if (!state.recover()) {
      failed = true;
      if (state.locateEntry(key) || ${literal(schema.failFast === true)}) break;
    }
  }
  state.depth--;
  const isValid = !failed && ${bindings.constant(checkSize)}(${bindings.constant(schema)}, size, 'Dictionary', input, state);
  return isValid ? result : ${bindings.constant(INVALID)};
}`;
}

/** Generates the dump to an object or, with `asText`, to JSON text. */
export function generateRecordDump(values: Serializer, asText: boolean): Generate {
  return (bindings, fallback) => {
    const add = asText
      ? js`result += (result === '' ? '"' : ',"') + ${bindings.constant(escapeString)}(key) + '":' +
        ${emitWrite(values, js`item`, bindings)};`
      : js`const dumped = ${emitDump(values, js`item`, bindings)};
      if (key === '__proto__') ${bindings.constant(setOwn)}(result, key, dumped); else result[key] = dumped;`;
    return js`function (value, state, filter) {
  if (!${bindings.constant(isPlainObject)}(value) || filter !== undefined || ${emitNeedsInterpreter()})
    return ${fallback}(value, state, filter);
  let result = ${asText ? js`''` : js`{}`}, key;
  state.depth++;
  try {
    for (key in value) {
      if (!Object.prototype.hasOwnProperty.call(value, key)) continue;
      const item = value[key];
      if (item !== undefined) { ${add} }
    }
  } catch (error) {
    throw ${bindings.constant(prependPath)}(key, error);
  }
  state.depth--;
  return ${asText ? js`'{' + result + '}'` : js`result`};
}`;
  };
}
