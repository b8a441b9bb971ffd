import { setHidden } from '../base/objects';
import type { ModelConstructor } from '../fields/construct';
import { Filling } from '../fields/filling';
import { hasDefault } from '../schema/resolved-field';
import { RECEIVED_DEFAULTS } from '../values/instance';
import { emitRemoveAbsent } from './absent';
import { js, lines, literal, when } from './code';
import type { Generate } from './compile';
import { emitIsPlain } from './guards';
import { emitNewInstance } from './instances';

/** Generates `modelConstruct` for a plain object. Aliases and defaults go to the interpreter, field by field. */
export function generateConstruct(constructor: ModelConstructor): Generate {
  const { fields, schema, absentFields, complete } = constructor;
  return (bindings, fallback) => {
    const steps = fields.map((field, index) => {
      const name = literal(field.name);
      const mayStayAbsent = field.schema.validationAlias === undefined && !hasDefault(field, () => undefined);
      return js`if ((value = input[${name}]) !== undefined) target[${name}] = value;
  ${when(mayStayAbsent, js`else if (isEmpty || target[${name}] === undefined) hasAbsent ||= !isEmpty;`)}
  else ${bindings.constant(constructor)}.setField(filling ??= new ${bindings.constant(Filling)}(target), ${literal(index)}, input);`;
    });
    return js`function (input) {
  if (!${emitIsPlain(js`input`, bindings)}) return ${fallback}(input);
  ${emitNewInstance(schema.class, absentFields, bindings)}
  let value, filling, hasAbsent = false;
  ${lines(steps)}
  if (hasAbsent || filling?.hasAbsent) ${emitRemoveAbsent(absentFields, bindings)}
  if (filling?.received !== undefined)
    ${bindings.constant(setHidden)}(target, ${bindings.constant(RECEIVED_DEFAULTS)}, filling.received);
  ${when(complete !== undefined, js`${bindings.constant(complete)}(target);`)}
  return target;
}`;
  };
}
