import type { ModelConstructor } from '../fields/construct';
import { emitRemoveAbsent } from './absent';
import { js, lines, literal, when } from './code';
import type { Generate } from './compile';
import { emitIsPlain } from './guards';

/** Generates `modelConstruct` for a plain object. Aliases and defaults go to the interpreter, field by field. */
export function generateConstruct(constructor: ModelConstructor): Generate {
  const { names, schema, absentFields } = constructor;
  return (bindings, fallback) => {
    const self = bindings.constant(constructor);
    const steps = names.map((key, index) => {
      const { validationAlias, default: fixed, defaultFactory } = schema.fields[key]!;
      const name = literal(key);
      const hasOnlyName = (validationAlias ?? defaultFactory) === undefined && fixed === undefined;
      return js`value = input[${name}];
  if (value !== undefined) target[${name}] = value;
  else {
    ${when(hasOnlyName, js`if (target[${name}] !== undefined)`)}
      received = ${self}.setField(target, ${literal(index)}, input, received);
    hasAbsent ||= target[${name}] === undefined;
  }`;
    });
    return js`function (input) {
  if (!${emitIsPlain(js`input`, bindings)}) return ${fallback}(input);
  let target = new ${bindings.constant(schema.class)}();
  let value, received, hasAbsent = false;
  ${lines(steps)}
  if (hasAbsent) ${emitRemoveAbsent(absentFields, bindings)}
  return ${self}.finish(target, received);
}`;
  };
}
