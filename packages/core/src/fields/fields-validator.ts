import { isPlainObject } from '../base/objects';
import { allOf, type Bindings, type Code, join, js, lines, literal, when } from '../codegen/code';
import { compile, type Generate, withStackLimit } from '../codegen/compile';
import type { ValidateOptions } from '../validation/options';
import { OVERRIDE_COUNT } from '../validation/state';
import {
  compiledValidator,
  emitFastCheck,
  emitNeedsInterpreter,
  type Validate,
  Validator,
} from '../validation/validator';
import { EXTRA } from '../values/instance';
import { emitFill, emitKey, emitOnUnknownKey, type FieldReads, forbidsUnknownKeys, keysOf } from './generate-fill';
import type { FieldPlan, PlannedField } from './plan';
import { hasAttributes } from './reading';

/** Nested alias paths need the interpreter, which reports errors thrown by getters along the path. */
const canGenerateFill = (plan: FieldPlan): boolean =>
  plan.rules.length === 0 &&
  plan.fields.every((field) => !field.schema.when && field.paths.every((path) => path.length === 1));

/** Emits the code that creates and completes the result object. `finish` may use `target`, `input` and `state`. */
export interface Construction {
  /** Whether an input is an instance of the model itself, which is kept or revalidated instead of read. */
  readonly isInstance?: (input: object) => boolean;
  readonly create: (bindings: Bindings) => Code;
  readonly finish: (bindings: Bindings) => Code;
}

/** Whether the field is likely to be present and to pass its fast check. */
const isPredictable = (field: PlannedField): boolean =>
  field.validator.fastCheck !== undefined && !field.isOptional && keysOf(field).length === 1;

function emitBody(plan: FieldPlan, reads: FieldReads, construction: Construction, bindings: Bindings): Code {
  return js`let target = ${construction.create(bindings)};
  ${emitFill(plan, reads, bindings)}
  return ${construction.finish(bindings)};`;
}

/**
 * Emits the validation of a plain object. It runs the fast checks of all predictable fields up front, so it needs no
 * error handling for them and stays small enough for V8 to inline. If one fails, the values go to a second, complete
 * function, which is generated when it is first needed.
 */
function emitPlainBody(plan: FieldPlan, construction: Construction, interpret: Validate, bindings: Bindings): Code {
  const readsOf = (own: Bindings, areChecked: boolean): FieldReads => ({
    fromAttributes: false,
    variables: new Map(plan.fields.filter(isPredictable).map((field) => [field, own.variable()])),
    areChecked,
  });
  const parametersOf = ({ variables }: FieldReads): Code => join([js`input, state`, ...variables.values()], js`, `);
  const generateComplete: Generate = (own) => {
    const reads = readsOf(own, false);
    return js`function (${parametersOf(reads)}) { ${emitBody(plan, reads, construction, own)} }`;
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
  ${emitBody(plan, reads, construction, bindings)}`;
}

/**
 * Builds the validator of a model or an object, with generated code that is equivalent to `interpret`.
 *
 * The main function handles plain objects in calls without overrides. Each combination of overrides, and reading from
 * the instances of other classes, gets a variant of its own when it is first used.
 */
export function fieldsValidator(
  label: string,
  plan: FieldPlan,
  interpret: Validate,
  construction: Construction,
): Validator {
  if (!canGenerateFill(plan)) return new Validator(label, interpret);
  // A field takes three stack slots: a variable, an argument for the complete function, and its parameter there.
  const validatorOf = (generate: Generate): Validator =>
    compiledValidator(label, interpret, withStackLimit(3 * plan.fields.length, generate));

  function createVariant(options: ValidateOptions, fromAttributes: boolean): Validator {
    const variant = plan.withOverrides(options);
    if (!canGenerateFill(variant)) return new Validator(label, interpret);
    const reads = { fromAttributes, variables: new Map<PlannedField, Code>(), areChecked: false };
    return validatorOf(
      (bindings) =>
        js`function (input, state) { ${fromAttributes ? emitBody(variant, reads, construction, bindings) : emitPlainBody(variant, construction, interpret, bindings)} }`,
    );
  }

  return validatorOf((bindings, fallback) => {
    const variants: Validator[] = [];
    /** The prototype of the last input that was read by its attributes. The next one is likely to share it. */
    const source: { prototype?: unknown } = {};
    const isSource = (input: object): boolean =>
      hasAttributes(input) &&
      construction.isInstance?.(input) !== true &&
      Boolean((source.prototype = Object.getPrototypeOf(input)));
    const emitVariant = (fromAttributes: boolean): Code =>
      js`(${bindings.constant(variants)}[state.overrides + ${literal(fromAttributes ? OVERRIDE_COUNT : 0)}] ??= ${bindings.constant(createVariant)}(state.options, ${literal(fromAttributes)})).validate(input, state)`;
    return js`function (input, state) {
  if (typeof input !== 'object' || input === null || ${emitNeedsInterpreter()} || ${bindings.constant(EXTRA)} in input) return ${fallback}(input, state);
  const prototype = Object.getPrototypeOf(input);
  if (prototype !== ${bindings.constant(Object.prototype)}) {
    const isKnown = prototype === ${bindings.constant(source)}.prototype;
    if (isKnown || !${bindings.constant(isPlainObject)}(input))
      return (state.options.fromAttributes ?? ${literal(plan.config.fromAttributes === true)}) && (isKnown || ${bindings.constant(isSource)}(input)) ? ${emitVariant(true)} : ${fallback}(input, state);
  }
  if (state.overrides !== 0) return ${emitVariant(false)};
  ${emitPlainBody(plan, construction, interpret, bindings)}
}`;
  });
}
