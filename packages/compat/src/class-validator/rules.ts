// Turns a type back into class-validator's decorators, so that class-validator itself words and orders the errors.
import * as classValidator from 'class-validator';
import { UsageError } from 'modelith';
import { FORMAT_RULES, impliedRules, TYPE_RULES, type TypeOutline } from '#shared';
import type { Reading } from './types';

type Options = classValidator.ValidationOptions;

/** The decorators that `reportAs` accepts beside those in the tables. They have no arguments. */
const WITHOUT_TYPE = ['IsDefined', 'ValidateNested'];

/** The arguments of a decorator. It is `undefined` if the type does not have the limit or the format that it names. */
function argumentsOf(name: string, { options, format }: TypeOutline): unknown[] | undefined {
  if (Object.hasOwn(FORMAT_RULES, name)) {
    const [formatName, ...parameters] = FORMAT_RULES[name]!;
    if (format?.name !== formatName) return undefined;
    // validator.js writes its defaults into the options, so it gets a copy.
    return parameters.map((key) => (key === '...' ? { ...format.options } : format.options[key]));
  }
  if (!Object.hasOwn(TYPE_RULES, name) && !WITHOUT_TYPE.includes(name))
    throw new UsageError('invalid-option', `reportAs() does not know "${name}". Write it as a decorator instead.`);
  const args = (TYPE_RULES[name]?.parameters ?? []).map((key) => options[key]);
  if (args.length > 0 && args[0] === undefined) return undefined;
  // The message of `@IsEnum()` leaves out the values of numeric keys, which an array has.
  return name === 'IsEnum'
    ? [Object.fromEntries((args[0] as unknown[]).map((value, index) => [`_${index}`, value]))]
    : args;
}

function decoratorOf(name: string, options: Options, outline: TypeOutline): PropertyDecorator[] {
  const args = argumentsOf(name, (options.each && outline.items) || outline);
  const factory = Reflect.get(classValidator, name) as ((...args: unknown[]) => PropertyDecorator) | undefined;
  // An old version of class-validator lacks some formats.
  if (args === undefined || factory === undefined) return [];
  // These two have an argument that a type leaves empty.
  const empty = name === 'IsNumber' || name === 'Matches' ? [undefined] : [];
  return [factory(...args, ...empty, options)];
}

/** The decorators that check a value of the type, from top to bottom. */
export function rulesOf({ outline, reported }: Reading): PropertyDecorator[] {
  const rules = reported ?? impliedRules(outline).map(({ name, each }) => [name, { each }] as const);
  return rules.flatMap((rule) =>
    typeof rule === 'string' ? decoratorOf(rule, {}, outline) : decoratorOf(rule[0], rule[1], outline),
  );
}

/** The decorators that skip those rules for the empty values that the type accepts. */
export function conditionsOf({ outline, reported, allowsAbsent, allowsNull }: Reading): PropertyDecorator[] {
  if (allowsAbsent && allowsNull) return [classValidator.IsOptional()];
  if (allowsNull) return [classValidator.ValidateIf((_, value) => value !== null)];
  // A condition would also skip the property's other decorators, so there is none if no rule rejects a missing value.
  const names = reported?.map((rule) => (typeof rule === 'string' ? rule : rule[0]));
  const isRequired = (names ?? impliedRules(outline).map(({ name }) => name)).some((name) => name !== 'ValidateNested');
  return allowsAbsent && isRequired ? [classValidator.ValidateIf((_, value) => value !== undefined)] : [];
}
