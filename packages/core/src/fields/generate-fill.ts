import { isObject, setHidden } from '../base/objects';
import { allOf, type Bindings, type Code, js, lines, literal, NOTHING, when } from '../codegen/code';
import { type Generate, sparingStack } from '../codegen/compile';
import { INVALID } from '../validation/state';
import {
  compiledValidator,
  emitCall,
  emitFastCheck,
  emitUnusualCall,
  type Validate,
  Validator,
} from '../validation/validator';
import { RECEIVED_DEFAULTS } from '../values/instance';
import { noteDefault, valueOfAbsent } from './defaults';
import { fillExtras } from './extras';
import { clearField, failField } from './fill';
import type { FieldPlan, PlannedField } from './plan';
import { emitIsPlain, readKey } from './reading';

/** A path may run into a getter that throws, which only the interpreter reports. */
const canGenerateFill = (plan: FieldPlan): boolean =>
  plan.fields.every((field) => field.paths.every((path) => path.length === 1));

const keysOf = ({ paths }: PlannedField): string[] => [...new Set(paths.map((path) => String(path[0])))];

const emitKey = (key: string, bindings: Bindings): Code =>
  key in Object.prototype ? js`${bindings.constant(readKey)}(input, ${literal(key)})` : js`input[${literal(key)}]`;

/** Reads the field into `value`. With several keys, `path` tells which one held it. */
function emitRead(field: PlannedField, bindings: Bindings): Code {
  const reads = keysOf(field).map((key, index, keys) => {
    const read = emitKey(key, bindings);
    if (keys.length === 1) return js`let value = ${read};`;
    const path = bindings.constant([key]);
    return index === 0
      ? js`let value = ${read}, path = ${path};`
      : js`if (value === undefined && (value = ${read}) !== undefined) path = ${path};`;
  });
  return lines(reads);
}

const mayStayAbsent = ({ isOptional, schema }: PlannedField): boolean =>
  isOptional && schema.default === undefined && schema.defaultFactory === undefined;

/** The default where it takes no work, as `makeDefault` would give it, or else `undefined`. */
function emitReadyDefault({ name, schema, validatesDefault }: PlannedField, bindings: Bindings): Code {
  if (validatesDefault || schema.defaultFactory !== undefined || isObject(schema.default)) return js`undefined`;
  if (schema.default !== undefined || schema.initializer !== true) return bindings.constant(schema.default);
  return js`(Object.hasOwn(target, ${literal(name)}) ? target[${literal(name)}] : undefined)`;
}

function emitField(plan: FieldPlan, field: PlannedField, bindings: Bindings): Code {
  const { validator } = field;
  const name = literal(field.name);
  const invalid = bindings.constant(INVALID);
  const path = keysOf(field).length === 1 ? bindings.constant(field.paths[0]) : js`path`;
  const place = js`${bindings.constant(plan)}, ${bindings.constant(field)}`;
  const store = js`target[${name}] = value;`;
  const fail = js`{ failed = true; if (${bindings.constant(failField)}(${place}, ${path}, target, state)) break fields; }`;
  return js`{ ${emitRead(field, bindings)}
    ${when(field.hasCallbacks, js`state.earlier = { holder: target, names: ${bindings.constant(plan.names)}, count: ${literal(field.index)} };`)}
    if (${emitFastCheck(validator, js`value`, bindings)}) ${store}
    else if (value === undefined) {
      absent++;
      if (${mayStayAbsent(field) ? js`target[${name}] === undefined` : js`false`}) {}
      else if ((value = ${emitReadyDefault(field, bindings)}) === undefined && (value = ${bindings.constant(valueOfAbsent)}(${place}, input, target, failed, state)) === ${invalid}) ${fail}
      else if (value === undefined) ${bindings.constant(clearField)}(target, ${name});
      else { ${store} ${when(plan.isModel, js`received = ${bindings.constant(noteDefault)}(received, ${name}, value);`)} }
    } else if ((value = ${emitCall(validator, js`value`, bindings)}) !== ${invalid}) ${store}
    else ${fail} }`;
}

/** The keys that the fields have read: of each, the first that holds a value. */
function usedKeys(plan: FieldPlan, input: object): Set<unknown> {
  return new Set(plan.fields.map((field) => keysOf(field).find((key) => readKey(input, key) !== undefined)));
}

function emitExtras(plan: FieldPlan, bindings: Bindings): Code {
  const keys = plan.fields.flatMap(keysOf);
  const isOneToOne = keys.length === plan.fields.length && new Set(keys).size === keys.length;
  const used = isOneToOne
    ? bindings.constant(new Set(keys))
    : js`${bindings.constant(usedKeys)}(${bindings.constant(plan)}, input)`;
  const fill = js`if (!${bindings.constant(fillExtras)}(${bindings.constant(plan)}, input, target, ${used}, state)) failed = true;`;
  if (plan.extra === 'allow' || !isOneToOne) return fill;
  // With as many keys as fields were found, there is no other.
  return js`let keys = 0; for (const key in input) keys++;
    if (keys + absent !== ${literal(keys.length)}) ${fill}`;
}

/** How the result of a fill is made. `finish` may use `target`, `input` and `state`. */
export interface Construction {
  readonly create: (bindings: Bindings) => Code;
  readonly finish: (bindings: Bindings) => Code;
}

/** Fills `target`. The fields in `settled` have passed their guards, and their values are in those variables. */
function emitFill(plan: FieldPlan, settled: ReadonlyMap<PlannedField, Code>, bindings: Bindings): Code {
  const fields = plan.fields.map((field) => {
    const value = settled.get(field);
    return value === undefined ? emitField(plan, field, bindings) : js`target[${literal(field.name)}] = ${value};`;
  });
  const count = literal(plan.fields.length);
  if (settled.size === fields.length && plan.extra === 'ignore')
    return js`${lines(fields)} if (state.unionDepth > 0) state.countFields(${count});`;
  return js`${when(plan.hasCallbacks, js`const earlier = state.earlier;`)}
  let received, absent = 0, failed = false;
  state.depth++;
  fields: {
    ${lines(fields)}
    ${when(plan.extra !== 'ignore', emitExtras(plan, bindings))}
  }
  ${when(plan.hasCallbacks, js`state.earlier = earlier;`)}
  state.depth--;
  if (failed) return ${bindings.constant(INVALID)};
  if (received !== undefined) ${bindings.constant(setHidden)}(target, ${bindings.constant(RECEIVED_DEFAULTS)}, received);
  if (state.unionDepth > 0) state.countFields(${count} - absent);`;
}

/** Whether the field is likely to be given, and then to pass its guard. */
const isPredictable = (field: PlannedField): boolean =>
  field.validator.fastCheck !== undefined && !field.isOptional && keysOf(field).length === 1;

/**
 * A validator that does what `fillFields` does for a plain object, in a straight line.
 *
 * Its first function tests all predictable fields before it does any work, and so needs no code for their failure.
 * That keeps a small model small enough for V8 to inline. An input that misses goes to a second, complete function.
 */
export function fieldsValidator(
  label: string,
  plan: FieldPlan,
  interpret: Validate,
  construction: Construction,
): Validator {
  if (!canGenerateFill(plan)) return new Validator(label, interpret);
  const generate =
    (predicts: boolean): Generate =>
    (bindings, fallback) => {
      const settled = new Map(
        plan.fields.filter((field) => predicts && isPredictable(field)).map((field) => [field, bindings.variable()]),
      );
      const reads = [...settled].map(([field, value]) => js`const ${value} = ${emitKey(keysOf(field)[0]!, bindings)};`);
      const fastChecks = [...settled].map(([field, value]) => emitFastCheck(field.validator, value, bindings));
      const complete = settled.size > 0 && compiledValidator(label, interpret, generate(false));
      return js`function (input, state) {
  if (typeof input !== 'object' || input === null || ${emitUnusualCall()} || !${emitIsPlain(js`input`, bindings)}) return ${fallback}(input, state);
  ${lines(reads)}
  ${complete ? js`if (!${allOf(fastChecks)}) return ${emitCall(complete, js`input`, bindings)};` : NOTHING}
  const target = ${construction.create(bindings)};
  ${emitFill(plan, settled, bindings)}
  return ${construction.finish(bindings)};
}`;
    };
  return compiledValidator(label, interpret, sparingStack(plan.fields.length, generate(true)));
}
