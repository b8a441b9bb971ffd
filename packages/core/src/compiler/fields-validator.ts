import { isPlainObject } from '../base/objects';
import type { FieldPlan, FieldsParts, PlannedField } from '../fields/plan';
import { hasAttributes } from '../fields/reading';
import { relatedReaderOf } from '../fields/related';
import { lookupPaths } from '../schema/aliases';
import type { ValidateOptions } from '../validation/options';
import { OVERRIDE_COUNT } from '../validation/state';
import type { Validate } from '../validation/validator';
import { EXTRA } from '../values/instance';
import { allOf, type Bindings, type Code, join, js, lines, literal, when } from './code';
import { compile, type Generate, warmUp, withStackLimit } from './compile';
import { emitFastCheck, fastCheckOf } from './fast-checks';
import { emitFill, emitKey, emitOnUnknownKey, type FieldReads, forbidsUnknownKeys, keysOf } from './fill';
import { emitNeedsInterpreter } from './guards';
import { emitNewInstance } from './instances';

/** Nested alias paths need the interpreter, which reports errors thrown by getters along the path. */
const canGenerateFill = (plan: FieldPlan): boolean =>
  plan.rules.length === 0 &&
  plan.fields.every((field) => !field.schema.when && field.paths.every((path) => path.length === 1));

/** The plan as a call's `byAlias`, `byName` and `extra` options change it. */
function withOverrides(plan: FieldPlan, options: ValidateOptions): FieldPlan {
  const { byAlias = plan.byAlias, byName = plan.byName, extra = plan.extra } = options;
  const fields = plan.fields.map((field) => ({
    ...field,
    paths: lookupPaths(field.name, field.schema.validationAlias, byAlias, byName),
  }));
  return Object.assign(Object.create(plan) as FieldPlan, { fields, extra });
}

/** Whether the field is likely to be present and to pass its fast check. */
const isPredictable = (field: PlannedField): boolean =>
  fastCheckOf(field.validator) !== undefined && !field.isOptional && keysOf(field).length === 1;

function emitBody({ plan, lifecycle }: FieldsParts, reads: FieldReads, bindings: Bindings): Code {
  return js`${lifecycle ? emitNewInstance(lifecycle.schema.class, plan.absentFields, bindings) : js`const isEmpty = true; let target = {};`}
  ${emitFill(plan, reads, bindings)}
  return ${lifecycle?.schema.postInit?.length ? js`${bindings.constant(lifecycle)}.finish(target, input, state)` : js`target`};`;
}

/**
 * Emits the validation of a plain object. It runs the fast checks of all predictable fields up front, so it needs no
 * error handling for them and stays small enough for V8 to inline. If one fails, the values go to a second, complete
 * function, which is generated when it is first needed.
 */
function emitPlainBody(parts: FieldsParts, interpret: Validate, bindings: Bindings): Code {
  const { plan } = parts;
  const readsOf = (own: Bindings, areChecked: boolean): FieldReads => ({
    fromAttributes: false,
    variables: new Map(plan.fields.filter(isPredictable).map((field) => [field, own.variable()])),
    areChecked,
  });
  const parametersOf = ({ variables }: FieldReads): Code => join([js`input, state`, ...variables.values()], js`, `);
  const generateComplete: Generate = (own) => {
    const reads = readsOf(own, false);
    return js`function (${parametersOf(reads)}) { ${emitBody(parts, reads, own)} }`;
  };
  const complete: { run: Validate } = {
    run: (...values) => (complete.run = compile(generateComplete, interpret))(...values),
  };
  const reads = readsOf(bindings, true);
  const variables = [...reads.variables];
  const runComplete = js`return ${bindings.constant(complete)}.run(${parametersOf(reads)});`;
  return js`${lines(variables.map(([field, value]) => js`const ${value} = ${emitKey(keysOf(field)[0]!, bindings)};`))}
  if (!${allOf(variables.map(([field, value]) => emitFastCheck(field.validator, value, bindings)))}) ${runComplete}
  ${when(forbidsUnknownKeys(plan), emitOnUnknownKey(plan, runComplete, bindings))}
  ${emitBody(parts, reads, bindings)}`;
}

/**
 * Generates the validation of a model or an object, if its fields allow that.
 *
 * The main function handles plain objects in calls without overrides. Each combination of overrides, and reading from
 * the instances of other classes, gets a variant of its own when it is first used.
 */
export function generateFieldsValidate(parts: FieldsParts, interpret: Validate): Generate | undefined {
  const { plan, lifecycle } = parts;
  if (lifecycle?.schema.abstract === true || !canGenerateFill(plan)) return undefined;
  // A field takes three stack slots: a variable, an argument for the complete function, and its parameter there.
  const limited = (generate: Generate): Generate => withStackLimit(3 * plan.fields.length, generate);

  function createVariant(options: ValidateOptions, fromAttributes: boolean): { validate: Validate } {
    const variant = { validate: interpret };
    const own = { ...parts, plan: withOverrides(plan, options) };
    const reads = { fromAttributes, variables: new Map<PlannedField, Code>(), areChecked: false };
    const generate: Generate = (bindings) => js`function (input, state) {
  ${fromAttributes ? emitBody(own, reads, bindings) : emitPlainBody(own, interpret, bindings)}
}`;
    if (canGenerateFill(own.plan)) warmUp(variant, 'validate', interpret, limited(generate));
    return variant;
  }

  /** An instance of the model itself or of a related class is not read by its attributes. */
  const isInstance = (input: object): boolean =>
    lifecycle !== undefined &&
    (lifecycle.revalidates(input) ||
      input instanceof lifecycle.schema.class ||
      relatedReaderOf({ ...parts, lifecycle }, input) !== undefined);

  return limited((bindings, fallback) => {
    const variants: { validate: Validate }[] = [];
    /** The prototype of the last input that was read by its attributes. The next one is likely to share it. */
    const source: { prototype?: unknown } = {};
    const isSource = (input: object): boolean =>
      hasAttributes(input) && !isInstance(input) && Boolean((source.prototype = Object.getPrototypeOf(input)));
    const emitVariant = (fromAttributes: boolean): Code =>
      js`(${bindings.constant(variants)}[state.overrides + ${literal(fromAttributes ? OVERRIDE_COUNT : 0)}] ??=
      ${bindings.constant(createVariant)}(state.options, ${literal(fromAttributes)})).validate(input, state)`;
    return js`function (input, state) {
  if (typeof input !== 'object' || input === null || ${emitNeedsInterpreter()} || ${bindings.constant(EXTRA)} in input)
    return ${fallback}(input, state);
  const prototype = Object.getPrototypeOf(input);
  if (prototype !== ${bindings.constant(Object.prototype)}) {
    const isKnown = prototype === ${bindings.constant(source)}.prototype;
    if (isKnown || !${bindings.constant(isPlainObject)}(input)) {
      const fromAttributes = state.options.fromAttributes ?? ${literal(plan.config.fromAttributes === true)};
      if (fromAttributes && (isKnown || ${bindings.constant(isSource)}(input))) return ${emitVariant(true)};
      return ${fallback}(input, state);
    }
  }
  if (state.overrides !== 0) return ${emitVariant(false)};
  ${emitPlainBody(parts, interpret, bindings)}
}`;
  });
}
