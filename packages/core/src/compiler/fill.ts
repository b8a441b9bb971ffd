// Emits the statements of a generated validator that read, validate and store the fields of a model or an object.
// They must behave like `fillFields`.
import { isObject, isThenable, setHidden } from '../base/objects';
import { noteDefault, validatesAbsent, valueOfAbsent } from '../fields/defaults';
import { fillExtras } from '../fields/extras';
import { failField, failRead, rankRebuilt, recoverField } from '../fields/fill';
import { clearField } from '../fields/filling';
import type { FieldPlan, PlannedField } from '../fields/plan';
import { readKey } from '../fields/reading';
import { hasDefault } from '../schema/resolved-field';
import { INVALID } from '../validation/state';
import { RECEIVED_DEFAULTS } from '../values/instance';
import { emitRemoveAbsent } from './absent';
import { anyOf, type Bindings, type Code, js, lines, literal, NOTHING, when } from './code';
import { emitCall, emitFastCheck } from './fast-checks';

export const keysOf = ({ paths }: PlannedField): string[] => [...new Set(paths.map((path) => String(path[0])))];

export const emitKey = (key: string, bindings: Bindings): Code =>
  key in Object.prototype ? js`${bindings.constant(readKey)}(input, ${literal(key)})` : js`input[${literal(key)}]`;

/** How the generated function gets the values of the fields. */
export interface FieldReads {
  /** Whether `input` is an instance of another class, whose getters may throw. */
  readonly fromAttributes: boolean;
  /** The variables that hold the fields which have already been read. */
  readonly variables: ReadonlyMap<PlannedField, Code>;
  /** Whether those variables have passed their fast checks, and the input has no key that `forbidsUnknownKeys` rejects. */
  readonly areChecked: boolean;
}

/** Emits code that reads the field into `value`. If it has several keys, `path` records which one was used. */
function emitRead(field: PlannedField, { fromAttributes, variables }: FieldReads, bindings: Bindings): Code {
  const reads = keysOf(field).map((key, index) => {
    const direct = variables.get(field) ?? emitKey(key, bindings);
    const read = fromAttributes ? js`(${literal(key)} in input ? ${direct} : undefined)` : direct;
    const path = bindings.constant([key]);
    return js`if (value === undefined) { path = ${path}; value = ${read}; ${when(index > 0, js`if (value === undefined) path = ${bindings.constant(field.paths[0])};`)} }`;
  });
  if (!fromAttributes) return js`let value, path; ${lines(reads)}`;
  return js`let value, path; try { ${lines(reads)} } catch (error) { value = ${bindings.constant(failRead)}(error, state); }`;
}

/** Emits a default that needs no copy, factory or validation. Otherwise emits `undefined`, and `valueOfAbsent` runs. */
function emitReadyDefault({ name, schema, defaultSource, validatesDefault }: PlannedField, bindings: Bindings): Code {
  if (validatesDefault || defaultSource === 'factory' || isObject(schema.default)) return js`undefined`;
  if (defaultSource !== 'initializer') return bindings.constant(schema.default);
  const initial = js`target[${literal(name)}]`;
  const isPromise = js`typeof ${initial} === 'object' && typeof ${initial}?.then === 'function'`;
  return js`(${literal(name)} in Object.getPrototypeOf(target) || ${isPromise} ? undefined : ${initial})`;
}

/** Emits one turn of the loop in `fillFields`: store the valid value, or else the default, or else record the failure. */
function emitField(plan: FieldPlan, field: PlannedField, reads: FieldReads, bindings: Bindings): Code {
  const { validator } = field;
  const name = literal(field.name);
  const invalid = bindings.constant(INVALID);
  const place = js`${bindings.constant(plan)}, ${bindings.constant(field)}`;
  const store = js`target[${name}] = value;`;
  const fail = js`{ failed = true; if (${bindings.constant(failField)}(${place}, path, target, state)) break fields; }`;
  const mayStayAbsent = field.isOptional && !validatesAbsent(field) && !hasDefault(field, () => undefined);
  const useDefault = js`value = ${emitReadyDefault(field, bindings)};
      if (value === undefined) value = ${bindings.constant(valueOfAbsent)}(${place}, input, target, failed, state);
      if (value === ${invalid}) ${fail}
      else if (value === undefined) hasAbsent = ${bindings.constant(clearField)}(target, ${name}) || hasAbsent;
      else {
        ${store}
        ${when(plan.isModel, js`received = ${bindings.constant(noteDefault)}(received, ${name}, value);`)}
      }`;
  const earlier = (): Code =>
    js`{ holder: target, names: ${bindings.constant(plan.names)}, count: ${literal(field.index)}, input }`;
  return js`{
    ${emitRead(field, reads, bindings)}
    ${field.hasCallbacks ? js`state.earlier = ${earlier()};` : NOTHING}
    ${when(reads.fromAttributes, js`if (value === ${invalid}) ${fail} else`)}
    if (${emitFastCheck(validator, js`value`, bindings)}) ${store}
    else if (value !== undefined && (value = ${emitCall(validator, js`value`, bindings)}) !== ${invalid}) {
      ${store}
      hasAbsent ||= value === undefined;
    } else if (value === undefined || ${bindings.constant(recoverField)}(${bindings.constant(field)}, target, state)) {
      absent++;
      ${when(mayStayAbsent, js`if (isEmpty || target[${name}] === undefined) hasAbsent ||= !isEmpty && ${name} in target; else`)}
      { ${useDefault} }
    } else ${fail}
  }`;
}

/** The input keys that the fields used: for each field, its first key that has a value. */
function usedKeys(plan: FieldPlan, input: object): Set<unknown> {
  return new Set(plan.fields.map((field) => keysOf(field).find((key) => readKey(input, key) !== undefined)));
}

/** Above this many keys, one `Set` lookup is faster than comparing with each. */
const MAX_KEY_COMPARISONS = 16;

const hasOneKeyPerField = (plan: FieldPlan): boolean => plan.fields.every((field) => keysOf(field).length === 1);

/** Whether extra keys are forbidden, and can be found by comparing the input's keys with a fixed list. */
export const forbidsUnknownKeys = (plan: FieldPlan): boolean => plan.extra === 'forbid' && hasOneKeyPerField(plan);

/** Emits a loop that runs `code` for a key of the input that belongs to no field. */
export function emitOnUnknownKey(plan: FieldPlan, code: Code, bindings: Bindings): Code {
  const keys = plan.fields.flatMap(keysOf);
  const isKnown =
    keys.length > MAX_KEY_COMPARISONS
      ? js`${bindings.constant(new Set(keys))}.has(key)`
      : anyOf(keys.map((key) => js`key === ${literal(key)}`));
  return js`for (const key in input) if (!${isKnown}) { ${code} }`;
}

function emitExtras(plan: FieldPlan, { fromAttributes }: FieldReads, bindings: Bindings): Code {
  const used =
    hasOneKeyPerField(plan) || fromAttributes
      ? bindings.constant(new Set(plan.fields.flatMap(keysOf)))
      : js`${bindings.constant(usedKeys)}(${bindings.constant(plan)}, input)`;
  const fill = js`if (!${bindings.constant(fillExtras)}(${bindings.constant(plan)}, ${fromAttributes ? js`{}` : js`input`}, target, ${used}, state)) failed = true;`;
  return forbidsUnknownKeys(plan) && !fromAttributes ? emitOnUnknownKey(plan, js`${fill} break;`, bindings) : fill;
}

/** Emits the code that fills the variable `target`, or returns `INVALID`. */
export function emitFill(plan: FieldPlan, reads: FieldReads, bindings: Bindings): Code {
  const checked = reads.areChecked ? reads.variables : undefined;
  const fields = plan.fields.map((field) => {
    const value = checked?.get(field);
    return value === undefined
      ? emitField(plan, field, reads, bindings)
      : js`target[${literal(field.name)}] = ${value};`;
  });
  const count = literal(plan.fields.length);
  const rank = when(reads.fromAttributes, js`${bindings.constant(rankRebuilt)}(input, state);`);
  const readsExtras = plan.extra !== 'ignore' && !(reads.areChecked && forbidsUnknownKeys(plan));
  if (checked?.size === fields.length && !readsExtras)
    return js`${lines(fields)} if (state.unionDepth > 0) state.countFields(${count}, ${literal(plan.isModel)}); ${rank}`;
  return js`${when(plan.hasCallbacks, js`const earlier = state.earlier;`)}
  let received, absent = 0, failed = false, hasAbsent = false;
  state.depth++;
  fields: {
    ${lines(fields)}
    ${when(readsExtras, emitExtras(plan, reads, bindings))}
  }
  ${when(plan.hasCallbacks, js`state.earlier = earlier;`)}
  state.depth--;
  if (failed) return ${bindings.constant(INVALID)};
  if (absent === ${count} && ${bindings.constant(isThenable)}(input)) return state.fail('model_attributes_type', input);
  if (hasAbsent) ${emitRemoveAbsent(plan.absentFields, bindings)}
  if (received !== undefined) ${bindings.constant(setHidden)}(target, ${bindings.constant(RECEIVED_DEFAULTS)}, received);
  if (state.unionDepth > 0) state.countFields(${count} - absent, ${literal(plan.isModel)});
  ${rank}`;
}
