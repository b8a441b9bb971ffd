import { isObject, setHidden } from '../base/objects';
import { allOf, type Bindings, type Code, js, lines, literal, NOTHING, when } from '../codegen/code';
import { type Generate, withStackLimit } from '../codegen/compile';
import { INVALID } from '../validation/state';
import {
  compiledValidator,
  emitCall,
  emitFastCheck,
  emitNeedsInterpreter,
  type Validate,
  Validator,
} from '../validation/validator';
import { RECEIVED_DEFAULTS } from '../values/instance';
import { noteDefault, valueOfAbsent } from './defaults';
import { fillExtras } from './extras';
import { clearField, failField } from './fill';
import type { FieldPlan, PlannedField } from './plan';
import { emitIsPlain, readKey } from './reading';

/** Nested alias paths need the interpreter, which reports errors thrown by getters along the path. */
const canGenerateFill = (plan: FieldPlan): boolean =>
  plan.rules.length === 0 &&
  plan.fields.every((field) => !field.schema.when && field.paths.every((path) => path.length === 1));

const keysOf = ({ paths }: PlannedField): string[] => [...new Set(paths.map((path) => String(path[0])))];

const emitKey = (key: string, bindings: Bindings): Code =>
  key in Object.prototype ? js`${bindings.constant(readKey)}(input, ${literal(key)})` : js`input[${literal(key)}]`;

/** Emits code that reads the field into `value`. If it has several keys, `path` records which one was used. */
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

/** Emits a default that needs no copy, factory or validation. Otherwise emits `undefined`, and `valueOfAbsent` runs. */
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

/** The input keys that the fields used: for each field, its first key that has a value. */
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
  // If the input has exactly as many keys as fields were found, it has no extra keys.
  return js`let keys = 0; for (const key in input) keys++;
    if (keys + absent !== ${literal(keys.length)}) ${fill}`;
}

/** Emits the code that creates and completes the result object. `finish` may use `target`, `input` and `state`. */
export interface Construction {
  readonly create: (bindings: Bindings) => Code;
  readonly finish: (bindings: Bindings) => Code;
}

/**
 * Emits the code that fills `target`. Fields in `prechecked` have passed their fast checks and are held in variables.
 */
function emitFill(plan: FieldPlan, prechecked: ReadonlyMap<PlannedField, Code>, bindings: Bindings): Code {
  const fields = plan.fields.map((field) => {
    const value = prechecked.get(field);
    return value === undefined ? emitField(plan, field, bindings) : js`target[${literal(field.name)}] = ${value};`;
  });
  const count = literal(plan.fields.length);
  if (prechecked.size === fields.length && plan.extra === 'ignore')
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

/** Whether the field is likely to be present and to pass its fast check. */
const isPredictable = (field: PlannedField): boolean =>
  field.validator.fastCheck !== undefined && !field.isOptional && keysOf(field).length === 1;

/**
 * Builds the validator of a model or an object, with generated code equivalent to `fillFields` for plain inputs.
 *
 * The first generated function runs the fast checks of all predictable fields up front, so it needs no error handling
 * for them. That keeps it small enough for V8 to inline. Inputs that fail go to a second, complete function.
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
      const prechecked = new Map(
        plan.fields.filter((field) => predicts && isPredictable(field)).map((field) => [field, bindings.variable()]),
      );
      const reads = [...prechecked].map(
        ([field, value]) => js`const ${value} = ${emitKey(keysOf(field)[0]!, bindings)};`,
      );
      const fastChecks = [...prechecked].map(([field, value]) => emitFastCheck(field.validator, value, bindings));
      const complete = prechecked.size > 0 && compiledValidator(label, interpret, generate(false));
      return js`function (input, state) {
  if (typeof input !== 'object' || input === null || ${emitNeedsInterpreter()} || !${emitIsPlain(js`input`, bindings)}) return ${fallback}(input, state);
  ${lines(reads)}
  ${complete ? js`if (!${allOf(fastChecks)}) return ${emitCall(complete, js`input`, bindings)};` : NOTHING}
  const target = ${construction.create(bindings)};
  ${emitFill(plan, prechecked, bindings)}
  return ${construction.finish(bindings)};
}`;
    };
  return compiledValidator(label, interpret, withStackLimit(plan.fields.length, generate(true)));
}
